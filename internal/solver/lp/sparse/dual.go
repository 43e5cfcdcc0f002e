package sparse

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// dual runs the dual simplex from a dual feasible basis. Its Optimal is for the
// working costs, and still to be proved.
func (e *engine) dual(cutoff float64) lp.Status {
	e.computeObjective()
	nextProof, wait := e.iterations, int64(1)
	for {
		if status, ends := e.mustEnd(); ends {
			return status
		}
		if e.wear() >= 1 {
			e.refactorInDual()
		}
		if e.objective >= cutoff && e.iterations >= nextProof {
			if e.proveBound(); e.bound >= cutoff {
				return lp.CutOff
			}
			nextProof, wait = e.iterations+wait, 2*wait
		}
		if e.isStalled() {
			e.perturbCosts()
			e.computeObjective()
		}
		position := e.chooseLeaving()
		if position == none {
			if e.boundsMoved || !e.activateViolated() {
				return lp.Optimal
			}
			continue
		}
		if e.iterations >= e.finalIteration {
			return lp.IterationLimit
		}
		if status, ends := e.dualStep(position); ends {
			return status
		}
	}
}

func (e *engine) computeObjective() { e.objective = kernel.Dot(e.cost[:e.width()], e.x) }

// refactorInDual factors the basis and removes the errors of the updates.
func (e *engine) refactorInDual() {
	e.factor()
	e.computeDuals()
	if e.placeNonbasics(false) > 0 {
		e.shiftCosts()
	}
	e.correctPrimal()
	e.computeObjective()
}

// dualStep pivots a violated variable out of the basis, or finds why it cannot.
func (e *engine) dualStep(position int32) (status lp.Status, ends bool) {
	leaving := e.basic[position]
	violation, fresh := e.violation(leaving), e.factors.Updates() == 0
	e.computePivotRow()
	c := e.ratioTest(violation, tol.Pivot*e.rowScale)
	if stable := c.size >= tol.StablePivot*e.rowScale; c.left > 0 || !stable {
		proved, rounding := e.provesInfeasible(violation)
		switch {
		case proved:
			return lp.Infeasible, true
		case stable:
		case !fresh:
			e.refactorInDual()
			return 0, false
		case math.Abs(violation) <= rounding:
			e.allowances, e.mostAllowed = append(e.allowances, allowance{leaving, rounding}), max(e.mostAllowed, 2*rounding)
			e.updateMerit(position)
			return 0, false
		case e.postpone(position):
			return 0, false
		case c.entering == none:
			if c = e.ratioTest(violation, tol.Noise*e.rowScale); c.entering == none {
				return lp.Failed, true
			}
		}
	}
	e.computeColumn(c.entering)
	if !fresh && !e.pivotAgrees(position, c.entering, tol.PivotAgreement) {
		e.refactorInDual()
		return 0, false
	}
	if !e.pivotAgrees(position, c.entering, 0.5) {
		return lp.Failed, !e.postpone(position)
	}

	target, before := e.lower[leaving], e.objective
	if violation < 0 {
		target = e.upper[leaving]
	}
	for i := range c.flips {
		v := c.flips[i].variable
		e.move(v, e.farBound(v))
		e.direction[v] *= -1
	}
	e.applyMoves()
	if v := c.entering; e.reduced[v]*e.direction[v] < 0 {
		// A step backward would undo progress, and a small pivot makes it long.
		if math.Abs(e.reduced[v]) > tol.Dual {
			e.cost[v], e.costsMoved = e.cost[v]-e.reduced[v], true
		}
		e.reduced[v] = 0
	}
	e.objective += e.pivot(position, c.entering, target)
	e.noteProgress(e.objective - before)
	e.postponed = 0
	return 0, false
}

// postpone lets other violations go before one whose pivot is poor, in the hope
// that they mend it or bring a better one.
func (e *engine) postpone(position int32) bool {
	const most, penalty = 5, 1e-12
	if e.postponed++; e.postponed > most {
		return false
	}
	e.merits[position] *= penalty
	return e.price() != position
}

// dualPhase1 looks for the steepest ray in a unit box. The optimal basis of that
// problem is dual feasible for the real one, unless the ray descends.
func (e *engine) dualPhase1() lp.Status {
	e.activateAll()
	for v := range e.variables() {
		lower, upper := 0.0, 0.0
		if isInfinite(e.lower[v]) {
			lower = -1
		}
		if isInfinite(e.upper[v]) {
			upper = 1
		}
		e.lower[v], e.upper[v] = lower, upper
	}
	e.boundsMoved, e.primalStale = true, true
	e.placeNonbasics(false)
	status := e.dual(math.Inf(1))
	e.restoreBounds()
	e.primalStale, e.keepRows, e.stalls = true, false, 0
	return status
}
