package solve

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/bnc"
	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/model"
)

// slack is how far two solvers' figures for one cost may differ by rounding.
func (r *run) slack(cost float64) float64 { return 1e-7*math.Abs(cost) + 1e-8 }

// verify keeps as much of a solver's answer as m itself bears out. The answer
// may be for a rewritten model, whose first columns are m's.
func (r *run) verify(ctx context.Context, m *model.Model, p plan, answer bnc.Answer) finding {
	found := finding{Answer: answer, plan: p, cost: math.Inf(1), trouble: "met numerical trouble"}
	reject := func(trouble string) finding {
		found.Status, found.Bound, found.trouble = lp.Failed, math.Inf(-1), trouble
		return found
	}
	if answer.Point != nil {
		found.Point = m.Round(answer.Point)
		if !p.ownSearch() {
			found.Point = r.polish(ctx, m, found.Point, answer.Bound)
		}
		if broken := m.Check(found.Point, bnc.Precision); len(broken) > 0 {
			found.Point = nil
			return reject("gave a solution that breaks " + broken[0].Name.String())
		}
		found.cost = m.Objective.Cost(found.Point)
	}
	switch {
	case !p.ownSearch() && (answer.Status == lp.Infeasible || answer.Status == lp.Unbounded):
		return r.confirm(ctx, m, found)
	case found.cost < found.Bound-10*r.slack(found.cost):
		return reject("gave a bound that its own solution beats")
	case answer.Status == lp.Optimal && !(found.Point != nil && r.proved(found.cost, found.Bound)):
		return reject("called a solution optimal that its bound does not prove")
	case answer.Status == lp.Optimal && !p.ownSearch() && r.findsBelow(ctx, m, found.Bound-r.auditMargin(found.cost)):
		return reject("called a solution optimal that is not")
	}
	return found
}

func (r *run) proved(cost, bound float64) bool {
	return cost-bound <= bnc.Tolerance(cost, r.request.Gap)+r.slack(cost)
}

// polish mends a point that another solver's tolerances have left a little off,
// by solving for the continuous columns with the integer ones held.
func (r *run) polish(ctx context.Context, m *model.Model, x []float64, bound float64) []float64 {
	if len(m.Check(x, bnc.Precision)) == 0 && (r.proved(m.Objective.Cost(x), bound) || ctx.Err() != nil) {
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
	answer, err := r.attemptQuietly(ctx, &held)
	if err != nil || answer.Point == nil {
		return x
	}
	return m.Round(answer.Point)
}

// attemptQuietly runs our own search, outside the run's progress and history.
func (r *run) attemptQuietly(ctx context.Context, m *model.Model) (bnc.Answer, error) {
	quiet := run{request: r.request, limits: r.limits}
	return quiet.attempt(ctx, m, plan{ownSolver(m), cuts}, 0)
}

// confirm checks another solver's verdict of infeasible or unbounded. Those
// programs confuse the two, give no ray, and are sometimes wrong.
func (r *run) confirm(ctx context.Context, m *model.Model, found finding) finding {
	if found.Status == lp.Infeasible {
		// A hard proof is left to the solver that was asked for it.
		if r.feasibility(ctx, m, false) == lp.Optimal {
			found.Status, found.Bound, found.trouble = lp.Failed, math.Inf(-1), "called a feasible model infeasible"
		}
		return found
	}
	answer, err := r.attemptQuietly(ctx, m)
	if err != nil || answer.Status == lp.Optimal || answer.Status == lp.Failed {
		found.Status, found.Bound, found.trouble = lp.Failed, math.Inf(-1), "called the model unbounded, which could not be confirmed"
		return found
	}
	return finding{Answer: bnc.Answer{Answer: lp.Answer{Status: answer.Status, Bound: answer.Bound}, Ray: answer.Ray}, plan: found.plan, cost: math.Inf(1)}
}

// auditWork caps the second opinion on another solver's optimum, in nodes times nonzeros.
const auditWork = 1_000_000

// auditMargin is how far below a solver's bound a solution must lie to refute it.
func (r *run) auditMargin(cost float64) float64 {
	return min(10*r.slack(cost), bnc.Tolerance(cost, max(r.request.Gap, bnc.Precision))+1e-8)
}

// findsBelow reports whether a short search of our own finds a solution that
// costs less than bound. Big Ms and presolve faults make solvers miss such ones.
func (r *run) findsBelow(ctx context.Context, m *model.Model, bound float64) bool {
	o := r.searchOptions(plan{builtin, cuts})
	if o.Known, o.NodeLimit = &bound, nodesFor(auditWork, m); o.NodeLimit < 10 {
		return false
	}
	o.Gap = 0
	rewritten, err := r.rewrite(ctx, m, plan{builtin, cuts})
	if err != nil {
		return false
	}
	answer, err := bnc.Prepare(rewritten).Solve(ctx, o)
	return err == nil && answer.Point != nil
}
