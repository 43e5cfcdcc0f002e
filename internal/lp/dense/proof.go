package dense

import (
	"math"

	"github.com/owac/owac/internal/lp/tol"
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
		if math.Abs(limit) > tol.HugeBound && math.Abs(reduced) <= tol.DualNoise {
			limit = e.x[j]
		}
		bound += reduced * limit
	}
	if e.bound = bound; math.IsNaN(bound) {
		e.bound = math.Inf(-1)
	}
}

// provesInfeasible checks the pivot row as a Farkas certificate. Multipliers
// that are only rounding spoil one, so it tries again without the smallest.
func (e *engine) provesInfeasible(leaving violation, size float64) bool {
	for _, negligible := range [...]float64{1e-14, 0, 1e-12, 1e-10} {
		if e.contradicts(leaving, negligible*size) {
			return true
		}
	}
	return false
}

// contradicts adds up the rows of the pivot row, from the problem's own data,
// and reports whether no point within the bounds can meet their sum.
func (e *engine) contradicts(leaving violation, negligible float64) bool {
	sum, sizes := e.checked, e.sizes
	clear(sum)
	clear(sizes)
	shortfall, magnitude := 0.0, 0.0
	add := func(id int32, factor float64) {
		side := e.rowLower[id]
		if factor < 0 {
			side = e.rowUpper[id]
		}
		if !math.IsInf(side, 0) {
			e.addRow(sum, id, factor)
			e.addRowSizes(sizes, id, math.Abs(factor))
			shortfall, magnitude = shortfall+factor*side, magnitude+math.Abs(factor*side)
		}
	}
	for t, id := range e.binding {
		if math.Abs(e.rho[t]) > negligible {
			add(id, -leaving.sign*e.rho[t])
		}
	}
	if leaving.at == absent {
		add(leaving.row, leaving.sign)
	}
	for j, entry := range sum[:e.n] {
		limit := e.upper[j]
		if entry < 0 {
			limit = e.lower[j]
		}
		if math.Abs(limit) > tol.HugeBound && math.Abs(entry) <= tol.Cancelled*sizes[j] {
			limit = e.x[j]
		}
		shortfall, magnitude = shortfall-entry*limit, magnitude+math.Abs(entry*limit)
	}
	return shortfall > primalTolerance/2+1e-12*magnitude
}
