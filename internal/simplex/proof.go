package simplex

import (
	"math"

	"github.com/owac/owac/internal/lp"
)

// proveBound derives a lower bound from the duals and the problem's data alone.
// Any duals give a valid one, so errors in them can only make it weaker.
func (e *engine) proveBound() {
	bound := 0.0
	for t, id := range e.binding {
		dual, limit := e.dual[t], e.rowLower[id]
		if dual < 0 {
			limit = e.rowUpper[id]
		}
		if math.IsInf(limit, 0) {
			dual, limit = 0, 0
		}
		bound += dual * limit
		e.scratch[t] = -dual
	}
	copy(e.checked, e.cost)
	e.addRows(e.checked, e.binding, e.scratch)

	lower, upper := e.lower[:e.n], e.upper[:e.n]
	limits := [2][]float64{lower, upper}
	for j, reduced := range e.checked[:e.n] {
		limit := limits[oneIf(reduced < 0)][j]
		if math.Abs(limit) > hugeBound && math.Abs(reduced) <= lp.DualNoise {
			limit = e.x[j]
		}
		bound += reduced * limit
	}
	if e.bound = bound; math.IsNaN(bound) {
		e.bound = math.Inf(-1)
	}
}

// hugeBound is so far away that rounding in a reduced cost would swamp a bound.
const hugeBound = 1e9

// provesInfeasible checks the pivot row as a Farkas certificate: even with
// everything at its most helpful bound, the leaving quantity misses its own.
func (e *engine) provesInfeasible(leaving violation, size float64) bool {
	reach, magnitude := 0.0, 0.0
	add := func(entry, lower, upper float64) {
		limit := upper
		if entry *= leaving.sign; entry < 0 {
			limit = lower
		}
		if entry == 0 || math.Abs(limit) > hugeBound && math.Abs(entry) <= 10*noise*size {
			return
		}
		reach += entry * limit
		magnitude += math.Abs(entry * limit)
	}
	for j := range e.n {
		add(e.alpha[j], e.lower[j], e.upper[j])
	}
	for t, id := range e.binding {
		add(e.rho[t], e.rowLower[id], e.rowUpper[id])
	}
	if leaving.at == absent {
		add(-1, e.rowLower[leaving.row], e.rowUpper[leaving.row])
	} else {
		add(-1, e.lower[e.basic[leaving.at]], e.upper[e.basic[leaving.at]])
	}
	return reach < -(primalTolerance/2 + 1e-12*magnitude)
}
