package solve

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/search"
	"github.com/owac/owac/model"
)

// slack is how far two solvers' figures for one cost may differ by rounding.
func (r *run) slack(cost float64) float64 { return 1e-7*math.Abs(cost) + 1e-8 }

// verify keeps as much of a solver's answer as m itself bears out. The answer
// may be for a rewritten model, whose first columns are m's.
func (r *run) verify(ctx context.Context, m *model.Model, p plan, answer search.Answer) finding {
	found := finding{Answer: answer, plan: p, cost: math.Inf(1), trouble: "met numerical trouble"}
	if answer.Point != nil {
		found.Point = m.Round(answer.Point)
		if !p.ownSearch() {
			found.Point = r.polish(ctx, m, found.Point, answer.Bound)
		}
		if broken := m.Check(found.Point, tol.Precision); len(broken) > 0 {
			found.Point = nil
			return found.rejected("gave a solution that breaks " + broken[0].Name.String())
		}
		found.cost = m.Objective.Cost(found.Point)
	}
	switch {
	case !p.ownSearch() && answer.Status == lp.Infeasible:
		return r.audit(ctx, m, found)
	case !p.ownSearch() && answer.Status == lp.Unbounded:
		return r.confirmUnbounded(ctx, m, found)
	case found.cost < found.Bound-10*r.slack(found.cost):
		return found.rejected("gave a bound that its own solution beats")
	case answer.Status == lp.Optimal && !(found.Point != nil && r.proved(found.cost, found.Bound)):
		return found.rejected("called a solution optimal that its bound does not prove")
	case answer.Status == lp.Optimal && !p.ownSearch():
		return r.audit(ctx, m, found)
	}
	return found
}

func (r *run) proved(cost, bound float64) bool {
	return cost-bound <= tol.Gap(cost, r.request.Gap)+r.slack(cost)
}

// polish mends a point that another solver's tolerances have left a little off,
// by solving for the continuous columns with the integer ones held.
func (r *run) polish(ctx context.Context, m *model.Model, x []float64, bound float64) []float64 {
	if len(m.Check(x, tol.Precision)) == 0 && (r.proved(m.Objective.Cost(x), bound) || ctx.Err() != nil) {
		return x
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	held := *m
	held.Columns = slices.Clone(m.Columns)
	for j := range held.Columns {
		if column := &held.Columns[j]; column.Integer {
			column.Lower, column.Upper = math.Round(x[j]), math.Round(x[j])
		}
	}
	answer, err := r.searchQuietly(ctx, &held)
	if err != nil || answer.Point == nil {
		return x
	}
	return m.Round(answer.Point)
}

// searchQuietly runs our own search, outside the run's progress and history.
func (r *run) searchQuietly(ctx context.Context, m *model.Model) (search.Answer, error) {
	p := plan{ownSolver(m), cuts}
	return r.search(ctx, m, p, r.searchOptions(p))
}
