package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/owac/owac/internal/testsupport/publicdata"
)

type namedInstance struct {
	name string
	args []string
}

func autoInstances() []namedInstance {
	var instances []namedInstance
	cases, err := publicdata.Cases(".")
	if err != nil {
		fmt.Println("Leaving out the public data:", err)
	}
	for _, c := range cases {
		instances = append(instances, namedInstance{fmt.Sprintf("%.44s", c.Name), publicInstance(c)})
	}
	examples, _ := filepath.Glob("examples/*.owa") // only a bad pattern fails
	for _, path := range examples {
		instances = append(instances, namedInstance{path, []string{path}})
	}
	return instances
}

// auto compares the automatic choice with each fixed one, and with CBC on the
// exported MIP. It lists the instances on which auto takes long enough to matter.
func (b *bench) auto() error {
	const matters = 0.2 // seconds
	choices := [][2]string{{"builtin", "cuts"}, {"builtin", "mip"}, {"lpsolve", "cuts"}, {"lpsolve", "mip"}}
	peers := installedPeers()
	for _, p := range peers {
		choices = append(choices, [2]string{p.program, "mip"})
	}
	instances, quick := autoInstances(), 0
	header("model", "auto picks", "auto", "best fixed choice", "its time", "cbc on the export")
	for _, instance := range instances {
		ours, err := b.solve(b.limit, instance.args...)
		if err != nil {
			return err
		}
		if ours.seconds <= matters {
			quick++
			continue
		}
		// A rival need only run long enough to show that it is no faster.
		limit := min(b.limit, time.Duration(2*ours.seconds*float64(time.Second)).Round(time.Second)+time.Second)
		best := solved{seconds: math.Inf(1)}
		for _, choice := range choices {
			run := ours
			if choice[0]+" "+choice[1] != ours.plan {
				run, err = b.solve(limit, append([]string{"--solver", choice[0], "--method", choice[1]}, instance.args...)...)
			}
			if err != nil {
				continue // the MILP formulation may be over the size limit
			}
			if err := agree(instance.args, ours, run); err != nil {
				return err
			}
			if run.seconds < best.seconds || run.seconds == best.seconds && run.gap < best.gap {
				best = run
			}
		}
		cbc := "not run"
		if len(peers) > 0 && peers[0].program == "cbc" {
			run, err := b.runPeer(peers[0], limit, "auto", instance.args)
			if err == nil {
				cbc, err = times(run), agree(instance.args, ours, run)
			}
			if err != nil && !errors.Is(err, errNoExport) {
				return err
			}
		}
		row(instance.name, ours.plan, timeOrGap(ours), best.plan, timeOrGap(best), cbc)
	}
	fmt.Printf("\nOn the other %d of the %d models auto takes at most %v s. A \\* marks a run stopped at that time.\n", quick, len(instances), matters)
	return nil
}
