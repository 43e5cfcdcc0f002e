package solve

import (
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// confirmOptimal is the last check on every result. Whatever the solves on the way
// have claimed, it stays optimal only if each objective is within the gap of its own bound.
func (r *run) confirmOptimal(m *model.Model, result *Result) {
	if result.Status != Optimal {
		return
	}
	for i, o := range m.Objectives() {
		if !r.withinGap(m.WithObjective(o), result.Point, result.Objectives[i].Bound) {
			result.Status, result.Efficient = Feasible, nil
			r.note("%s is not within the gap of its bound, so this solution is valid but not proved optimal.", nameOf(o.Name))
			return
		}
	}
}

// withinGap reports whether the bound, which may be nil, proves x optimal for m's objective.
func (r *run) withinGap(m *model.Model, x []float64, bound *float64) bool {
	if bound == nil {
		return false
	}
	judge := verify.Judge{Gap: r.request.Gap, Scale: verify.ScaleOfCoefficients(m)}
	return judge.Proves(m, x, m.Objective.Sign()**bound)
}
