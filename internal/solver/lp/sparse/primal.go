package sparse

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// primal runs the primal simplex from a feasible point, with Devex pricing. It
// returns Optimal also when the point has lost its feasibility, so the dual
// simplex must run afterwards.
func (e *engine) primal() lp.Status {
	defer e.restoreBounds()
	e.resetDevex()
	e.computeObjective()
	e.stalls = 0
	for {
		if status, ends := e.mustEnd(); ends {
			return status
		}
		if e.wear() >= 1 && !e.refactorInPrimal() {
			return lp.Optimal
		}
		if e.isStalled() {
			e.perturbBounds()
		}
		entering := e.chooseEntering()
		if entering == none {
			return lp.Optimal
		}
		if e.iterations >= e.finalIteration {
			return lp.IterationLimit
		}
		if status, ends := e.primalStep(entering); ends {
			return status
		}
	}
}

// refactorInPrimal factors the basis, and reports whether the point is still feasible.
func (e *engine) refactorInPrimal() bool {
	e.factor()
	e.computeDuals()
	if e.primalStale {
		return false
	}
	return e.correctPrimal() <= tol.Unmendable || e.price() == none
}

func (e *engine) resetDevex() {
	e.devex = slices.Grow(e.devex[:0], len(e.x))[:len(e.x)]
	for v := range e.devex {
		e.devex[v] = 1
	}
}

func (e *engine) chooseEntering() int32 {
	e.orientSuperbasics(e.reduced, -1)
	best, greatest := int32(none), 0.0
	direction := e.direction[:e.variables()]
	for v, reduced := range e.reduced[:len(direction)] {
		if reduced*direction[v] < -e.flipTolerance && reduced*reduced > greatest*e.devex[v] && math.Abs(reduced) > e.dualTolerance(int32(v)) {
			best, greatest = int32(v), reduced*reduced/e.devex[v]
		}
	}
	return best
}

// primalStep moves a variable as far as the others allow.
func (e *engine) primalStep(entering int32) (status lp.Status, ends bool) {
	e.computeColumn(entering)
	_, scale := e.column.Norms()
	scale = max(scale, 1)
	fresh, room := e.factors.Updates() == 0, math.Abs(e.farBound(entering)-e.x[entering])
	position, step := e.primalRatioTest(entering, tol.Pivot*scale)
	if position == none && isInfinite(room) {
		if !fresh {
			return lp.Optimal, !e.refactorInPrimal()
		}
		if position, step = e.primalRatioTest(entering, tol.Noise*scale); position == none {
			if e.descends(entering) {
				return lp.Unbounded, true
			}
			e.reduced[entering] = 0
			return 0, false
		}
	}
	if room <= step {
		e.noteProgress(room * math.Abs(e.reduced[entering]))
		e.move(entering, e.farBound(entering))
		e.direction[entering] *= -1
		e.applyMoves()
		return 0, false
	}

	e.computeRho(position)
	e.computePivotRow()
	if !fresh && (!e.pivotAgrees(position, entering, tol.PivotAgreement) || math.Abs(e.column.Values[position]) < tol.StablePivot*scale) {
		return lp.Optimal, !e.refactorInPrimal()
	}
	if !e.pivotAgrees(position, entering, 0.5) {
		return lp.Failed, true
	}
	leaving := e.basic[position]
	bound := &e.upper[leaving]
	if e.column.Values[position]*e.direction[entering] > 0 {
		bound = &e.lower[leaving]
	}
	if step < 0 { // the bound gives way, because a step backward could break others
		*bound, e.boundsMoved = e.x[leaving], true
	}
	e.updateDevex(entering, leaving)
	change := e.pivot(position, entering, *bound)
	e.objective += change
	e.noteProgress(-change)
	return 0, false
}

// primalRatioTest returns the position that blocks the entering variable, with
// the largest pivot among near ties (Harris), and the step to it.
func (e *engine) primalRatioTest(entering int32, smallest float64) (blocking int32, step float64) {
	distance := func(position int32) (distance, size float64) {
		v, fall := e.basic[position], e.column.Values[position]*e.direction[entering]
		if fall > 0 {
			return e.x[v] - e.lower[v], fall
		}
		return e.upper[v] - e.x[v], -fall
	}
	limit := math.Inf(1)
	for _, position := range e.column.Index {
		if distance, size := distance(position); size > smallest {
			limit = min(limit, max(distance+tol.Primal/2, tol.Fixed)/size)
		}
	}
	if isInfinite(limit) {
		return none, limit
	}
	blocking = none
	for _, position := range e.column.Index {
		if distance, size := distance(position); size > smallest && distance/size <= limit {
			blocking, step, smallest = position, distance/size, size
		}
	}
	return blocking, step
}

// descends reports whether the cost falls along the entering variable's ray by
// more than rounding.
func (e *engine) descends(entering int32) bool {
	slope := e.cost[entering]
	size := math.Abs(slope)
	for _, position := range e.column.Index {
		term := e.cost[e.basic[position]] * e.column.Values[position]
		slope, size = slope-term, size+math.Abs(term)
	}
	return slope*e.direction[entering] < -tol.DualNoise/4-tol.Roundoff*size
}

func (e *engine) updateDevex(entering, leaving int32) {
	const outgrown = 1e8
	alpha, devex := e.alpha.Values, e.devex
	weight := devex[entering] / (alpha[entering] * alpha[entering])
	if weight > outgrown {
		e.resetDevex()
		return
	}
	if e.alphaIsDense {
		for v, entry := range alpha[:e.variables()] {
			if raised := weight * entry * entry; raised > devex[v] {
				devex[v] = raised
			}
		}
	}
	for _, v := range e.alpha.Index {
		devex[v] = max(devex[v], weight*alpha[v]*alpha[v])
	}
	devex[leaving] = max(weight, 1)
}
