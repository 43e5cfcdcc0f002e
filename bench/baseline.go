package main

import "fmt"

// againstBaseline compares this build with an older one on the paper's families.
// They take turns on each instance, so that a drift in the machine's speed hits both.
func (b *bench) againstBaseline() error {
	if b.baseline == "" {
		fmt.Println("Left out: -baseline names no older owac.")
		return nil
	}
	older := *b
	older.owac = b.baseline
	header("K", "costs", "weights", "owac", "baseline", "owac ÷ baseline", "ms more")
	show := func(f family, ours, theirs []solved) {
		row(f.cells(times(ours...), times(theirs...), ratio(ours, theirs), figure(1000*(geometricMean(ours)-geometricMean(theirs))))...)
	}
	for _, k := range []int{50, 200, 1000, 10_000} {
		seeds := b.seeds
		if k > 1000 {
			seeds = b.peerSeeds
		}
		var allOurs, allTheirs []solved
		for _, f := range paperFamilies(40, k) {
			if b.weights != "" && b.weights != f.kind() {
				continue
			}
			ours, theirs := make([]solved, seeds), make([]solved, seeds)
			for i := range seeds {
				var err error
				if ours[i], err = b.solve(b.limit, f.instance(i+1)...); err != nil {
					return err
				}
				if theirs[i], err = older.solve(b.limit, f.instance(i+1)...); err != nil {
					return err
				}
				if err := agree(f.instance(i+1), ours[i], theirs[i]); err != nil {
					return err
				}
			}
			show(f, ours, theirs)
			allOurs, allTheirs = append(allOurs, ours...), append(allTheirs, theirs...)
		}
		if len(allOurs) > 0 {
			show(family{k: k, costs: "all", weights: "all"}, allOurs, allTheirs)
		}
	}
	fmt.Println(starNote)
	return nil
}
