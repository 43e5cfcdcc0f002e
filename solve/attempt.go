package solve

import (
	"context"
	"strings"

	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

func (r *run) searchOptions() search.Options {
	return search.Options{Request: r.request, TreeMemory: r.limits.Of(limits.TreeMemory), Ledger: r.ledger}
}

// attempt runs one plan, with the objective at the run's scale. The answer is
// in the units of m, but may have more columns, and is still to be verified.
func (r *run) attempt(ctx context.Context, m *model.Model, p plan.Plan, o search.Options) (search.Answer, error) {
	answer, _, err := r.attemptWithRivals(ctx, m, p, o)
	return answer, err
}

// attemptWithRivals is attempt, and also returns the plan that gave the answer.
func (r *run) attemptWithRivals(ctx context.Context, m *model.Model, p plan.Plan, o search.Options) (search.Answer, plan.Plan, error) {
	if ctx.Err() != nil {
		return nothingKnown(p).Answer, p, nil
	}
	scale := r.scale
	if o.Known != nil {
		o.Known = new(scale * *o.Known)
	}
	if monitor := o.Monitor; monitor != nil {
		o.Monitor = func(progress tree.Progress) tree.Solution {
			progress.Best.Cost /= scale
			progress.Bound /= scale
			return monitor(progress)
		}
	}
	if scale != 1 {
		m = verify.Scaled(m, scale)
		p = p.For(m)
	}
	answer, p, err := r.wish.Solve(ctx, m, p, o)
	if err != nil && ctx.Err() != nil {
		return nothingKnown(p).Answer, p, nil
	}
	answer.Bound /= scale
	return answer, p, err
}

// choose returns the plan for m without a word. Where the method asked for does
// not apply, the plan only serves to name a result.
func choose(wish plan.Request, m *model.Model) plan.Plan {
	wish.Log = nil
	p, _ := wish.Choose(m)
	return p
}

// searchQuietly runs our own search, outside the run's progress and history.
func (r *run) searchQuietly(ctx context.Context, m *model.Model) (search.Answer, error) {
	return r.attempt(ctx, m, choose(plan.Request{}, m), r.searchOptions())
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
