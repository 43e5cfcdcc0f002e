package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const wideFolder, freshFolder = "bench/wide", "bench/fresh"

func (b *bench) wide() error   { return b.oneByOne(wideFolder) }
func (b *bench) unseen() error { return b.oneByOne(freshFolder) }

// oneByOne compares the built-in solver with the peers on the problems of a folder, with a line for each instance.
func (b *bench) oneByOne(folder string) error {
	cases, err := readCases(folder, b.rows)
	if err != nil {
		return err
	}
	r := b.newSerialRace()
	header(slices.Concat([]string{"case", "method", "owac"}, r.peerNames(), []string{"better peer ÷ owac"})...)
	var all []caseRuns
	for _, c := range cases {
		runs, err := r.runCase(c)
		if err != nil {
			return err
		}
		all = append(all, runs)
		for i, ours := range runs.ours {
			name := c.name
			if r.seeds > 1 {
				name = fmt.Sprintf("%s, seed %d", c.name, i+1)
			}
			row(append([]string{name, methodOf(ours), timeOrGap(ours)}, r.peerCells(runs, i)...)...)
		}
	}
	r.summarize(all)
	return errors.Join(r.faults...)
}

// methodOf returns that of a run of the built-in solver.
func methodOf(run solved) string { return strings.TrimPrefix(run.plan, "builtin ") }

// peerCells shows each peer's run on the case's i-th instance, and then the ratio to ours.
func (r *race) peerCells(runs caseRuns, i int) []string {
	if i >= r.peerSeeds {
		return make([]string, len(r.peers)+1)
	}
	var cells []string
	for _, theirs := range runs.peers {
		if r.stoppedEarly(theirs[i]) {
			cells = append(cells, "> "+figure(theirs[i].seconds))
		} else {
			cells = append(cells, timeOrGap(theirs[i]))
		}
	}
	return append(cells, figure(runs.better[i].seconds/runs.ours[i].seconds))
}
