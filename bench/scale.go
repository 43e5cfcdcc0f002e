package main

import (
	"fmt"
	"runtime"
	"strconv"
)

// large solves the families at K = 1,000, on both engines.
func (b *bench) large() error {
	header("K", "costs", "weights", "builtin", "slowest seed", "lpsolve, first seed")
	for _, f := range paperFamilies(40, 1000) {
		ours, err := b.solveSeeds(f, b.seeds, nil, "--solver", "builtin")
		if err != nil {
			return err
		}
		overLPSolve, err := b.solveSeeds(f, 1, ours, "--solver", "lpsolve")
		if err != nil {
			return err
		}
		row(f.cells(times(ours...), times(slowest(ours)), times(overLPSolve...))...)
	}
	fmt.Println(starNote)
	return nil
}

// threads compares one thread with all, on the runs that take one over a second.
// At the paper's n = 40 there are none, so it adds items.
func (b *bench) threads() error {
	header("K", "costs", "weights", "runs over 1 s", "1 thread", fmt.Sprint(runtime.NumCPU(), " threads"), "ratio")
	var allSerial, allParallel []solved
	show := func(f family, serial, parallel []solved) {
		row(f.cells(strconv.Itoa(len(serial)), times(serial...), times(parallel...), ratio(serial, parallel))...)
	}
	for _, f := range paperFamilies(48, 1000) {
		var serial, parallel []solved
		for seed := 1; seed <= b.seeds; seed++ {
			one, err := b.solve(b.limit, f.instance(seed, "--threads", "1")...)
			if err != nil {
				return err
			}
			if one.seconds <= 1 || !one.proved {
				continue
			}
			many, err := b.solve(b.limit, f.instance(seed)...)
			if err != nil {
				return err
			}
			serial, parallel = append(serial, one), append(parallel, many)
		}
		if len(serial) > 0 {
			show(f, serial, parallel)
			allSerial, allParallel = append(allSerial, serial...), append(allParallel, parallel...)
		}
	}
	if len(allSerial) > 0 {
		show(family{k: 1000, costs: "all", weights: "all"}, allSerial, allParallel)
	}
	return nil
}

// reach reports how far owac gets on instances well beyond the paper's.
func (b *bench) reach() error {
	header("n", "K", "costs", "weights", "seconds", "gap reached")
	for _, size := range [][2]int{{40, 10_000}, {100, 200}, {200, 200}} {
		for i, f := range paperFamilies(size[0], size[1]) {
			if hardest := i%4 == 1 || i%4 == 2; !hardest {
				continue
			}
			run, err := b.solve(b.limit, f.instance(1)...)
			if err != nil {
				return err
			}
			gap := "proved"
			if !run.proved {
				gap = figure(100*run.gap) + "%"
			}
			row(append([]string{strconv.Itoa(f.n)}, f.cells(times(run), gap)...)...)
		}
	}
	return nil
}
