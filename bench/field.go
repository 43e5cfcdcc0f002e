package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

const (
	fieldFolder = "bench/field"
	// fieldLimit is the time limit of the field suite's problems and of the suite hard, unless one is given.
	fieldLimit = 30 * time.Second
	// firstSolution is the time within which every instance must have a solution.
	firstSolution = 2 * time.Second
)

// field compares the built-in solver with the peers on the problems of bench/field.
func (b *bench) field() error {
	cases, err := readCases(fieldFolder, b.rows)
	if err != nil {
		return err
	}
	r := b.newRace(fieldLimit)
	columns := []string{"case", "owac", "slowest seed", "proved", fmt.Sprint("solution within ", min(r.limit, firstSolution))}
	header(slices.Concat(columns, r.peerNames(), []string{"better peer ÷ owac"})...)
	var all []caseRuns
	for _, c := range cases {
		runs, err := r.runCase(c)
		if err != nil {
			return err
		}
		all = append(all, runs)
		cells := []string{c.name, times(runs.ours...), timeOrGap(slowest(runs.ours)), "", ""}
		if b.only != onlyPeers {
			cells[3] = share(countProved(runs.ours), b.seeds)
			cells[4] = share(r.countEarly(c, runs.ours), b.seeds)
		}
		for _, theirs := range runs.peers {
			cells = append(cells, r.peerTimes(theirs))
		}
		row(append(cells, ratio(runs.better, runs.ours[:b.peerSeeds]))...)
	}
	r.summarize(all)
	return errors.Join(r.faults...)
}

// countEarly returns how many of the case's instances have a solution soon enough. Each other is a fault.
func (r *race) countEarly(c suiteCase, runs []solved) (count int) {
	for i, run := range runs {
		var err error
		if run.seconds > firstSolution.Seconds() {
			run, err = r.solve(firstSolution, c.builtin(i+1)...)
		}
		if err == nil && math.IsNaN(run.objective) {
			err = fmt.Errorf("%v: no solution within %v", c.builtin(i+1), min(r.limit, firstSolution))
		}
		if err != nil {
			r.faults = append(r.faults, err)
			continue
		}
		count++
	}
	return count
}

// peerTimes is times, but marks a mean that holds a run stopped before the limit.
func (r *race) peerTimes(runs []solved) string {
	mark, stars := "", ""
	for _, run := range runs {
		switch {
		case !run.ran():
			return ""
		case r.stoppedEarly(run):
			mark = "> "
		case !run.proved:
			stars += "\\*"
		}
	}
	return mark + figure(geometricMean(runs)) + stars
}
