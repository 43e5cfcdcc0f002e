package solve

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/recourse"
	"github.com/owac/owac/internal/solver/verify"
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
	if reduced.Note != "" {
		r.note("%s", reduced.Note)
	}
	guarantee := r.guarantee(reduced, found)
	solved := found.Status == lp.Optimal
	if found.Point != nil {
		found.cost = m.Objective.Cost(found.Point)
		found = r.fromStart(m, found) // which the reduced model may have underrated
	}
	if !reduced.Exact && found.Status != lp.Infeasible {
		if !reduced.Bounds {
			found.Bound = math.Inf(-1)
		}
		if guarantee != nil {
			found.Bound = max(found.Bound, found.cost / *guarantee)
		}
		found = r.withBestRecourse(ctx, m, found)
		if !r.proved(m, found) {
			found.Bound = max(found.Bound, r.rootBound(ctx, m, found))
		}
	}
	var result *Result
	if !reduced.Exact {
		result = r.conclude(ctx, m, found) // ties are left, as breaking them takes all the outcomes
	} else if result, err = r.concludeAll(ctx, m, found); err != nil {
		return nil, err
	}
	if solved && !reduced.Exact && found.cost-found.Bound > r.judge().Allowed(found.cost) {
		result.Status = Approximate
	}
	result.Guarantee = guarantee
	result.Reduction = &Reduction{Method: reduced.Method, From: reduced.From, To: reduced.To, NoGuarantee: reduced.NoGuarantee}
	if reduced.Guarantee > 0 && guarantee == nil {
		result.Reduction.NoGuarantee = "the reduced model was not solved"
	}
	return result, nil
}

// recourseWork caps the search for the best recourse, which integers can make endless. It is some 20 s.
const recourseWork = 500_000_000

// withBestRecourse values the first stage of a finding fairly. A reduced model has
// no reason to choose good recourse in the scenarios that it gives no weight.
func (r *run) withBestRecourse(ctx context.Context, m *model.Model, found finding) finding {
	if found.Point == nil {
		return found
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	best := recourse.Improve(ctx, m, found.Point, recourse.Options{Threads: r.request.Threads, Work: recourseWork})
	if best.Unfinished {
		r.note("The search for each scenario's best recourse was cut short, so the first stage may be better than its value says.")
	}
	if best.Changed {
		found.Point = m.Complete(verify.Clean(m, best.Point, r.gapFloor()))
		found.cost = m.Objective.Cost(found.Point)
	}
	return found
}

// guarantee returns the aggregation's ratio, times whatever gap the solver left.
func (r *run) guarantee(reduced *transform.Reduced, found finding) *float64 {
	switch {
	case reduced.Guarantee == 0 || found.Point == nil:
		return nil
	case relativeGap(found.cost, found.Bound, r.gapFloor()) <= tol.SameCost:
		return finite(reduced.Guarantee)
	case found.Bound > 0:
		return finite(reduced.Guarantee * found.cost / found.Bound)
	}
	return nil
}

// rootBound returns the bound of m's relaxation over all outcomes, or -Inf.
func (r *run) rootBound(ctx context.Context, m *model.Model, found finding) float64 {
	if !inspect.AllConvex(m) {
		return math.Inf(-1) // big Ms leave a relaxation too weak to be worth its time
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	p := plan.Builtin(plan.Cuts)
	if found.OwnSearch() {
		p.Backend = found.Backend
	}
	r.record(m, found.cost, min(found.cost, found.Bound), found.Nodes) // in place of the reduced model's figures
	const closeEnough = 1e-4                                           // the last digits of a bound are slow to come
	o := r.searchOptions()
	o.Relax, o.Gap = true, max(o.Gap, closeEnough)
	answer, err := r.attempt(ctx, m, p, o)
	if err != nil || answer.Status == lp.Infeasible {
		return math.Inf(-1)
	}
	return answer.Bound
}
