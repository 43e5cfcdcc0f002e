// Package verify judges a solver's answer by the model itself: what in a point is
// only noise, and whether a bound proves it.
package verify

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/model"
)

// Judge compares costs with bounds.
type Judge struct {
	Gap   float64 // relative
	Scale float64 // by which solvers get the objective multiplied
}

// Floor is the distance within which a bound proves any cost.
func (j Judge) Floor() float64 { return tol.AbsoluteGap / j.Scale }

// Allowed returns how far a bound may lie below a cost that counts as optimal.
func (j Judge) Allowed(cost float64) float64 { return tol.Gap(j.Scale*cost, j.Gap) / j.Scale }

// Slack is how far two solvers' figures for one cost may differ, apart from the
// rounding of the sums behind it.
func (j Judge) Slack(cost float64) float64 { return tol.CostAgreement*math.Abs(cost) + 10*j.Floor() }

// Proves reports whether the solution x, which may be nil, is within the gap of the bound.
func (j Judge) Proves(m *model.Model, x []float64, bound float64) bool {
	if x == nil {
		return false
	}
	cost := m.Objective.Cost(x)
	return j.isRounding(m, x, cost, cost-bound-j.Allowed(cost))
}

// Beats reports whether the solution x, which may be nil, is below the bound by more than a multiple of rounding.
func (j Judge) Beats(m *model.Model, x []float64, bound, multiple float64) bool {
	if x == nil {
		return false
	}
	cost := m.Objective.Cost(x)
	return !j.isRounding(m, x, cost, (bound-cost)/multiple)
}

// isRounding reports whether rounding explains a difference in the cost of x.
func (j Judge) isRounding(m *model.Model, x []float64, cost, difference float64) bool {
	excess := difference - j.Slack(cost)
	return excess <= 0 || excess <= magnitude.CostRounding(m, x)
}

// ExactPoint returns m's own part of a solver's point, without its noise and with exact helpers.
func ExactPoint(m *model.Model, point []float64) []float64 { return m.Complete(m.Round(point)) }

// IsSolution reports whether an exact point passes the model's check.
func IsSolution(m *model.Model, x []float64) bool {
	return len(m.CheckAsWritten(x, tol.Precision)) == 0
}
