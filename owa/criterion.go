package owa

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Criterion is weights applied to a known number of outcomes, with or without
// probabilities. It is immutable, and so are the slices that it returns.
type Criterion struct {
	weights Weights
	size    int

	// steps holds the weights of equally likely outcomes. With probabilities
	// it holds the increments of the curve G, and cumulative their sums.
	steps, cumulative []float64
	probabilities     []float64 // nil if the outcomes are equally likely
}

// Over applies the weights to k outcomes. Probabilities may be nil.
func (w Weights) Over(k int, probabilities []float64) (*Criterion, error) {
	if k < 1 {
		return nil, errors.New("owa needs at least one outcome")
	}
	steps, err := w.byPlace(k)
	if err != nil {
		return nil, err
	}
	c := &Criterion{weights: w, size: k, steps: steps}
	if probabilities == nil {
		return c, nil
	}
	if len(probabilities) != k {
		return nil, fmt.Errorf("there are %d probabilities for %d outcomes", len(probabilities), k)
	}
	total, err := nonnegativeSum(probabilities, "probability")
	if err != nil {
		return nil, err
	}
	if math.Abs(total-1) > sumTolerance {
		return nil, fmt.Errorf("the probabilities sum to %.12g, not 1", total)
	}
	if w.name == "" && !c.Convex() {
		return nil, errors.New("a list of weights that rises cannot be combined with probabilities; use nonincreasing weights, or median, quantile, best or hurwicz")
	}
	if allEqual(probabilities) {
		return c, nil
	}
	return c.withProbabilities(divided(probabilities, total)), nil
}

func allEqual(values []float64) bool { return slices.Min(values) == slices.Max(values) }

func (c *Criterion) withProbabilities(probabilities []float64) *Criterion {
	cumulative := make([]float64, len(c.steps)+1)
	for i, step := range c.steps {
		cumulative[i+1] = cumulative[i] + step
	}
	return &Criterion{weights: c.weights, size: len(probabilities), steps: c.steps, cumulative: cumulative, probabilities: probabilities}
}

// Regroup returns the same attitude to risk over new outcomes, each with the
// given share of the probability. The shares must sum to 1. If c is convex and
// each new outcome is the mean of a group of old ones, the value never rises.
func (c *Criterion) Regroup(shares []float64) *Criterion {
	grouped := c.withProbabilities(slices.Clone(shares))
	if !allEqual(shares) {
		return grouped
	}
	order := make([]int32, len(shares))
	for i := range order {
		order[i] = int32(i)
	}
	steps := make([]float64, len(shares))
	grouped.Spread(order, steps)
	if grouped.Convex() {
		for i := 1; i < len(steps); i++ {
			if steps[i] > steps[i-1]*(1-1e-12) { // equal but for rounding
				steps[i] = steps[i-1]
			}
		}
	}
	return &Criterion{weights: Weights{list: steps}, size: len(steps), steps: steps}
}

// Len returns the number of outcomes.
func (c *Criterion) Len() int { return c.size }

// String returns the weights as a model writes them.
func (c *Criterion) String() string { return c.weights.String() }

// Leximin reports whether the weights are leximin.
func (c *Criterion) Leximin() bool { return c.weights.Leximin() }

// Probabilities returns each outcome's probability, or nil if all are equal.
func (c *Criterion) Probabilities() []float64 { return c.probabilities }

// ByPlace returns the weights, worst first. It returns nil where unequal
// probabilities make them depend on the order of the outcomes.
func (c *Criterion) ByPlace() []float64 {
	if c.probabilities != nil {
		return nil
	}
	return c.steps
}

// Convex reports whether no outcome counts for more than a worse one, so that
// the value is a convex function of the outcomes.
func (c *Criterion) Convex() bool {
	if c.probabilities != nil {
		return !slices.ContainsFunc(c.Windows(), func(w Window) bool { return w.Skip > 0 })
	}
	return slices.IsSortedFunc(c.steps, descending)
}

// Value returns the ordered weighted average of the losses.
func (c *Criterion) Value(losses []float64) float64 {
	order, weights := c.Rank(losses)
	value := 0.0
	for place, outcome := range order {
		value += weights[place] * losses[outcome]
	}
	return value
}

// Rank returns the outcomes' numbers, worst first with ties in their own
// order, and the weight of each place.
func (c *Criterion) Rank(losses []float64) (order []int32, weights []float64) {
	order = make([]int32, len(losses))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int {
		if losses[a] != losses[b] {
			return cmp.Compare(losses[b], losses[a])
		}
		return cmp.Compare(a, b)
	})
	weights = make([]float64, len(losses))
	c.Spread(order, weights)
	return order, weights
}

// Spread fills weights with the weight of each place when the outcomes stand
// in the given order. For a convex criterion every order gives a cut: a
// weighted sum of the outcomes that never exceeds the value.
func (c *Criterion) Spread(order []int32, weights []float64) {
	if c.probabilities == nil {
		copy(weights, c.steps)
		return
	}
	clear(weights)
	if onWorst, ok := c.weights.pessimism(); ok {
		last := len(order) - 1
		for c.probabilities[order[last]] == 0 {
			last--
		}
		weights[c.placeAt(0, order)] = onWorst
		weights[last] += 1 - onWorst
		return
	}
	if share, ok := c.weights.quantileShare(); ok {
		weights[c.placeAt(share, order)] = 1
		return
	}
	tail, isTail := c.weights.tailShare()
	passed, before := 0.0, 0.0
	for place, outcome := range order {
		passed += c.probabilities[outcome]
		reached := min(1, passed/tail)
		if !isTail {
			reached = c.interpolate(passed)
		}
		weights[place] = max(0, reached-before)
		before = reached
	}
}

// shareGuard is how far a sum of probabilities may miss a share by rounding.
const shareGuard = 1e-12

// placeAt returns the first possible place whose cumulative probability reaches share.
func (c *Criterion) placeAt(share float64, order []int32) int {
	found, passed := 0, 0.0
	for place, outcome := range order {
		if c.probabilities[outcome] == 0 {
			continue
		}
		found = place
		if passed += c.probabilities[outcome]; passed >= share-shareGuard {
			break
		}
	}
	return found
}

// interpolate returns G(share), the weight accumulated from the worst end.
func (c *Criterion) interpolate(share float64) float64 {
	position := share * float64(len(c.steps))
	step := int(position)
	if step >= len(c.steps) {
		return c.cumulative[len(c.steps)]
	}
	return c.cumulative[step] + (position-float64(step))*c.steps[step]
}

// Hurwicz reports whether the criterion is a blend of the worst and the best
// outcome that is not convex, and returns the weight on the worst.
func (c *Criterion) Hurwicz() (onWorst float64, ok bool) {
	if c.Convex() {
		return 0, false
	}
	if c.probabilities != nil {
		return c.weights.pessimism()
	}
	return c.steps[0], !slices.ContainsFunc(c.steps[1:c.size-1], func(w float64) bool { return w != 0 })
}

// Ratio returns ℓρ, the guarantee of averaging groups of ℓ = size outcomes. It
// holds for convex weights over equally likely, nonnegative losses.
func (c *Criterion) Ratio(size int) float64 {
	rho, plain, grouped := 0.0, 0.0, 0.0
	for k := 0; k*size < len(c.steps); k++ {
		plain += c.steps[k]
		for _, w := range c.steps[k*size : min((k+1)*size, len(c.steps))] {
			grouped += w
		}
		if grouped > 0 {
			rho = max(rho, plain/grouped)
		}
	}
	return max(1, float64(size)*rho)
}

func descending(a, b float64) int { return cmp.Compare(b, a) }
