// Package owa holds ordered weighted averaging: the weights, and the value,
// cuts and approximation ratios that follow from them.
//
// Everything here works on losses: the largest outcome is the worst, and
// weights are listed worst first.
package owa

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// sumTolerance is how far weights or probabilities may sum from 1.
const sumTolerance = 1e-9

// Weights is a weights expression, before the number of outcomes is known.
type Weights struct {
	name string // "" for a list
	arg  float64
	list []float64
}

type family struct {
	name    string
	domain  string // the arguments allowed, in words; "" if it takes none
	accepts func(float64) bool
}

func inUnitRange(a float64) bool { return a >= 0 && a <= 1 }

var families = []family{
	{name: "worst"}, {name: "best"}, {name: "mean"}, {name: "gini"}, {name: "median"}, {name: "leximin"},
	{"centra", "a whole number of at least 1", func(p float64) bool { return p >= 1 && p < 1<<53 && p == math.Floor(p) }},
	{"tail", "a share above 0 and at most 1", func(a float64) bool { return a > 0 && a <= 1 }},
	{"cvar", "a confidence level of at least 0 and below 1, such as 0.95", func(b float64) bool { return b >= 0 && b < 1 }},
	{"exponential", "a number between 0 and 1, ends excluded", func(a float64) bool { return a > 0 && a < 1 }},
	{"hurwicz", "a number from 0 to 1", inUnitRange},
	{"quantile", "a number from 0 to 1", inUnitRange},
}

func findFamily(name string) (family, bool) {
	i := slices.IndexFunc(families, func(f family) bool { return f.name == name })
	if i < 0 {
		return family{}, false
	}
	return families[i], true
}

// Names lists the names that Named takes.
func Names() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.name
	}
	return names
}

// Named returns built-in weights, such as Named("gini") or Named("cvar", 0.95).
func Named(name string, args ...float64) (Weights, error) {
	f, known := findFamily(name)
	switch {
	case !known:
		return Weights{}, fmt.Errorf("unknown weights %q", name)
	case f.accepts == nil && len(args) > 0:
		return Weights{}, fmt.Errorf("%s takes no argument", name)
	case f.accepts == nil:
		return Weights{name: name}, nil
	case len(args) != 1:
		return Weights{}, fmt.Errorf("%s takes one argument: %s", name, f.domain)
	case !f.accepts(args[0]):
		return Weights{}, fmt.Errorf("%s takes %s, not %v", name, f.domain, args[0])
	}
	return Weights{name: name, arg: args[0]}, nil
}

// List returns the given weights, which must be nonnegative and sum to 1.
func List(weights []float64) (Weights, error) {
	total, err := nonnegativeSum(weights, "weight")
	if err != nil {
		return Weights{}, err
	}
	if math.Abs(total-1) > sumTolerance {
		return Weights{}, fmt.Errorf("the weights sum to %.12g, not 1; write normalize(...) to scale them", total)
	}
	return Weights{list: slices.Clone(weights)}, nil
}

// Normalize returns the given nonnegative weights divided by their sum.
func Normalize(weights []float64) (Weights, error) {
	total, err := nonnegativeSum(weights, "weight")
	if err != nil {
		return Weights{}, err
	}
	if total == 0 || math.IsInf(total, 0) {
		return Weights{}, errors.New("the weights cannot be normalized: their sum must be positive and finite")
	}
	return Weights{list: divided(weights, total)}, nil
}

func divided(values []float64, by float64) []float64 {
	result := make([]float64, len(values))
	for i, v := range values {
		result[i] = v / by
	}
	return result
}

func nonnegativeSum(values []float64, noun string) (float64, error) {
	total := 0.0
	for i, v := range values {
		if !(v >= 0) || math.IsInf(v, 0) {
			return 0, fmt.Errorf("%s %d is %v, but must be finite and nonnegative", noun, i+1, v)
		}
		total += v
	}
	return total, nil
}

// String returns the weights as a model writes them. A long list is cut short.
func (w Weights) String() string {
	if w.name != "" {
		if f, _ := findFamily(w.name); f.accepts == nil {
			return w.name
		}
		return fmt.Sprintf("%s(%v)", w.name, w.arg)
	}
	const shown = 6
	var parts []string
	for _, v := range w.list[:min(shown, len(w.list))] {
		parts = append(parts, strconv.FormatFloat(v, 'g', 4, 64))
	}
	if len(w.list) > shown {
		parts = append(parts, "...")
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// Leximin reports whether the weights are leximin. They value outcomes as worst
// does, and ask a solver to break ties by the second worst, and so on.
func (w Weights) Leximin() bool { return w.name == "leximin" }

// tailShare returns the share of the outcomes that tail, cvar or mean average.
func (w Weights) tailShare() (share float64, ok bool) {
	switch w.name {
	case "tail":
		return w.arg, true
	case "cvar":
		return 1 - w.arg, true
	}
	return 1, w.name == "mean"
}

// pessimism returns the weight on the worst outcome, where the rest is on the best.
func (w Weights) pessimism() (onWorst float64, ok bool) {
	switch w.name {
	case "worst", "leximin":
		return 1, true
	case "hurwicz":
		return w.arg, true
	}
	return 0, w.name == "best"
}

// quantileShare returns how far from the worst end median or quantile looks.
func (w Weights) quantileShare() (share float64, ok bool) {
	if w.name == "quantile" {
		return 1 - w.arg, true
	}
	return 0.5, w.name == "median"
}

// snap removes the rounding error from a count such as (1 - 0.95) * 200.
func snap(count float64) float64 {
	if whole := math.Round(count); math.Abs(count-whole) <= 1e-9 {
		return whole
	}
	return count
}

// byPlace returns the weight of each of k equally likely outcomes.
func (w Weights) byPlace(k int) ([]float64, error) {
	weights := make([]float64, k)
	size := float64(k)
	averageWorst := func(count float64) {
		for i := range weights {
			weights[i] = min(1, max(0, count-float64(i))) / count
		}
	}
	if share, ok := w.tailShare(); ok {
		averageWorst(max(1, snap(share*size)))
	} else if onWorst, ok := w.pessimism(); ok {
		weights[0] = onWorst
		weights[k-1] += 1 - onWorst
	} else if share, ok := w.quantileShare(); ok {
		weights[max(1, int(math.Ceil(snap(share*size))))-1] = 1
	}
	switch w.name {
	case "centra":
		if w.arg > size {
			return nil, fmt.Errorf("%v needs at least %v outcomes, but there are %d", w, w.arg, k)
		}
		averageWorst(w.arg)
	case "gini":
		for i := range weights {
			weights[i] = float64(2*(k-i)-1) / (size * size)
		}
	case "exponential":
		// A difference of two values of g would lose the small weights to rounding.
		rate := math.Log(w.arg)
		first := math.Expm1(rate/size) / math.Expm1(rate)
		for i := range weights {
			weights[i] = first * math.Exp(rate*float64(i)/size)
		}
	case "":
		if len(w.list) != k {
			return nil, fmt.Errorf("there are %d weights for %d outcomes", len(w.list), k)
		}
		copy(weights, w.list)
	}
	// A rise of a few rounding errors must not make the weights non-convex.
	for i := 1; i < k; i++ {
		if rise := weights[i] - weights[i-1]; rise > 0 && rise <= 1e-14*weights[i] {
			weights[i] = weights[i-1]
		}
	}
	return weights, nil
}
