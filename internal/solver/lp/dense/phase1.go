package dense

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// dualPhase1 looks for the steepest ray in a unit box. The optimal basis
// of that problem is dual feasible for the real one, unless the ray descends.
func (e *engine) dualPhase1() lp.Status {
	bounds := [][]float64{e.lower, e.rowLower, e.upper, e.rowUpper}
	var kept [4][]float64
	for i, side := range bounds {
		kept[i] = slices.Clone(side)
		for j, limit := range side {
			switch {
			case !math.IsInf(limit, 0):
				side[j] = 0
			case i%2 == 0 || !e.isFreeRow(int32(j)): // a row without sides must never bind
				side[j] = math.Copysign(1, limit)
			}
		}
	}
	status := lp.Failed
	for perturbation := 1e-7; perturbation > 1e-14; perturbation /= 30 {
		e.primalStale = true
		status = e.iterate(math.Inf(1), perturbation)
		if !e.perturbed && (status == lp.Optimal && e.age == 0 || status == lp.Stopped || status == lp.IterationLimit) {
			break
		}
		status = lp.Failed
		e.unperturb()
		e.refactor()
	}
	e.allowances = e.allowances[:0]
	slope := kernel.Dot(e.cost, e.x)
	for i, side := range bounds {
		copy(side, kept[i])
	}
	switch feasible := e.computePrimal(); {
	case status == lp.Stopped || status == lp.IterationLimit:
		return status
	case feasible:
		return lp.Optimal
	case status == lp.Optimal && slope < -tol.DualNoise/2:
		return lp.Unbounded
	}
	return lp.Failed
}
