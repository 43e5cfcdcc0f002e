package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	editsFolder = "bench/edits"
	// cliff is by how many times an edit may slow owac, unless it slows the better peer as much.
	cliff = 5
)

// edits measures how much a small edit of a model slows the built-in solver, and the better peer.
func (b *bench) edits() error {
	pairs, err := readEdits(editsFolder, b.rows)
	if err != nil {
		return err
	}
	r := b.newSerialRace()
	header("edit", "method", "base", "edited", "ratio", "peer, base", "peer, edited", "peer's ratio", "")
	bases := map[string]caseRuns{}
	var cliffs []string
	for _, pair := range pairs {
		base, done := bases[pair.base.name]
		if !done {
			base, err = r.runCase(pair.base)
			if err != nil {
				return err
			}
			bases[pair.base.name] = base
		}
		edited, err := r.runCase(pair.edited)
		if err != nil {
			return err
		}
		mark := ""
		if isCliff(base, edited) {
			mark = "**cliff**"
			cliffs = append(cliffs, pair.edited.name)
		}
		methods := slices.Compact([]string{methodOf(base.ours[0]), methodOf(edited.ours[0])})
		row(pair.edited.name, strings.Join(methods, " → "),
			meanOrGap(base.ours), meanOrGap(edited.ours), slowdown(base.ours, edited.ours),
			times(base.better...), times(edited.better...), slowdown(base.better, edited.better), mark)
	}
	fmt.Printf("%s The limit is %v.\n", starNote, r.limit)
	fmt.Printf("An edit is a cliff if it slows owac over %d times or costs it a proof, ", cliff)
	fmt.Println("unless the better peer is seen to slow as much.")
	if b.only != onlyPeers {
		fmt.Printf("Cliffs: %s. %s\n", share(len(cliffs), len(pairs)), strings.Join(cliffs, ", "))
	}
	return errors.Join(r.faults...)
}

type editPair struct{ base, edited suiteCase }

// readEdits returns the edits of the given names, or all. The name of a base stands for all its edits.
func readEdits(folder string, names []string) ([]editPair, error) {
	cases, err := readCases(folder, nil)
	if err != nil {
		return nil, err
	}
	byName := map[string]suiteCase{}
	for _, c := range cases {
		byName[c.name] = c
	}
	for _, name := range names {
		if _, found := byName[name]; !found {
			return nil, fmt.Errorf("%s has no row %q", folder, name)
		}
	}
	var pairs []editPair
	for _, c := range cases {
		wanted := len(names) == 0 || slices.Contains(names, c.name) || slices.Contains(names, c.base)
		if c.base == "" || !wanted {
			continue
		}
		base, found := byName[c.base]
		if !found {
			return nil, fmt.Errorf("%s has no row %q, the base of %s", folder, c.base, c.name)
		}
		pairs = append(pairs, editPair{base, c})
	}
	return pairs, nil
}

func isCliff(base, edited caseRuns) bool {
	ours := geometricMean(edited.ours) / geometricMean(base.ours)
	theirs := geometricMean(edited.better) / geometricMean(base.better)
	peerSlowsAsMuch := allProved(base.better) && theirs >= ours
	lostProof := countProved(edited.ours) < countProved(base.ours)
	return (ours > cliff || lostProof) && !peerSlowsAsMuch
}

// slowdown shows the ratio of the mean times, as far as the runs that met their limit tell it.
func slowdown(base, edited []solved) string {
	shown := ratio(edited, base)
	switch {
	case shown == "" || allProved(base) && allProved(edited):
		return shown
	case allProved(base):
		return "> " + shown
	case allProved(edited):
		return "< " + shown
	}
	return "unknown"
}

// meanOrGap is timeOrGap for a single run, and times for several.
func meanOrGap(runs []solved) string {
	if len(runs) == 1 {
		return timeOrGap(runs[0])
	}
	return times(runs...)
}
