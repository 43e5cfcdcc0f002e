package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	fieldFolder = "bench/field"
	// fieldLimit is the time limit of the suites field and hard, unless one is given.
	fieldLimit = 30 * time.Second
	// firstSolution is the time within which every instance must have a solution.
	firstSolution = 2 * time.Second
)

// fieldCase is a row of suite.csv.
type fieldCase struct {
	name        string
	args        []string // the model and its flags
	formulation string   // for HiGHS
	optimum     float64  // for seed 1, or NaN
}

func (c fieldCase) instance(seed int) []string {
	return slices.Concat(c.args, []string{"--seed", strconv.Itoa(seed)})
}

func (c fieldCase) formulationFor(p peer) string {
	if p.program == "highs" {
		return c.formulation
	}
	return "tails"
}

// fieldCases returns the rows of the given names, or all if there are none.
func fieldCases(names []string) ([]fieldCase, error) {
	text, err := os.ReadFile(filepath.Join(fieldFolder, "suite.csv"))
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 2 || len(rows[0]) != 5 {
		return nil, fmt.Errorf("suite.csv is not a table of name, model, flags, formulation and optimum: %v", err)
	}
	for _, name := range names {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[0] == name }) {
			return nil, fmt.Errorf("suite.csv has no row %q", name)
		}
	}
	var cases []fieldCase
	for _, row := range rows[1:] {
		c := fieldCase{name: row[0], args: append([]string{filepath.Join(fieldFolder, row[1])}, strings.Fields(row[2])...), formulation: row[3]}
		if c.optimum, err = strconv.ParseFloat(cmp.Or(row[4], "NaN"), 64); err != nil {
			return nil, err
		}
		if len(names) > 0 && !slices.Contains(names, c.name) {
			continue
		}
		if _, err := os.Stat(c.args[0]); err != nil {
			fmt.Printf("Leaving out %s: %v\n", c.name, err)
			continue
		}
		cases = append(cases, c)
	}
	return cases, nil
}

// fieldRuns holds what the solvers made of one case, by seed.
type fieldRuns struct {
	ours   []solved
	early  int        // how many had a solution soon enough
	peers  [][]solved // in the order of the peers
	better []solved   // the faster peer's
	faults []error
}

// field compares the built-in solver with the peers on the problems of bench/field.
// A fault does not end the suite, but is returned at its end.
func (b *bench) field() error {
	cases, err := fieldCases(b.rows)
	if err != nil {
		return err
	}
	peers, limit := installedPeers(), b.limitOr(fieldLimit)
	slices.Reverse(peers) // HiGHS is more often the faster, so it goes first
	columns := []string{"case", "owac", "slowest seed", "proved", fmt.Sprint("solution within ", min(limit, firstSolution))}
	for _, p := range peers {
		columns = append(columns, p.program)
	}
	header(append(columns, "better peer ÷ owac")...)
	var ours, shared, better []solved
	var faults []error
	for _, c := range cases {
		runs, err := b.runFieldCase(c, peers, limit)
		if err != nil {
			return err
		}
		cells := []string{c.name, times(runs.ours...), timeOrGap(slowest(runs.ours)), share(countProved(runs.ours), b.seeds), share(runs.early, b.seeds)}
		for _, theirs := range runs.peers {
			cells = append(cells, peerTimes(theirs, limit))
		}
		row(append(cells, ratio(runs.better, runs.ours[:b.peerSeeds]))...)
		ours, shared, better = append(ours, runs.ours...), append(shared, runs.ours[:b.peerSeeds]...), append(better, runs.better...)
		faults = append(faults, runs.faults...)
	}
	fmt.Printf("%s The limit is %v.\n", starNote, limit)
	fmt.Printf("The peers run %d of the %d seeds, and the ratio is over those. A peer marked > was stopped once it was the slower.\n", b.peerSeeds, b.seeds)
	header("solver", "proved", "seconds", "÷ owac")
	for _, line := range []struct {
		name         string
		runs, versus []solved
	}{{"owac, all seeds", ours, nil}, {"owac, the peers' seeds", shared, shared}, {"the better peer", better, shared}} {
		if len(line.runs) > 0 {
			row(line.name, share(countProved(line.runs), len(line.runs)), figure(geometricMean(line.runs)), ratio(line.runs, line.versus))
		}
	}
	return errors.Join(faults...)
}

func (b *bench) runFieldCase(c fieldCase, peers []peer, limit time.Duration) (fieldRuns, error) {
	runs := fieldRuns{peers: make([][]solved, len(peers))}
	for seed := 1; seed <= b.seeds; seed++ {
		args := append(c.instance(seed), "--solver", "builtin")
		ours, err := b.solve(limit, args...)
		first := ours
		if err == nil && ours.seconds > firstSolution.Seconds() {
			first, err = b.solve(firstSolution, args...)
		}
		switch {
		case err != nil:
			ours, runs.faults = timedOut(limit, "owac"), append(runs.faults, err)
		case math.IsNaN(first.objective):
			runs.faults = append(runs.faults, fmt.Errorf("%v: no solution within %v", args, min(limit, firstSolution)))
		default:
			runs.early++
		}
		if runs.ours = append(runs.ours, ours); seed == 1 {
			runs.faults = append(runs.faults, allows(args, ours, c.optimum))
		}
		if seed <= b.peerSeeds && len(peers) > 0 {
			if err := b.racePeers(c, seed, peers, limit, &runs); err != nil {
				return runs, err
			}
		}
	}
	return runs, nil
}

// racePeers runs each peer on one instance, for no longer than the fastest before it took.
func (b *bench) racePeers(c fieldCase, seed int, peers []peer, limit time.Duration, runs *fieldRuns) error {
	better := timedOut(limit, "")
	for i, p := range peers {
		theirs, err := b.runPeer(p, time.Duration(better.seconds*float64(time.Second)), c.formulationFor(p), c.instance(seed))
		if err != nil {
			return err
		}
		if runs.peers[i] = append(runs.peers[i], theirs); theirs.proved {
			better = theirs
			runs.faults = append(runs.faults, allows(c.instance(seed), runs.ours[seed-1], theirs.objective))
		}
	}
	runs.better = append(runs.better, better)
	return nil
}

// peerTimes is times, but marks a mean that holds a run stopped before the limit.
func peerTimes(runs []solved, limit time.Duration) string {
	mark, stars := "", ""
	for _, run := range runs {
		if !run.proved && run.seconds < 0.999*limit.Seconds() {
			mark = "> "
		} else if !run.proved {
			stars += "\\*"
		}
	}
	return mark + figure(geometricMean(runs)) + stars
}
