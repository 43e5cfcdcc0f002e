package solve

import (
	"cmp"
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// slack is how far two solvers' figures for one cost may differ, apart from the
// rounding of the sums behind it.
func (r *run) slack(cost float64) float64 {
	return tol.CostAgreement*math.Abs(cost) + 10*r.gapFloor()
}

// explained reports whether so much of a difference in the cost of f's solution is rounding.
func (r *run) explained(m *model.Model, f finding, difference float64) bool {
	return difference <= r.slack(f.cost) || difference <= r.slack(f.cost)+magnitude.CostRounding(m, f.Point)
}

// proved reports whether f has a solution, and a bound within the gap of it.
func (r *run) proved(m *model.Model, f finding) bool {
	return f.Point != nil && r.explained(m, f, f.cost-f.Bound-r.gap(f.cost))
}

// beats reports whether f has a solution that is below the bound by more than a multiple of rounding.
func (r *run) beats(m *model.Model, f finding, bound, multiple float64) bool {
	return f.Point != nil && !r.explained(m, f, (bound-f.cost)/multiple)
}

// verify keeps as much of a solver's answer as m itself bears out. The answer
// may be for a rewritten model, whose first columns are m's.
func (r *run) verify(ctx context.Context, m *model.Model, p plan, answer search.Answer) finding {
	found := finding{Answer: answer, plan: p, cost: math.Inf(1)}
	found.Trouble = cmp.Or(found.Trouble, "met numerical trouble")
	if answer.Point != nil {
		x := exactPoint(m, answer.Point)
		if !p.ownSearch() {
			x = r.polish(ctx, m, x, answer)
		}
		if broken := m.CheckAsWritten(x, tol.Precision); len(broken) > 0 {
			found.Point = nil
			return found.rejected(cmp.Or(answer.Trouble, "gave a solution that breaks "+broken[0].Name.String()))
		}
		found.Point = m.Complete(clean(m, x, r.gapFloor()))
		found.cost = m.Objective.Cost(found.Point)
	}
	switch {
	case !p.ownSearch() && answer.Status == lp.Infeasible:
		return r.audit(ctx, m, found)
	case !p.ownSearch() && answer.Status == lp.Unbounded:
		return r.confirmUnbounded(ctx, m, found)
	case r.beats(m, found, found.Bound, 10):
		return found.rejected("gave a bound that its own solution beats")
	case answer.Status == lp.Optimal && !r.proved(m, found):
		return found.rejected("called a solution optimal that its bound does not prove")
	case answer.Status == lp.Optimal && !p.ownSearch():
		return r.audit(ctx, m, found)
	}
	return found
}

// polish mends a point that another solver's tolerances have left a little off,
// by solving for the continuous columns with the integer ones held.
func (r *run) polish(ctx context.Context, m *model.Model, x []float64, claim search.Answer) []float64 {
	claim.Point = x
	if len(m.CheckAsWritten(x, tol.Precision)) == 0 && (claim.Status != lp.Optimal || ctx.Err() != nil || r.proved(m, finding{Answer: claim, cost: m.Objective.Cost(x)})) {
		return x
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	answer, err := r.searchQuietly(ctx, withIntegersAt(m, x))
	if err != nil || answer.Point == nil {
		return x
	}
	return exactPoint(m, answer.Point)
}

// exactPoint returns m's own part of a solver's point, without its noise and with exact helpers.
func exactPoint(m *model.Model, point []float64) []float64 { return m.Complete(m.Round(point)) }
