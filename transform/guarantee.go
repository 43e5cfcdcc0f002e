package transform

import (
	"fmt"

	"github.com/owac/owac/model"
)

// obstacle returns the first condition of a guarantee that fails, or "". Hurwicz
// weights pass where the method can split them.
func (a *aggregator) obstacle(splitsHurwicz bool) string {
	_, hurwicz := a.criterion.Hurwicz()
	switch {
	case !a.criterion.Convex() && !(hurwicz && splitsHurwicz):
		return "the weights are not nonincreasing"
	case a.model.Objective.Maximize:
		return "the objective is maximised"
	case a.term.SmallestIsWorst:
		return "the owa has a negative factor"
	case a.criterion.Probabilities() != nil:
		return "the probabilities are not equal"
	}
	for k, outcome := range a.term.Outcomes {
		if !a.term.Nonnegative && !a.nonnegative(outcome) {
			return fmt.Sprintf("the outcome of %v is not provably nonnegative", a.outcomeName(k))
		}
	}
	// A negative part would shrink the optimum, but not the error.
	if !a.nonnegative(a.model.Objective.Linear) {
		return "the part of the objective beside the owa is not provably nonnegative"
	}
	return ""
}

func (a *aggregator) nonnegative(l model.Linear) bool {
	lower, _ := a.ranges.box().Of(l)
	return lower >= 0
}

func (a *aggregator) outcomeName(k int) model.Name {
	return model.Name{Family: a.term.Scenarios, Member: k}
}

// promise gives r the ratio as its guarantee, unless there is an obstacle.
func (r *Reduced) promise(ratio float64, obstacle string) *Reduced {
	switch {
	case obstacle != "":
		r.NoGuarantee = obstacle
	case r.Exact:
		r.Guarantee = 1
	default:
		r.Guarantee = ratio
	}
	return r
}

// requireGuarantee refuses a method that is defined by its guarantee, if it has none.
func (a *aggregator) requireGuarantee() error {
	if obstacle := a.obstacle(true); obstacle != "" {
		return fault("aggregate", a.Range, fmt.Sprintf("%v can give no guarantee, as %s", a, obstacle),
			"similar(l) and clusters(m) reduce the model without one")
	}
	return nil
}
