package dense

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

func (e *engine) Solve(cutoff float64, iterations int) lp.Status {
	if e.crossed > 0 {
		e.ray = e.ray[:0]
		return lp.Infeasible
	}
	if e.lastIteration = math.MaxInt64; iterations > 0 {
		e.lastIteration = e.iterations + int64(iterations)
	}
	if e.dualVersion != e.costVersion {
		e.computeDuals()
	}
	status := e.solve(cutoff)
	if status == lp.IterationLimit {
		e.proveBound()
	} else {
		e.releaseNewCuts()
	}
	return status
}

// solve iterates until a verdict is proved, with a fresh inverse for each new attempt.
func (e *engine) solve(cutoff float64) lp.Status {
	e.tolerance, e.allowances = tol.Primal, e.allowances[:0]
	perturbation := tol.DensePerturbation
	const attempts = 12
	for attempt := range attempts {
		if e.primalStale && !e.computePrimal() {
			if status := e.dualPhase1(); status != lp.Optimal {
				return status
			}
		}
		status := e.iterate(cutoff, perturbation)
		if e.perturbed {
			// Finish on the true costs, and perturb less if it stalls again.
			perturbation /= 30
			e.unperturb()
			if status == lp.Optimal || status == lp.CutOff {
				continue
			}
		}
		switch status {
		case lp.Optimal, lp.CutOff:
			e.proveBound()
			if e.bound >= cutoff {
				return lp.CutOff
			}
			// A bound that stays a little short is still valid, so it is the
			// caller's to judge once a fresh inverse has not mended it.
			value := kernel.Dot(e.cost, e.x)
			if status == lp.Optimal && (value-e.bound <= tol.DualityGap*(1+math.Abs(value)) || attempt >= 2 && !math.IsInf(e.bound, 0)) {
				return lp.Optimal
			}
			if attempt > 0 {
				cutoff = math.Inf(1)
			}
		case lp.Failed:
			if len(e.binding) == maxBinding || attempt >= attempts/2 {
				return lp.Failed
			}
			e.tolerance = min(10*e.tolerance, tol.Unmendable)
			if attempt%2 == 1 {
				e.rebuild(nil, nil)
			}
		default:
			return status
		}
		e.refactor()
	}
	return lp.Failed
}

// iterate runs dual simplex steps from a dual feasible basis. Its Optimal and
// CutOff are still to be proved.
func (e *engine) iterate(cutoff, perturbation float64) lp.Status {
	best, stalled := math.Inf(-1), 0
	for range 1000 + 50*(e.n+e.static) {
		if e.ticks++; e.ticks%64 == 1 && e.ctx.Err() != nil {
			return lp.Stopped
		}
		if e.age > 100+2*len(e.binding) {
			e.refactor()
		}
		if e.primalStale && !e.computePrimal() {
			return lp.Failed
		}
		value := kernel.Dot(e.workingCost, e.x)
		if value >= cutoff && !e.perturbed {
			return lp.CutOff
		}
		if value > best+tol.Progress*math.Abs(value) {
			best, stalled = value, 0
		} else if stalled++; stalled%20 == 0 {
			e.perturb(perturbation)
			best = math.Inf(-1)
		}
		leaving, found := e.price()
		if !found {
			if math.IsNaN(value) {
				return lp.Failed
			}
			return lp.Optimal
		}
		if e.iterations >= e.lastIteration {
			return lp.IterationLimit
		}
		if status, ended := e.step(leaving); ended {
			return status
		}
	}
	return lp.Failed
}

// step pivots the violated quantity out of the basis, or finds why it cannot.
func (e *engine) step(leaving violation) (status lp.Status, ended bool) {
	size, residual := e.pivotRow(leaving)
	if e.age > 0 && !(residual <= tol.StablePivot*size) {
		e.refactor()
		return 0, false
	}
	if residual > tol.Refine*size {
		e.refinePivotRow()
	}
	entering, found := e.ratioTest(leaving, tol.Pivot*size)
	rounding := 0.0
	if !found {
		var proved bool
		if proved, rounding = e.provesInfeasible(leaving); proved {
			return lp.Infeasible, true
		}
	}
	if (!found || entering.size < tol.StablePivot*size) && e.age > 0 {
		e.refactor()
		return 0, false
	}
	if !found && leaving.amount <= rounding {
		e.allowances = append(e.allowances, allowance{e.variable(leaving), rounding})
		return 0, false
	}
	if !found {
		entering, found = e.ratioTest(leaving, tol.Noise*size)
	}
	if !found || len(e.binding) == maxBinding {
		return lp.Failed, true
	}
	e.pivot(leaving, entering)
	e.iterations++
	return 0, false
}
