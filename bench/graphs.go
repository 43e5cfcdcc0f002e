package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// stated returns the case with its model's graph written as a tree, tour or path.
func (c suiteCase) stated(settings ...string) suiteCase {
	c.args = slices.Clone(c.args)
	c.args[0] = strings.TrimSuffix(c.args[0], ".owa") + "-stated.owa"
	for _, setting := range settings {
		c.args = append(c.args, "--set", setting)
	}
	return c
}

// graphs compares tree, tour and path constraints with the textbook forms of the
// same problems, and then shows how far they reach.
func (b *bench) graphs() error {
	cases, err := readCases(fieldFolder, []string{"grid-path", "spanning-tree", "tour"})
	if err != nil {
		return err
	}
	r := b.newRace(fieldLimit)
	header("case", "owac, stated", "slowest seed", "owac, textbook", "better peer, textbook", "better peer ÷ stated")
	for _, c := range cases {
		textbook, err := r.runCase(c)
		if err != nil {
			return err
		}
		runs, err := b.solveCase(c.stated(), r.limit)
		if err != nil {
			return err
		}
		for i, run := range runs {
			r.faults = append(r.faults, agree(c.instance(i+1), run, textbook.ours[i]))
		}
		theirs := times(textbook.better...)
		row(c.name, times(runs...), timeOrGap(slowest(runs)), times(textbook.ours...), theirs, ratio(textbook.better, runs[:b.peerSeeds]))
	}
	fmt.Printf("%s The limit is %v. The peers run %d of the %d seeds, and the ratio is over those.\n", starNote, r.limit, b.peerSeeds, b.seeds)

	header("case", "size", "owac, stated", "slowest seed", "proved")
	for _, c := range cases {
		settings := map[string][]string{"grid-path": {"n=100", "K=5"}, "spanning-tree": {"n=100", "K=5"}, "tour": {"n=50", "K=5"}}[c.name]
		runs, err := b.solveCase(c.stated(settings...), b.limit)
		if err != nil {
			return err
		}
		size := strings.ReplaceAll(strings.Join(settings, ", "), "=", " = ")
		row(c.name, size, times(runs...), timeOrGap(slowest(runs)), share(countProved(runs), len(runs)))
	}
	return errors.Join(r.faults...)
}

func (b *bench) solveCase(c suiteCase, limit time.Duration) ([]solved, error) {
	runs := make([]solved, b.seeds)
	for i := range runs {
		var err error
		if runs[i], err = b.solve(limit, c.builtin(i+1)...); err != nil {
			return nil, err
		}
	}
	return runs, nil
}
