package search

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
)

// refine searches again, in finer units, for as long as a finished search has
// not proved its verdict. Tolerances apply to the scaled problem,
// and can exceed the gap where the coefficients differ widely in size.
func (r *run) refine(result tree.Result) (tree.Result, error) {
	for _, factor := range []float64{0x1p10, 0x1p20} {
		if !r.isUnproved(result) {
			break
		}
		finer, err := r.solveAsWritten(scaled.Finer(r.core.model, factor), result)
		if err != nil {
			return result, err
		}
		if finer.Status == lp.Optimal || finer.Status == lp.Failed && result.Status == lp.Failed {
			result = finer
		}
	}
	return result, nil
}

func (r *run) isUnproved(result tree.Result) bool {
	if r.options.Relax || result.Status != lp.Optimal && result.Status != lp.Failed {
		return false
	}
	if result.Status == lp.Failed || result.Best.Point == nil {
		return result.Status == lp.Failed
	}
	cost := result.Best.Cost
	open := cost - result.Bound - tol.Gap(cost, r.options.Gap) - tol.CostAgreement*math.Abs(cost)
	return open > 0 && open > magnitude.CostRounding(r.model, result.Best.Point)
}
