package verify

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/model"
)

// Every solver ends its search within an absolute gap, and most have absolute
// tolerances on costs. So an objective in tiny units is solved at a larger
// scale. The scale is a power of two, which changes no digit.

// ScaleOfCoefficients returns the scale that brings the objective's largest coefficient near 1.
func ScaleOfCoefficients(m *model.Model) float64 { return scaleFor(largestCost(m, tol.SmallCost)) }

// ScaleAt returns the scale that brings the sums behind the cost of x near 1.
// Values too small for the check to tell from 0 do not count.
func ScaleAt(m *model.Model, x []float64, cost float64) float64 {
	if math.Abs(cost) >= tol.SmallCost {
		return 1
	}
	if size := magnitude.At(m.Objective.Expression, x); size > 0 {
		return scaleFor(max(size, tol.Check*largestCost(m, math.Inf(1))))
	}
	return 1
}

func scaleFor(size float64) float64 {
	const mostBits = 200 // which keeps every scaled number finite
	if size >= tol.SmallCost || size == 0 {
		return 1
	}
	return math.Ldexp(1, min(mostBits, -math.Ilogb(size)))
}

// largestCost returns the largest coefficient of the objective, or any that is large enough.
func largestCost(m *model.Model, enough float64) (largest float64) {
	for factor, l := range magnitude.Parts(m.Objective.Expression) {
		for _, coef := range l.Coefs {
			largest = max(largest, math.Abs(factor*coef))
		}
		if largest >= enough {
			break
		}
	}
	return largest
}

// Scaled returns m with its objective times scale. The outcomes are scaled, and
// not the factors, since the outcomes become rows of the MILP formulation.
func Scaled(m *model.Model, scale float64) *model.Model {
	if scale == 1 {
		return m
	}
	times := func(l model.Linear, factor float64) model.Linear {
		l.Coefs, l.Constant = slices.Clone(l.Coefs), factor*l.Constant
		for i := range l.Coefs {
			l.Coefs[i] *= factor
		}
		return l
	}
	result := *m
	result.Objective.Linear, result.Objective.Terms = times(m.Objective.Linear, scale), nil
	for _, term := range m.Objective.Terms {
		own := *term
		if term.Factor != 0 {
			shift := math.Ldexp(1, math.Ilogb(term.Factor)) // a tiny factor moves into the outcomes too
			own.Factor, own.Outcomes = term.Factor/shift, make([]model.Linear, len(term.Outcomes))
			for k, outcome := range term.Outcomes {
				own.Outcomes[k] = times(outcome, scale*shift)
			}
		}
		result.Objective.Terms = append(result.Objective.Terms, &own)
	}
	return &result
}
