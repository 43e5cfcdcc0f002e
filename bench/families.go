package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// family is one of the paper's kinds of Min-Knapsack.
type family struct {
	n, k           int
	costs, weights string
}

func paperFamilies(n int, ks ...int) []family {
	var families []family
	for _, k := range ks {
		for _, costs := range []string{"uniform", "clustered"} {
			for _, weights := range []string{"exponential(0.1)", "exponential(0.001)", fmt.Sprintf("centra(%d)", k/10), fmt.Sprintf("centra(%d)", 3*k/10)} {
				families = append(families, family{n, k, costs, weights})
			}
		}
	}
	return families
}

func (f family) instance(seed int, more ...string) []string {
	return append([]string{
		"examples/generator.owa", "--set", fmt.Sprint("n=", f.n), "--set", fmt.Sprint("K=", f.k),
		"--set", "costs=" + f.costs, "--weights", f.weights, "--seed", strconv.Itoa(seed),
	}, more...)
}

// kind is "exponential" or "centra".
func (f family) kind() string { return f.weights[:strings.Index(f.weights, "(")] }

func (f family) cells(more ...string) []string {
	return append([]string{strconv.Itoa(f.k), f.costs, f.weights}, more...)
}

// solveSeeds solves the family's first instances, and checks them against any earlier runs.
func (b *bench) solveSeeds(f family, seeds int, earlier []solved, more ...string) ([]solved, error) {
	runs := make([]solved, seeds)
	for i := range runs {
		var err error
		if runs[i], err = b.solve(b.limit, f.instance(i+1, more...)...); err == nil && i < len(earlier) {
			err = agree(f.instance(i+1), earlier[i], runs[i])
		}
		if err != nil {
			return nil, err
		}
	}
	return runs, nil
}

// families compares owac with the peers on the paper's 16 families.
func (b *bench) families() error {
	peers := installedPeers()
	if len(peers) == 0 {
		return fmt.Errorf("neither cbc nor highs is on PATH")
	}
	columns := []string{"K", "costs", "weights", "owac", "owac over lp_solve"}
	for _, p := range peers {
		columns = append(columns, p.program)
	}
	header(append(columns, "better peer ÷ owac")...)
	chosen := formulations{}
	all, shared, best := map[string][]solved{}, map[string][]solved{}, map[string][]solved{}
	for _, f := range paperFamilies(40, 50, 200) {
		if b.weights != "" && b.weights != f.kind() {
			continue
		}
		ours, err := b.solveSeeds(f, b.seeds, nil)
		if err != nil {
			return err
		}
		overLPSolve, err := b.solveSeeds(f, b.peerSeeds, ours, "--solver", "lpsolve")
		if err != nil {
			return err
		}
		cells := f.cells(times(ours...), times(overLPSolve...))
		var fastest []solved
		for _, p := range peers {
			theirs, err := chosen.race(b, p, f, ours[:b.peerSeeds])
			if err != nil {
				return err
			}
			cells = append(cells, times(theirs...))
			fastest = fasterOf(fastest, theirs)
		}
		row(append(cells, ratio(fastest, ours[:b.peerSeeds]))...)
		all[f.kind()] = append(all[f.kind()], ours...)
		shared[f.kind()] = append(shared[f.kind()], ours[:b.peerSeeds]...)
		best[f.kind()] = append(best[f.kind()], fastest...)
	}
	fmt.Println(starNote)
	for _, key := range slices.Sorted(maps.Keys(chosen)) {
		fmt.Printf("%s does best on %s.\n", key, chosen[key])
	}
	header("weights", "proved", "owac, all seeds", "owac, the peers' seeds", "better peer", "ratio")
	for _, kind := range slices.Sorted(maps.Keys(all)) {
		row(kind, share(countProved(all[kind]), len(all[kind])), times(all[kind]...), times(shared[kind]...),
			figure(geometricMean(best[kind])), ratio(best[kind], shared[kind]))
	}
	return nil
}

// fasterOf takes the faster run of each instance.
func fasterOf(a, b []solved) []solved {
	faster := slices.Clone(b)
	for i := range a {
		if a[i].seconds < b[i].seconds {
			faster[i] = a[i]
		}
	}
	return faster
}

// formulations holds the one that did best for each peer, kind of costs and weights.
type formulations map[string]string

// race has the peer solve the instances of our runs. At K = 50 it gets both
// formulations, and keeps the faster. At K = 200, where a second one would
// mostly double the time-outs, it gets the one that won at K = 50.
func (chosen formulations) race(b *bench, p peer, f family, ours []solved) ([]solved, error) {
	key := p.program + "/" + f.costs + "/" + f.kind()
	tried := []string{"tails", "assignment"}
	if f.k > 50 {
		tried = []string{chosen[key]}
	}
	var fastest []solved
	for _, formulation := range tried {
		runs := make([]solved, len(ours))
		for i := range runs {
			limit := b.limit
			if fastest != nil {
				limit = min(limit, time.Duration(2*fastest[i].seconds*float64(time.Second))+time.Second)
			}
			var err error
			if runs[i], err = b.runPeer(p, limit, formulation, f.instance(i+1)); err == nil {
				err = agree(f.instance(i+1), ours[i], runs[i])
			}
			if err != nil {
				return nil, err
			}
		}
		if fastest == nil || geometricMean(runs) < geometricMean(fastest) {
			chosen[key] = formulation
		}
		fastest = fasterOf(fastest, runs)
	}
	return fastest, nil
}
