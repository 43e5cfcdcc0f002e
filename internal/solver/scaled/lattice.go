package scaled

import (
	"math"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/model"
)

// LatticeOf finds the step between the costs that solutions can have. There is
// one if the cost depends on integer columns alone, and its coefficients and its
// weights each have a common divisor.
func LatticeOf(m *model.Model) lattice.Lattice {
	var steps lattice.Divisor
	objective := &m.Objective
	if !addCoefficients(&steps, m, objective.Linear) {
		return lattice.Lattice{}
	}
	origin := objective.Constant
	for _, t := range objective.Terms {
		if t.Factor == 0 {
			continue
		}
		var weights, outcomes lattice.Divisor
		byPlace, first := t.Criterion.ByPlace(), t.Outcomes[0].Constant
		if byPlace == nil || !weights.Add(byPlace...) {
			return lattice.Lattice{}
		}
		for _, outcome := range t.Outcomes {
			if !addCoefficients(&outcomes, m, outcome) || !outcomes.Add(outcome.Constant-first) {
				return lattice.Lattice{}
			}
		}
		for _, weight := range byPlace {
			origin += t.Factor * weight * first
		}
		steps.Add(math.Abs(t.Factor) * weights.Step() * outcomes.Step())
	}
	return lattice.Lattice{Origin: objective.Sign() * origin, Step: steps.Step()}
}

func addCoefficients(d *lattice.Divisor, m *model.Model, l model.Linear) bool {
	for _, col := range l.Cols {
		if !m.Columns[col].Integer {
			return false
		}
	}
	return d.Add(l.Coefs...)
}
