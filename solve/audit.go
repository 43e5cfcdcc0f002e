package solve

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/model"
)

// auditWork caps the second opinion on an outside program, in nodes times nonzeros.
const auditWork = 1_000_000

// audit has our own search look for a solution that another solver's verdict of
// optimal or infeasible rules out. For a trusted solver it is a short look, which
// catches the usual failures on big Ms. Any other's verdict is proved anew.
func (r *run) audit(ctx context.Context, m *model.Model, found finding) finding {
	complete := found.Backend.Abilities().Verdicts == backend.Unreliable
	o := r.searchOptions()
	switch {
	case complete && found.Point != nil:
		o.Known = &found.cost
	case found.Point != nil:
		o.Known, o.Gap = new(found.Bound-r.auditMargin(m, found)), 0
	}
	if complete {
		o.Monitor = r.progressFrom(m, found.rejected(""))
	} else {
		size := m.Size()
		o.NodeLimit = auditWork / int64(1000+size.Nonzeros+size.Columns)
		if o.NodeLimit < 10 {
			return found
		}
	}
	p := plan.General(m)
	second, err := r.attempt(ctx, m, p, o)
	if err != nil {
		second = nothingKnown(p).rejected("").Answer
	}
	claim := found
	claim.Bound = second.Bound
	switch {
	case second.Point != nil && !(complete && r.proved(m, claim)):
		return r.refuted(ctx, m, found, p, second.Point)
	case !complete:
		return found
	case second.Status == lp.Failed || second.Status == lp.Unbounded:
		return found.rejected("gave a verdict that could not be confirmed")
	case second.Status == lp.Stopped:
		claim.Status = lp.Stopped
	}
	return claim
}

// refuted rejects a finding, and gives it the better solution x that the plan p has found.
func (r *run) refuted(ctx context.Context, m *model.Model, found finding, p plan.Plan, x []float64) finding {
	trouble := "called a solution optimal that is not"
	if found.Point == nil {
		trouble = "called a feasible model infeasible"
	}
	evidence := nothingKnown(p).Answer
	evidence.Point = x
	return r.combine(m, r.verify(ctx, m, p, evidence), found.rejected(trouble))
}

// auditMargin is how far below a solver's bound a solution must lie to refute it.
func (r *run) auditMargin(m *model.Model, found finding) float64 {
	gap := max(r.judge().Allowed(found.cost), tol.Precision*math.Abs(found.cost))
	return min(10*r.judge().Slack(found.cost), gap+r.judge().Slack(0)) + magnitude.CostRounding(m, found.Point)
}

// confirmUnbounded settles another solver's verdict of unbounded, which comes
// without a ray and may also mean infeasible.
func (r *run) confirmUnbounded(ctx context.Context, m *model.Model, found finding) finding {
	answer, err := r.searchQuietly(ctx, m)
	if err != nil || answer.Status == lp.Optimal || answer.Status == lp.Failed {
		return found.rejected("called the model unbounded, which could not be confirmed")
	}
	answer.Point = nil
	return finding{Answer: answer, Plan: found.Plan, cost: math.Inf(1)}
}
