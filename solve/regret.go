package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/model"
)

var errNoLeast = errors.New("regret needs the least value of each outcome, but the constraints have no solution; solving the model names those in conflict")

// SettleRegret returns m with each outcome of a regret lowered by the least that
// the constraints allow for it, or m itself if it has no regret. Constraints that
// hold a regret are left out in that. Every least value is proved whatever o.Gap
// is, and one that is unbounded or cannot be proved is an error.
func SettleRegret(ctx context.Context, m *model.Model, o Options) (*model.Model, error) {
	r, err := newRun(o)
	if err != nil {
		return nil, err
	}
	ctx, cancel := r.withTimeLimit(ctx)
	defer cancel()
	return r.settleRegret(ctx, m)
}

func (r *run) settleRegret(ctx context.Context, m *model.Model) (*model.Model, error) {
	if !inspect.HasRegret(m) {
		return m, nil
	}
	free := withoutRegret(m)
	lowered := map[*model.Linear][]model.Linear{} // by the first outcome, as the uses of a let share theirs
	var err error
	settle := func(terms []*model.Term) []*model.Term {
		terms = slices.Clone(terms)
		for i, t := range terms {
			if !t.Regret || err != nil {
				continue
			}
			key := &t.Outcomes[0]
			if lowered[key] == nil {
				lowered[key], err = r.regrets(ctx, free, t)
			}
			terms[i] = new(*t)
			terms[i].Outcomes, terms[i].Regret, terms[i].Nonnegative = lowered[key], false, true
		}
		return terms
	}
	settled := *m
	settled.Rows, settled.Later = slices.Clone(m.Rows), slices.Clone(m.Later)
	settled.Objective.Terms = settle(m.Objective.Terms)
	for i := range settled.Later {
		settled.Later[i].Terms = settle(m.Later[i].Terms)
	}
	for i := range settled.Rows {
		settled.Rows[i].Terms = settle(m.Rows[i].Terms)
		if rule := m.Rows[i].If; rule != nil && len(rule.Then.Terms) > 0 {
			settled.Rows[i].If = new(*rule)
			settled.Rows[i].If.Then.Terms = settle(rule.Then.Terms)
		}
	}
	settled.Shown = slices.Clone(m.Shown)
	for i := range settled.Shown {
		members := slices.Clone(m.Shown[i].Members)
		for j := range members {
			members[j].Terms = settle(members[j].Terms)
		}
		settled.Shown[i].Members = members
	}
	if err != nil {
		return nil, err
	}
	return &settled, nil
}

// withoutRegret returns the constraints of m that hold no regret, with an objective of 0.
func withoutRegret(m *model.Model) *model.Model {
	free := m.WithObjective(model.Objective{Name: m.Objective.Name})
	free.Aggregation, free.Shown = model.Aggregation{}, nil
	free.Rows = slices.DeleteFunc(slices.Clone(m.Rows), func(row model.Row) bool {
		return slices.ContainsFunc(row.Terms, func(t *model.Term) bool { return t.Regret })
	})
	return free
}

// regrets returns the outcomes of t, each less its least value over free. The solves
// share nothing, and the fault reported is that of the first outcome that has one.
func (r *run) regrets(ctx context.Context, free *model.Model, t *model.Term) ([]model.Linear, error) {
	outcomes, faults := slices.Clone(t.Outcomes), make([]error, len(t.Outcomes))
	var failed atomic.Bool
	var group errgroup.Group
	group.SetLimit(r.request.Threads)
	for k := 0; k < len(outcomes) && !failed.Load(); k++ {
		group.Go(func() error {
			outcomes[k].Constant = 0 // it cancels
			least, err := r.least(ctx, free, t, k, outcomes[k])
			if outcomes[k].Constant, faults[k] = 0-least, err; err != nil {
				failed.Store(true)
			}
			return nil
		})
	}
	_ = group.Wait() // the faults are kept in order
	return outcomes, cmp.Or(faults...)
}

func (r *run) least(ctx context.Context, free *model.Model, t *model.Term, k int, outcome model.Linear) (float64, error) {
	m := free.WithObjective(model.Objective{Name: free.Objective.Name, Expression: model.Expression{Linear: outcome}})
	side := r.aside(m, nil)
	side.request.Gap, side.request.Threads = 0, max(1, r.request.Threads/len(t.Outcomes))
	found, err := side.optimize(ctx, m)
	fault := func(why string, notes ...string) error {
		name := model.Name{Family: t.Scenarios, Member: k}
		return dsl.Diagnostics{{Code: "regret", Range: t.Scenarios.Range, Message: fmt.Sprintf("the outcome %s has no regret, as %s", name, why), Notes: notes}}
	}
	switch {
	case err != nil || found.Status == lp.Optimal:
		return found.cost, err
	case found.Status == lp.Infeasible:
		return 0, errNoLeast
	case found.Status == lp.Unbounded:
		return 0, fault("it can fall without limit", "bound its variables; for a gain, write `regret(-gain)`")
	case ctx.Err() != nil:
		return 0, ctx.Err()
	}
	return 0, fault("its least value could not be proved")
}

// solveRegret solves m after its regret, and explains a run that ends before that.
func (r *run) solveRegret(ctx context.Context, m *model.Model) (*Result, error) {
	settled, err := r.settleRegret(ctx, m)
	found := nothingKnown(choose(r.wish, firstStep(m)))
	switch {
	case errors.Is(err, errNoLeast):
		found.Status = lp.Infeasible
		free := withoutRegret(m)
		result := r.conclude(ctx, free, found)
		result.describeObjectives(m, nil)
		return result, nil
	case err != nil && ctx.Err() != nil:
		r.note("The least value of each outcome was not yet known, so no regret could be measured.")
		if r.options.Start != nil {
			r.note("The start was not used, as it has no value until then.")
		}
		return r.conclude(ctx, m, found), nil
	case err != nil:
		return nil, err
	}
	return r.solve(ctx, settled)
}
