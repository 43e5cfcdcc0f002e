package solve

import (
	"cmp"
	"context"
	"math"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

func (r *run) judge() verify.Judge { return verify.Judge{Gap: r.request.Gap, Scale: r.scale} }

// proved reports whether f has a solution, and a bound within the gap of it.
func (r *run) proved(m *model.Model, f finding) bool { return r.judge().Proves(m, f.Point, f.Bound) }

// beats reports whether f has a solution that is below the bound by more than a multiple of rounding.
func (r *run) beats(m *model.Model, f finding, bound, multiple float64) bool {
	return r.judge().Beats(m, f.Point, bound, multiple)
}

// verify keeps as much of a solver's answer as m itself bears out. The answer
// may be for a rewritten model, whose first columns are m's.
func (r *run) verify(ctx context.Context, m *model.Model, p plan.Plan, answer search.Answer) finding {
	found := finding{Answer: answer, Plan: p, cost: math.Inf(1)}
	found.Trouble = cmp.Or(found.Trouble, "met numerical trouble")
	if answer.Point != nil {
		x := verify.ExactPoint(m, answer.Point)
		if !p.OwnSearch() {
			x = r.polish(ctx, m, x, answer)
		}
		if broken := m.CheckAsWritten(x, tol.Precision); len(broken) > 0 {
			found.Point = nil
			return found.rejected(cmp.Or(answer.Trouble, "gave a solution that breaks "+broken[0].Name.String()))
		}
		found.Point = m.Complete(verify.Clean(m, x, r.gapFloor()))
		found.cost = m.Objective.Cost(found.Point)
	}
	switch {
	case !p.OwnSearch() && answer.Status == lp.Infeasible:
		return r.audit(ctx, m, found)
	case !p.OwnSearch() && answer.Status == lp.Unbounded:
		return r.confirmUnbounded(ctx, m, found)
	case r.beats(m, found, found.Bound, 10):
		return found.rejected("gave a bound that its own solution beats")
	case answer.Status == lp.Optimal && !r.proved(m, found):
		return found.rejected("called a solution optimal that its bound does not prove")
	case answer.Status == lp.Optimal && !p.OwnSearch():
		return r.audit(ctx, m, found)
	}
	return found
}

// polish mends a point that another solver's tolerances have left a little off,
// by solving for the continuous columns with the integer ones held.
func (r *run) polish(ctx context.Context, m *model.Model, x []float64, claim search.Answer) []float64 {
	needsProof := claim.Status == lp.Optimal && ctx.Err() == nil
	if verify.IsSolution(m, x) && (!needsProof || r.judge().Proves(m, x, claim.Bound)) {
		return x
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	answer, err := r.searchQuietly(ctx, goal.WithIntegersAt(m, x))
	if err != nil || answer.Point == nil {
		return x
	}
	return verify.ExactPoint(m, answer.Point)
}
