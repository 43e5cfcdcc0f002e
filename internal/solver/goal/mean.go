package goal

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// LeastWeight returns a weight that every outcome of t has at least, in any order.
func LeastWeight(t *model.Term) float64 {
	probabilities := t.Criterion.Probabilities()
	switch {
	case t.Criterion.Leximin() && (probabilities == nil || slices.Min(probabilities) > 0):
		return 1 // each has its turn
	case probabilities == nil:
		return slices.Min(t.Criterion.ByPlace())
	}
	least := 0.0
	for _, w := range t.Criterion.Windows() {
		if w.Skip == 0 && w.Width >= 1 {
			least += w.Weight * slices.Min(probabilities)
		}
	}
	return least
}

// Wasteful lists the terms of the objectives in which an outcome can have no weight.
func Wasteful(objectives []model.Objective) (terms []*model.Term) {
	for _, o := range objectives {
		for _, t := range counted(o) {
			if LeastWeight(t) == 0 {
				terms = append(terms, t)
			}
		}
	}
	return terms
}

// Mean returns the sum of the terms' mean losses, each times the size of its
// factor, and the least weight that an outcome has in its mean. A mean goes by
// the probabilities, unless one is 0 and would leave its outcome out again.
func Mean(terms []*model.Term) (mean model.Linear, least float64) {
	var total sum
	least = 1
	for _, t := range terms {
		shares := t.Criterion.Probabilities()
		if shares == nil || slices.Min(shares) == 0 {
			shares = slices.Repeat([]float64{1 / float64(len(t.Outcomes))}, len(t.Outcomes))
		}
		for k, outcome := range t.Outcomes {
			total.add(math.Abs(t.Factor)*t.Sign()*shares[k], outcome)
		}
		least = min(least, slices.Min(shares))
	}
	return total.linear(), least
}

// Blend returns o with a share of another cost added to its own.
func Blend(o model.Objective, share float64, cost model.Linear) model.Objective {
	var total sum
	total.add(1, o.Linear)
	total.add(o.Sign()*share, cost)
	o.Linear = total.linear()
	return o
}
