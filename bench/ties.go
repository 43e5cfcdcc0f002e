package main

import (
	"fmt"
	"slices"
)

// ties measures what breaking ties adds, on the cases whose weights have zeros.
func (b *bench) ties() error {
	cases, err := readCases(fieldFolder, []string{
		"tour", "selection", "set-cover", "location-worst", "location-tail", "two-stage", "lot-sizing", "portfolio", "value-at-risk", "wide-portfolio",
	})
	if err != nil {
		return err
	}
	header("case", "default", "`--ties none`", "ratio")
	compare := func(name string, instances [][]string) error {
		var with, without []solved
		for _, args := range instances {
			broken, err := b.solve(b.limit, args...)
			if err != nil {
				return err
			}
			left, err := b.solve(b.limit, slices.Concat(args, []string{"--ties", "none"})...)
			if err == nil {
				err = agree(args, broken, left)
			}
			if err != nil {
				return err
			}
			with, without = append(with, broken), append(without, left)
		}
		row(name, times(with...), times(without...), ratio(with, without))
		return nil
	}
	for _, k := range []int{50, 200, 1000} {
		var instances [][]string
		for _, f := range paperFamilies(40, k) {
			for seed := 1; seed <= b.peerSeeds && f.kind() == "centra"; seed++ {
				instances = append(instances, f.instance(seed))
			}
		}
		if err := compare(fmt.Sprint("knapsack, centra, K = ", k), instances); err != nil {
			return err
		}
	}
	for _, c := range cases {
		var instances [][]string
		for seed := 1; seed <= b.peerSeeds; seed++ {
			instances = append(instances, c.builtin(seed))
		}
		if err := compare(c.name, instances); err != nil {
			return err
		}
	}
	return nil
}
