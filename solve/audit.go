package solve

import (
	"context"
	"math"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/model"
)

// auditWork caps the second opinion on an outside program, in nodes times nonzeros.
const auditWork = 1_000_000

// audit has our own search look for a solution that another solver's verdict of
// optimal or infeasible rules out. For an outside program it is a short look,
// which catches the usual failures on big Ms. lp_solve's branch-and-bound drops
// nodes without notice on ordinary models, so its verdict must be proved anew.
func (r *run) audit(ctx context.Context, m *model.Model, found finding) finding {
	p, complete := plan{ownSolver(m), cuts}, found.solver == lpSolve
	if p.solver == builtin && suitsOneMIP(m) {
		p.method = mip
	}
	o := r.searchOptions(p)
	switch {
	case complete && found.Point != nil:
		o.Known = &found.cost
	case found.Point != nil:
		o.Known, o.Gap = new(found.Bound-r.auditMargin(found.cost)), 0
	}
	if !complete {
		if o.NodeLimit = nodesFor(auditWork, m); o.NodeLimit < 10 {
			return found
		}
	}
	second, err := r.search(ctx, m, p, o)
	switch {
	case err == nil && second.Point != nil && found.Point == nil:
		return found.rejected("called a feasible model infeasible")
	case err == nil && second.Point != nil && !(complete && r.proved(found.cost, second.Bound)):
		return found.rejected("called a solution optimal that is not")
	case !complete:
		return found
	case err != nil || second.Status == lp.Failed || second.Status == lp.Unbounded:
		return found.rejected("gave a verdict that could not be confirmed")
	case second.Status == lp.Stopped:
		found.Status = lp.Stopped
	}
	found.Bound = second.Bound
	return found
}

// auditMargin is how far below a solver's bound a solution must lie to refute it.
func (r *run) auditMargin(cost float64) float64 {
	return min(10*r.slack(cost), tol.Gap(cost, max(r.request.Gap, tol.Precision))+1e-8)
}

// confirmUnbounded settles another solver's verdict of unbounded, which comes
// without a ray and may also mean infeasible.
func (r *run) confirmUnbounded(ctx context.Context, m *model.Model, found finding) finding {
	answer, err := r.searchQuietly(ctx, m)
	if err != nil || answer.Status == lp.Optimal || answer.Status == lp.Failed {
		return found.rejected("called the model unbounded, which could not be confirmed")
	}
	answer.Point = nil
	return finding{Answer: answer, plan: found.plan, cost: math.Inf(1)}
}
