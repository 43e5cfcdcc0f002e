package sparse

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// attempt is what lasts for one solve.
type attempt struct {
	objective    float64 // at the working costs
	rowScale     float64 // of the pivot row
	perturbation float64
	// flipTolerance is how far a reduced cost may have the wrong sign before a
	// variable with two bounds goes to the other.
	flipTolerance float64
	careful       bool // the duals have once failed to prove the optimum
	keepRows      bool // no cut may go back to the pool
	allowances    []allowance
	postponed     int
	stepsLeft     int // more would mean cycling
}

func (e *engine) Solve(cutoff float64, iterations int) lp.Status {
	if e.crossed > 0 {
		e.ray = e.ray[:0]
		return lp.Infeasible
	}
	if e.finalIteration = math.MaxInt64; iterations > 0 {
		e.finalIteration = e.iterations + int64(iterations)
	}
	status := e.solve(cutoff)
	if status == lp.Failed {
		e.restoreCosts()
		clear(e.x)
		e.setBasis(nil, nil)
		status = e.solve(cutoff)
	}
	if e.keepRows = false; status == lp.IterationLimit {
		e.proveBound()
		return status
	}
	e.restoreCosts()
	if e.stalls = 0; iterations <= 0 || e.hasNew {
		e.ageCuts()
	}
	return status
}

// solve repeats the simplex method until the optimum of the true problem is proved.
func (e *engine) solve(cutoff float64) lp.Status {
	if len(e.allowances) > 0 {
		e.meritsStale = true
	}
	e.attempt = attempt{perturbation: tol.Perturbation, flipTolerance: tol.DualNoise / 2, allowances: e.allowances[:0], stepsLeft: 10000 + 50*e.variables()}
	const rounds, retries = 40, 3
	for round, failedProofs := 0, 0; round < rounds; round++ {
		if status := e.makeDualFeasible(); status != lp.Optimal {
			return status
		}
		if status := e.dual(cutoff); status != lp.Optimal {
			return status
		}
		if e.costsMoved {
			e.restoreCosts()
			e.preferPrimal, e.perturbation = true, max(e.perturbation/10, 10*tol.Primal)
			continue
		}
		if drift := e.correctPrimal(); drift > 0 && (e.price() != none || e.activateViolated() || drift > tol.Primal && round < rounds/2 || drift > tol.Unmendable) {
			if drift > tol.Primal && round > 0 {
				e.factor()
			}
			continue
		}
		e.proveBound()
		e.computeObjective()
		switch {
		case e.bound >= cutoff:
			return lp.CutOff
		case e.objective-e.bound <= tol.DualityGap*(1+math.Abs(e.objective)):
			return lp.Optimal
		case failedProofs >= retries && !isInfinite(e.bound) && !math.IsNaN(e.objective):
			return lp.Optimal // a bound that stays a little short is still valid
		}
		failedProofs++
		e.factor()
		e.careful, e.dualStale, e.preferPrimal = true, true, true
		e.flipTolerance = max(e.flipTolerance/30, tol.Noise)
	}
	return lp.Failed
}

// makeDualFeasible readies the basis for the dual simplex, and then returns Optimal.
func (e *engine) makeDualFeasible() lp.Status {
	if e.dualStale {
		e.computeDuals()
	}
	if e.preferPrimal {
		if infeasibility := e.placeNonbasics(true); infeasibility == 0 {
			e.preferPrimal = false
			return lp.Optimal
		}
		if e.placed = none; e.price() == none {
			if status := e.runPrimal(); status != lp.Optimal {
				return status
			}
		}
		e.preferPrimal, e.placed = false, none
	}
	infeasibility := e.placeNonbasics(false)
	if infeasibility > tol.Shift {
		// A first phase that fails costs nothing but time: the shifts below stand in for it.
		if status := e.dualPhase1(); status == lp.Stopped || status == lp.IterationLimit {
			return status
		}
		infeasibility = e.placeNonbasics(false)
	}
	if infeasibility > 0 {
		e.shiftCosts()
	}
	return lp.Optimal
}

// runPrimal runs the primal simplex on the true costs, and believes an unbounded
// ray only if no cut is missing.
func (e *engine) runPrimal() lp.Status {
	if e.costsMoved {
		e.restoreCosts()
		e.computeDuals()
	}
	status := e.primal()
	if e.placed = none; status == lp.Unbounded && e.activateAll() {
		if e.placeNonbasics(true); e.price() == none {
			return e.runPrimal()
		}
		return lp.Optimal
	}
	return status
}

// mustEnd reports whether the solve has cycled or its context has ended.
func (e *engine) mustEnd() (status lp.Status, ends bool) {
	if e.stepsLeft--; e.stepsLeft < 0 {
		return lp.Failed, true
	}
	return lp.Stopped, e.ctx.Err() != nil
}
