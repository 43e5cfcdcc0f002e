package main

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// race sets the built-in solver against the peers, on the cases of one suite.
type race struct {
	*bench
	peers  []peer
	limit  time.Duration
	faults []error // they do not end the suite, but are returned at its end
}

func (b *bench) newRace(ownLimit time.Duration) *race {
	peers := installedPeers()
	slices.Reverse(peers) // HiGHS is more often the faster, so it goes first
	if len(peers) == 0 {
		fmt.Println("Neither cbc nor highs is on PATH.")
	}
	for _, p := range peers {
		fmt.Printf("Peer: %s %s.\n", p.program, p.version)
	}
	return &race{bench: b, peers: peers, limit: b.limitOr(ownLimit)}
}

// newSerialRace gives each solver one thread, and runs one seed unless more are asked for.
func (b *bench) newSerialRace() *race {
	const limit = 20 * time.Second
	serial := *b
	serial.oneThread = true
	if !b.given["seeds"] {
		serial.seeds = 1
		if b.given["peer-seeds"] {
			serial.seeds = b.peerSeeds
		}
	}
	serial.peerSeeds = min(serial.peerSeeds, serial.seeds)
	return serial.newRace(limit)
}

func (r *race) peerNames() []string {
	var names []string
	for _, p := range r.peers {
		names = append(names, p.program)
	}
	return names
}

// caseRuns holds what the solvers made of one case, by seed. The peers run only the first seeds.
type caseRuns struct {
	ours   []solved
	peers  [][]solved // in the order of the peers
	better []solved   // the faster peer's
}

func (r *race) runCase(c suiteCase) (caseRuns, error) {
	runs := caseRuns{peers: make([][]solved, len(r.peers))}
	for seed := 1; seed <= r.seeds; seed++ {
		all := []solved{r.runOurs(c, seed)}
		runs.ours = append(runs.ours, all[0])
		if seed <= r.peerSeeds {
			theirs, better, err := r.runPeers(c, seed)
			if err != nil {
				return runs, err
			}
			for i, run := range theirs {
				runs.peers[i] = append(runs.peers[i], run)
			}
			runs.better = append(runs.better, better)
			// A peer's bound is printed with few digits, so only its proofs are checked.
			all = append(all, slices.DeleteFunc(theirs, func(run solved) bool { return !run.proved })...)
		}
		r.check(c, seed, all)
	}
	return runs, nil
}

// check holds the runs of one instance against each other's optima, and against the known one.
func (r *race) check(c suiteCase, seed int, runs []solved) {
	for i, run := range runs {
		if seed == 1 {
			r.faults = append(r.faults, allows(c.instance(seed), run, c.optimum))
		}
		for _, later := range runs[i+1:] {
			if err := allows(c.instance(seed), run, exactly(later.objective)); err != nil {
				r.faults = append(r.faults, fmt.Errorf("%w by %s", err, later.plan))
			}
		}
	}
}

func (r *race) runOurs(c suiteCase, seed int) solved {
	if r.only == onlyPeers {
		return notRun()
	}
	run, err := r.solve(r.limit, c.builtin(seed)...)
	if err != nil {
		r.faults = append(r.faults, err)
		return timedOut(r.limit, "failed")
	}
	return run
}

// runPeers runs each peer on one instance, for no longer than the fastest before it took.
func (r *race) runPeers(c suiteCase, seed int) (runs []solved, better solved, err error) {
	better, limit := notRun(), r.limit
	for _, p := range r.peers {
		run, err := r.runPeer(p, limit, c.formulationFor(p), c.instance(seed))
		if errors.Is(err, errNoExport) {
			r.faults = append(r.faults, err)
			run = notRun()
		} else if err != nil {
			return nil, better, err
		}
		runs = append(runs, run)
		if run.proved {
			// The limit is part of a key in the cache, so it must not depend on the last digits of a time.
			limit = time.Duration(run.seconds*float64(time.Second)).Round(time.Millisecond) + time.Millisecond
		}
		if run.proved || !better.ran() {
			better = run
		}
	}
	if slices.ContainsFunc(runs, func(run solved) bool { return !run.ran() }) {
		better = notRun() // the missing one may be the faster
	}
	return runs, better, nil
}

// stoppedEarly reports whether a peer's run ended because another peer was faster.
func (r *race) stoppedEarly(run solved) bool {
	return !run.proved && run.seconds < 0.999*r.limit.Seconds()
}

// summarize prints how many instances were proved, and the mean times.
func (r *race) summarize(cases []caseRuns) {
	var ours, shared, better []solved
	for _, runs := range cases {
		for i, run := range runs.ours {
			if run.ran() {
				ours = append(ours, run)
			}
			if i >= len(runs.better) || !runs.better[i].ran() {
				continue
			}
			better = append(better, runs.better[i])
			if run.ran() {
				shared = append(shared, run)
			}
		}
	}
	fmt.Printf("%s The limit is %v.\n", starNote, r.limit)
	fmt.Printf("The peers run %d of the %d seeds, and the ratio is over those. ", r.peerSeeds, r.seeds)
	fmt.Println("A peer marked > was stopped once it was the slower.")
	header("solver", "proved", "seconds", "÷ owac")
	line := func(name string, runs, versus []solved) {
		if len(runs) > 0 {
			row(name, share(countProved(runs), len(runs)), figure(geometricMean(runs)), ratio(runs, versus))
		}
	}
	if len(ours) > len(shared) {
		line("owac, all runs", ours, nil)
	}
	line("owac, the peers' instances", shared, shared)
	line("the better peer", better, shared)
}
