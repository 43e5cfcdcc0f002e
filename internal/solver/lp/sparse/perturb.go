package sparse

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

func (e *engine) noteProgress(gain float64) {
	if gain <= tol.Progress*(1+math.Abs(e.objective)) {
		e.stalls++
	} else if e.stalls > 0 {
		e.stalls--
	}
}

// isStalled reports whether ties need breaking. A solve with an iteration limit
// waits longer, because perturbed costs spoil the bound that it ends with.
func (e *engine) isStalled() bool {
	const patience, limitedPatience = 10, 100
	return e.stalls > patience && e.finalIteration == math.MaxInt64 || e.stalls > limitedPatience
}

// randomShift returns a random perturbation for a value of the given size.
func (e *engine) randomShift(size float64) float64 {
	e.random = e.random*6364136223846793005 + 1442695040888963407
	return e.perturbation * (1 + math.Abs(size)) * (1 + float64(e.random>>40)/(1<<24))
}

// perturbCosts breaks the ties among the reduced costs, away from 0.
func (e *engine) perturbCosts() {
	for v, direction := range e.direction[:e.variables()] {
		if direction != 0 && !e.isSuperbasic(int32(v)) {
			change := direction * e.randomShift(e.cost[v])
			e.cost[v] += change
			e.reduced[v] += change
		}
	}
	e.costsMoved, e.stalls = true, -len(e.rows)/4-50
}

// shiftCosts makes the basis dual feasible by changing the costs.
func (e *engine) shiftCosts() {
	e.orientSuperbasics(e.reduced, -1)
	for v, direction := range e.direction[:e.variables()] {
		if direction*e.reduced[v] >= -e.dualTolerance(int32(v)) {
			continue
		}
		target := 0.0
		if !e.isSuperbasic(int32(v)) {
			target = direction * e.randomShift(0)
		}
		e.cost[v] += target - e.reduced[v]
		e.reduced[v], e.costsMoved = target, true
	}
}

func (e *engine) restoreCosts() {
	if e.costsMoved {
		clear(e.cost[copy(e.cost, e.trueCost):])
		e.costsMoved, e.dualStale = false, true
	}
}

// perturbBounds breaks the ties among the basic variables, by widening their bounds.
func (e *engine) perturbBounds() {
	for _, v := range e.basic {
		if e.lower[v] < e.upper[v] {
			e.lower[v] -= e.randomShift(e.x[v])
			e.upper[v] += e.randomShift(e.x[v])
		}
	}
	e.boundsMoved, e.stalls = true, -50
}

func (e *engine) restoreBounds() {
	if !e.boundsMoved {
		return
	}
	copy(e.lower, e.trueLower)
	copy(e.upper, e.trueUpper)
	for i, r := range e.rows {
		e.lower[e.firstSlack+i], e.upper[e.firstSlack+i] = min(r.Lower, r.Upper), r.Upper
	}
	e.boundsMoved, e.placed, e.allowances = false, none, e.allowances[:0]
}
