package solve

import (
	"context"
	"math"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/search"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// solveReduced solves the aggregated model, and certifies its solution for m.
func (r *run) solveReduced(ctx context.Context, m *model.Model, reduced *transform.Reduced) (*Result, error) {
	found, err := r.optimize(ctx, reduced.Model)
	if err != nil {
		return nil, err
	}
	r.history = nil // those values were the reduced model's
	if found.Status == lp.Unbounded && !reduced.Exact {
		r.note("%s made the model unbounded, so it was solved without aggregation.", reduced.Method)
		return r.solveExactly(ctx, m)
	}
	guarantee := r.guarantee(reduced, found)
	solved := found.Status == lp.Optimal
	if found.Point != nil {
		found.cost = m.Objective.Cost(found.Point)
	}
	if !reduced.Exact && found.Status != lp.Infeasible {
		if !reduced.Bounds {
			found.Bound = math.Inf(-1)
		}
		if guarantee != nil {
			found.Bound = max(found.Bound, found.cost / *guarantee)
		}
		if !r.proved(found.cost, found.Bound) {
			found.Bound = max(found.Bound, r.rootBound(ctx, m, found.plan))
		}
	}
	result := r.conclude(ctx, m, found)
	if solved && !reduced.Exact && found.cost-found.Bound > tol.Gap(found.cost, r.request.Gap) {
		result.Status = Approximate
	}
	result.Guarantee = guarantee
	result.Reduction = &Reduction{Method: reduced.Method, From: reduced.From, To: reduced.To, NoGuarantee: reduced.NoGuarantee}
	if reduced.Guarantee > 0 && guarantee == nil {
		result.Reduction.NoGuarantee = "the reduced model was not solved"
	}
	return result, nil
}

// guarantee returns the aggregation's ratio, times whatever gap the solver left.
func (r *run) guarantee(reduced *transform.Reduced, found finding) *float64 {
	switch {
	case reduced.Guarantee == 0 || found.Point == nil:
		return nil
	case relativeGap(found.cost, found.Bound) <= 1e-12:
		return finite(reduced.Guarantee)
	case found.Bound > 0:
		return finite(reduced.Guarantee * found.cost / found.Bound)
	}
	return nil
}

// rootBound returns the bound of m's relaxation over all outcomes, or -Inf.
func (r *run) rootBound(ctx context.Context, m *model.Model, used plan) float64 {
	if !allConvex(m) {
		return math.Inf(-1) // big Ms leave a relaxation too weak to be worth its time
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	if !used.ownSearch() {
		used.solver = ownSolver(m)
	}
	o := r.searchOptions(used)
	o.Relax, o.Gap = true, max(o.Gap, 1e-4)
	answer, err := search.Prepare(m).Solve(ctx, o)
	if err != nil || answer.Status == lp.Infeasible {
		return math.Inf(-1)
	}
	return answer.Bound
}
