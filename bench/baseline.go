package main

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// againstBaseline compares this build with an older one on the paper's families and on
// the field suite. -weights leaves out the latter, and -rows the former.
func (b *bench) againstBaseline() error {
	if b.baseline == "" {
		fmt.Println("Left out: -baseline names no older owac.")
		return nil
	}
	var faults []error
	if len(b.rows) == 0 || b.weights != "" {
		faults = append(faults, b.familiesAgainstBaseline())
	}
	if len(b.rows) > 0 || b.weights == "" {
		faults = append(faults, b.fieldAgainstBaseline())
	}
	fmt.Println(starNote)
	return errors.Join(faults...)
}

func (b *bench) familiesAgainstBaseline() error {
	c := b.newComparison(b.limit)
	for _, k := range []int{50, 200, 1000, 10_000} {
		seeds := b.seeds
		if k > 1000 {
			seeds = b.peerSeeds
		}
		first := len(c.rows)
		for _, f := range paperFamilies(40, k) {
			if b.weights == "" || b.weights == f.kind() {
				name := fmt.Sprintf("K = %d, %s, %s", k, f.costs, f.weights)
				c.add(name, seeds, func(seed int) []string { return f.instance(seed) })
			}
		}
		merged(fmt.Sprintf("K = %d, all", k), c.rows[first:]).show()
	}
	return c.finish()
}

func (b *bench) fieldAgainstBaseline() error {
	cases, err := readCases(fieldFolder, b.rows)
	if err != nil {
		return err
	}
	c := b.newComparison(b.limitOr(fieldLimit))
	for _, fieldCase := range cases {
		c.add(fieldCase.name, b.seeds, fieldCase.builtin)
	}
	return c.finish()
}

// comparison is a table of two builds' times.
type comparison struct {
	newer, older bench
	limit        time.Duration
	rows         []comparedRow
	faults       []error
}

func (b *bench) newComparison(limit time.Duration) *comparison {
	header("case", "owac", "baseline", "owac ÷ baseline", "ms more")
	c := &comparison{newer: *b, older: *b, limit: limit}
	c.older.owac = b.baseline
	return c
}

// add prints a row. The builds take turns on each instance, so that a drift in the machine's speed hits both.
func (c *comparison) add(name string, seeds int, instance func(seed int) []string) {
	r := comparedRow{name: name}
	for seed := 1; seed <= seeds; seed++ {
		args := instance(seed)
		ours := c.solve(&c.newer, args)
		theirs := c.solve(&c.older, args)
		c.faults = append(c.faults, agree(args, ours, theirs))
		if seed == 1 && ours.proved {
			c.checkThreads(args)
		}
		r.ours, r.theirs = append(r.ours, ours), append(r.theirs, theirs)
	}
	r.show()
	c.rows = append(c.rows, r)
}

func (c *comparison) solve(build *bench, args []string) solved {
	run, err := build.solve(c.limit, args...)
	if err != nil {
		c.faults = append(c.faults, err)
		return timedOut(c.limit, "failed")
	}
	return run
}

// checkThreads checks that the newer build prints the same on one thread as on two, if it has a proof on both.
func (c *comparison) checkThreads(args []string) {
	one := c.solve(&c.newer, slices.Concat(args, []string{"--threads", "1"}))
	two := c.solve(&c.newer, slices.Concat(args, []string{"--threads", "2"}))
	if one.proved && two.proved && one.digest != two.digest {
		c.faults = append(c.faults, fmt.Errorf("%v: the results of one thread and of two differ", args))
	}
}

// finish prints the mean of all rows and the worst row, and returns the faults.
func (c *comparison) finish() error {
	if len(c.rows) == 0 {
		return nil
	}
	merged("all", c.rows).show()
	worst := c.rows[0]
	for _, r := range c.rows {
		if r.slowdown() > worst.slowdown() {
			worst = r
		}
	}
	worst.name = "worst: " + worst.name
	worst.show()
	return errors.Join(c.faults...)
}

type comparedRow struct {
	name         string
	ours, theirs []solved
}

func merged(name string, rows []comparedRow) comparedRow {
	all := comparedRow{name: name}
	for _, r := range rows {
		all.ours, all.theirs = append(all.ours, r.ours...), append(all.theirs, r.theirs...)
	}
	return all
}

func (r comparedRow) slowdown() float64 { return geometricMean(r.ours) / geometricMean(r.theirs) }

func (r comparedRow) show() {
	more := 1000 * (geometricMean(r.ours) - geometricMean(r.theirs))
	row(r.name, times(r.ours...), times(r.theirs...), figure(r.slowdown()), figure(more))
}
