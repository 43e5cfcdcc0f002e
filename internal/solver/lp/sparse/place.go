package sparse

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// placeNonbasics moves the nonbasic variables to the bounds that their reduced
// costs ask for, or with keepSides to the nearest, and the basic ones with them.
// It returns the greatest dual infeasibility that is left.
func (e *engine) placeNonbasics(keepSides bool) (worst float64) {
	everything := e.placed == none || e.primalStale || len(e.changed)-e.placed > e.n/2
	if !everything {
		for _, v := range e.changed[e.placed:] {
			if position := e.position[v]; position != none {
				e.updateMerit(position)
				continue
			}
			worst = max(worst, e.place(v, keepSides))
			everything = everything || e.isSuperbasic(v)
		}
	}
	if everything {
		e.superbasics, e.meritsStale = e.superbasics[:0], true
		for v, position := range e.position[:e.variables()] {
			if position != none || e.isSettled(v) {
				continue
			}
			if worst = max(worst, e.place(int32(v), keepSides)); e.isSuperbasic(int32(v)) {
				e.superbasics = append(e.superbasics, int32(v))
			}
		}
	}
	e.placed = len(e.changed)
	if e.primalStale {
		e.computePrimal()
	} else {
		e.applyMoves()
	}
	return worst
}

// isSettled is a quick test for most of the variables that place would leave alone.
func (e *engine) isSettled(v int) bool {
	direction, x, lower, upper := e.direction[v], e.x[v], e.lower[v], e.upper[v]
	if lower == upper {
		return direction == 0 && x == lower
	}
	return direction*e.reduced[v] >= 0 && (direction > 0 && x == lower || direction < 0 && x == upper)
}

func (e *engine) isSuperbasic(v int32) bool {
	return e.position[v] == none && e.lower[v] < e.x[v] && e.x[v] < e.upper[v]
}

// place puts one variable at a bound, and returns its dual infeasibility.
func (e *engine) place(v int32, keepSide bool) (infeasibility float64) {
	lower, upper, reduced := e.lower[v], e.upper[v], e.reduced[v]
	if lower == upper {
		e.direction[v] = 0
		e.move(v, lower)
		return 0
	}
	target, direction, tolerance := lower, 1.0, e.dualTolerance(v)
	switch {
	case !keepSide && reduced > tolerance && !isInfinite(lower):
	case !keepSide && reduced < -tolerance && !isInfinite(upper):
		target, direction = upper, -1
	case lower < -tol.HugeBound && upper > tol.HugeBound && e.x[v] != lower && e.x[v] != upper:
		// A huge bound would swamp the digits of everything else.
		target, direction = 0, -math.Copysign(1, reduced)
	case isInfinite(lower) || !isInfinite(upper) && upper-e.x[v] < e.x[v]-lower:
		target, direction = upper, -1
	}
	e.direction[v] = direction
	e.move(v, target)
	if infeasibility = -direction * reduced; infeasibility > tolerance {
		return infeasibility
	}
	return 0
}

// dualTolerance returns how far a variable's reduced cost may have the wrong sign.
func (e *engine) dualTolerance(v int32) float64 {
	if e.upper[v]-e.lower[v] > tol.HugeBound {
		return tol.DualNoise / 2
	}
	return e.flipTolerance
}

// move sets a nonbasic variable. The basic ones follow at applyMoves.
func (e *engine) move(v int32, target float64) {
	if change := target - e.x[v]; change != 0 && !e.primalStale {
		e.addColumn(&e.moves, v, change)
		e.objective += change * e.reduced[v]
	}
	e.x[v] = target
}

func (e *engine) applyMoves() {
	if len(e.moves.Index) == 0 {
		return
	}
	e.factors.Solve(&e.moves)
	for _, position := range e.moves.Index {
		e.x[e.basic[position]] -= e.moves.Values[position]
	}
	e.updateMerits(e.moves.Index)
	e.moves.Clear()
}

// computePrimal computes the basic variables from the others.
func (e *engine) computePrimal() {
	e.moves.Clear()
	for _, v := range e.basic {
		e.x[v] = 0
	}
	e.primalStale, e.meritsStale = false, true
	e.activities(e.rowValues, e.x)
	for i, slack := range e.x[e.firstSlack:e.variables()] {
		if residual := e.rowValues[i] - slack; residual != 0 {
			e.moves.Add(int32(i), residual)
		}
	}
	e.applyMoves()
}

// correctPrimal moves the basic variables so that each slack is its row's
// activity, and returns the greatest difference beyond rounding, which is positive
// if anything moved. It leaves alone the last digit of large terms, whose error
// would just move elsewhere.
func (e *engine) correctPrimal() (worst float64) {
	slacks, activities := e.x[e.firstSlack:], e.rowValues[:len(e.rows)]
	e.activities(activities, e.x)
	for i, activity := range activities {
		residual := activity - slacks[i]
		size := math.Abs(residual)
		if size <= tol.Residual {
			continue
		}
		if terms := e.rows[i].TermSizes(e.x); size > 2*tol.Epsilon*terms {
			e.moves.Add(int32(i), residual)
			worst = max(worst, size-tol.Roundoff*terms, tol.Residual)
		}
	}
	e.applyMoves()
	return worst
}
