package choice

import (
	"slices"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/method/choice/counts"
)

// problem is the choices with their losses numbered as levels.
type problem struct {
	*choices
	levels  counts.Levels
	lattice lattice.Lattice
}

// newProblem numbers the levels of c's options, so it may be called only once.
func newProblem(c *choices) *problem {
	var seen []float64
	numbers := map[float64]int32{}
	for _, o := range c.outcomes {
		for at := range o.options {
			loss := o.options[at].loss
			number, known := numbers[loss]
			if !known {
				number = int32(len(seen))
				numbers[loss] = number
				seen = append(seen, loss)
			}
			o.options[at].level = number
		}
	}
	losses := slices.Sorted(slices.Values(seen))
	levels := make([]int32, len(seen))
	for level, loss := range losses {
		levels[numbers[loss]] = int32(level)
	}
	for _, o := range c.outcomes {
		for at := range o.options {
			o.options[at].level = levels[o.options[at].level]
		}
	}
	return &problem{c, counts.Levels{Curve: c.curve(), Losses: losses}, c.findLattice(losses)}
}

func (c *choices) curve() *counts.Curve {
	var terms []counts.Term
	for _, t := range c.terms {
		terms = append(terms, counts.Term{Criterion: t.Criterion, Factor: c.factor(t)})
	}
	return counts.NewCurve(terms)
}

// constant returns the part of the cost that no column has.
func (c *choices) constant() float64 { return c.model.Objective.Sign() * c.model.Objective.Constant }

// findLattice finds the step between the costs of solutions. Unlike the model's
// own lattice it knows that a projected column is either 0 or full.
func (c *choices) findLattice(losses []float64) lattice.Lattice {
	var steps, lossSteps lattice.Divisor
	for j, cost := range c.linear {
		if cost != 0 && !c.removed[j] && (!c.columns[j].Integer || !steps.Add(cost)) {
			return lattice.Lattice{}
		}
	}
	for _, o := range c.outcomes {
		for at := 0; o.projected && at < len(o.options); at++ {
			steps.Add(o.options[at].linear)
		}
	}
	if !lossSteps.Add(losses...) {
		return lattice.Lattice{}
	}
	for _, t := range c.terms {
		var weights lattice.Divisor
		if byPlace := t.Criterion.ByPlace(); byPlace == nil || !weights.Add(byPlace...) {
			return lattice.Lattice{}
		}
		steps.Add(c.factor(t) * weights.Step() * lossSteps.Step())
	}
	return lattice.Lattice{Origin: c.constant(), Step: steps.Step()}
}
