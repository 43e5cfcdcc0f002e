package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/owac/owac/internal/sweep"
	"github.com/owac/owac/solve"
)

// family is one of the paper's 16 kinds of instance.
type family struct {
	k              int
	costs, weights string
}

// families returns those that differ only in their weights.
func families(k int, costs string) []family {
	var list []family
	for _, weights := range weightsFor(k) {
		list = append(list, family{k, costs, weights})
	}
	return list
}

type runKey struct {
	family
	seed, aggregation string
}

type study struct {
	seeds int
	runs  map[runKey]sweep.Row
}

// check fails unless every run was finished and agrees with the proved optimum.
func (s *study) check() error {
	want := 0
	for _, k := range sizes {
		want += s.seeds * len(costs) * len(weightsFor(k)) * (1 + len(methods)*len(levels[k]))
	}
	if len(s.runs) != want {
		return fmt.Errorf("there are %d runs of %d", len(s.runs), want)
	}
	const slack = 1 + 2*solve.DefaultGap
	for key, row := range s.runs {
		exact := s.runs[runKey{key.family, key.seed, "none"}]
		switch {
		case exact.Status != solve.Optimal || row.Objective == nil || row.Stopped != "":
			return fmt.Errorf("%v was not solved to the end", key)
		case *row.Objective*slack < *exact.Objective:
			return fmt.Errorf("%v beats the proved optimum", key)
		case row.Bound != nil && *row.Bound > *exact.Objective*slack:
			return fmt.Errorf("%v has a bound above the optimum", key)
		case row.Guarantee != nil && *row.Objective > *row.Guarantee**exact.Objective*slack:
			return fmt.Errorf("%v exceeds its guarantee", key)
		}
	}
	return nil
}

// run returns an aggregated run, and its true value over the optimum.
func (s *study) run(f family, seed int, method string, kept int) (row sweep.Row, ratio float64) {
	row = s.runs[runKey{f, strconv.Itoa(seed), aggregation(method, f.k, kept)}]
	return row, *row.Objective / *s.runs[runKey{f, strconv.Itoa(seed), "none"}].Objective
}

// excess returns, for each seed, the percentage by which the method misses the
// optimum. The families of a seed share their draws, so they are averaged first.
func (s *study) excess(over []family, method string, kept ...int) sample {
	values := make(sample, s.seeds)
	for seed := range values {
		for _, f := range over {
			for _, level := range kept {
				_, ratio := s.run(f, seed+1, method, level)
				values[seed] += 100 * (ratio - 1) / float64(len(over)*len(kept))
			}
		}
	}
	return values
}

// sample holds independent observations.
type sample []float64

func (s sample) mean() float64 {
	total := 0.0
	for _, value := range s {
		total += value
	}
	return total / float64(len(s))
}

func (s sample) standardError() float64 {
	mean, squares, n := s.mean(), 0.0, float64(len(s))
	for _, value := range s {
		squares += (value - mean) * (value - mean)
	}
	return math.Sqrt(squares / (n - 1) / n)
}

// minus pairs the observations.
func (s sample) minus(other sample) sample {
	differences := make(sample, len(s))
	for i := range s {
		differences[i] = s[i] - other[i]
	}
	return differences
}
