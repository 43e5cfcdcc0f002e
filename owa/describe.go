package owa

import (
	"fmt"
	"slices"
)

// Describe says in words what the criterion measures.
func (c *Criterion) Describe() string {
	outcomes := fmt.Sprintf("%d outcomes", c.size)
	if c.probabilities != nil {
		outcomes += ", by probability"
	}
	w := c.weights
	if c.size == 1 {
		return "the only outcome"
	}
	if share, ok := w.tailShare(); ok {
		if share == 1 {
			return "the mean of " + outcomes
		}
		return fmt.Sprintf("the mean of the worst %.6g%% of %s", 100*share, outcomes)
	}
	switch w.name {
	case "worst", "best", "median":
		return fmt.Sprintf("the %s of %s", w.name, outcomes)
	case "leximin":
		return fmt.Sprintf("the worst of %s, then the second worst, and so on", outcomes)
	case "centra":
		return fmt.Sprintf("the mean of the %v worst of %s", w.arg, outcomes)
	case "hurwicz":
		return fmt.Sprintf("%.6g%% on the worst and %.6g%% on the best of %s", 100*w.arg, 100*(1-w.arg), outcomes)
	case "quantile":
		return fmt.Sprintf("the outcome %.6g%% of the way from the best to the worst of %s", 100*w.arg, outcomes)
	}
	if !slices.IsSortedFunc(c.steps, descending) {
		return fmt.Sprintf("the listed weights over %s, from worst to best", outcomes)
	}
	half := 0.0
	for place, step := range c.steps {
		half += step * min(1, max(0, float64(len(c.steps))/2-float64(place)))
	}
	return fmt.Sprintf("a weighted mean of %s, with %.0f%% of the weight on the worse half", outcomes, 100*half)
}
