package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/owac/owac/internal/testsupport/publicdata"
)

func publicInstance(c publicdata.Case) []string {
	args := []string{c.Model, "--weights", c.Weights}
	for _, name := range slices.Sorted(maps.Keys(c.Set)) {
		args = append(args, "--set", name+"="+c.Set[name])
	}
	return args
}

// hard runs the built-in solver on the hardest public instances, and checks their optima.
func (b *bench) hard() error {
	cases, err := publicdata.HardCases(".")
	if errors.Is(err, fs.ErrNotExist) {
		fmt.Println("Leaving out the public data:", err)
		return nil
	} else if err != nil {
		return err
	}
	limit := b.limitOr(fieldLimit)
	header("instance", "optimum", "owac's best", "method", "seconds")
	var faults []error
	for _, c := range cases {
		args := append(publicInstance(c), "--solver", "builtin")
		run, err := b.solve(limit, args...)
		if err != nil {
			run = timedOut(limit, "failed")
		}
		faults = append(faults, err, allows(args, run, exactly(c.Optimum)))
		row(c.Name, fmt.Sprint(c.Optimum), fmt.Sprintf("%.10g", run.objective), run.plan, timeOrGap(run))
	}
	fmt.Printf("\nA \\* marks a run stopped at the limit of %v.\n", limit)
	return errors.Join(faults...)
}
