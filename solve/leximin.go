package solve

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// leximin settles the other outcomes of o, whose worst is optimal at the ladder's
// point. An outcome that is on the worst level in every solution cannot affect the
// ranking, so for as long as there are such, they go and the worst of the rest is
// minimised. That takes only linear rows.
func (l *ladder) leximin(ctx context.Context, o model.Objective) (lp.Status, error) {
	rest := goal.Worst(o, 1)
	for !isLinearProgram(l.held) {
		unheld := l.held
		l.hold(ctx)
		if l.fixIfUnique(ctx, unheld); isLinearProgram(l.held) {
			break
		}
		stuck := l.stuckAtWorst(ctx, rest)
		if len(stuck) == 0 {
			return l.leximinByTails(ctx, rest)
		} else if len(stuck) == len(rest.Terms[0].Outcomes) {
			return lp.Optimal, nil
		}
		rest = goal.Worst(rest, 1, stuck...)
		if found, err := l.step(ctx, rest, 1); err != nil || found.Status != lp.Optimal {
			return found.Status, err
		}
	}
	return l.saturate(ctx, rest)
}

func isLinearProgram(m *model.Model) bool {
	return !slices.ContainsFunc(m.Columns, isOpenInteger) && !slices.ContainsFunc(m.Rows, func(row model.Row) bool { return len(row.Terms) > 0 })
}

// fixIfUnique fixes the binary columns if the held model allows them no other
// values, which soon happens and leaves the later steps nothing to search. Unheld
// is that model before its last objective was held.
func (l *ladder) fixIfUnique(ctx context.Context, unheld *model.Model) {
	if l.isUnique(ctx, unheld) {
		l.held = withIntegersAt(l.held, l.point)
	}
}

func (l *ladder) isUnique(ctx context.Context, unheld *model.Model) bool {
	if unheld.Graphs() != nil && l.first.ownSearch() && allConvex(unheld) {
		return l.hasNoRival(ctx, unheld)
	}
	others := goal.Excluding(l.held, l.point)
	if others == nil {
		return false
	}
	side := l.aside(others, nil)
	side.request.Gap = 1 // any solution will do
	found, err := side.optimize(ctx, others)
	return err == nil && found.Status == lp.Infeasible
}

// hasNoRival reports whether all other values of the binary columns cost clearly more
// than the ladder's point. Arcs are priced against a cost to beat, and not against rows.
func (l *ladder) hasNoRival(ctx context.Context, m *model.Model) bool {
	others := goal.Excluding(m, l.point)
	if others == nil {
		return false
	}
	others = others.WithObjective(m.Objective)
	side, cost := l.aside(others, l.point), m.Objective.Cost(l.point)
	o, margin := side.searchOptions(), l.slack(cost)+magnitude.CostRounding(m, l.point)
	o.Gap, o.Start, o.Known = 0, nil, new(cost+2*margin)
	answer, err := side.attempt(ctx, others, choose(plan{method: cuts}, others), o)
	return err == nil && answer.Status == lp.Optimal && answer.Bound > cost+margin
}

// stuckAtWorst returns outcomes of o's term that no solution of the held model
// takes below the worst level. It stops at the first that some solution does.
func (l *ladder) stuckAtWorst(ctx context.Context, o model.Objective) (stuck []int) {
	term := o.Terms[0]
	losses := term.Losses(l.point)
	level := slices.Max(losses) - tol.SameOutcome*magnitude.At(o.Expression, l.point)
	for k, loss := range losses {
		if loss < level {
			continue
		}
		alone := model.Objective{Name: o.Name, Expression: model.Expression{Linear: term.Outcomes[k]}, Maximize: term.SmallestIsWorst}
		if found, err := l.solveFrom(ctx, l.held.WithObjective(alone), l.point, 0); err != nil || found.Status != lp.Optimal || found.Bound < level {
			break
		}
		stuck = append(stuck, k)
	}
	return stuck
}

// saturate settles the outcomes of o where the held model is an LP.
func (l *ladder) saturate(ctx context.Context, o model.Objective) (lp.Status, error) {
	if !slices.ContainsFunc(l.held.Columns, isContinuous) {
		return lp.Optimal, nil
	}
	point, status := goal.Saturate(ctx, l.held, search.NewEngine)
	x, worst := l.accepted(point), l.held.Objective.Cost(l.point)
	if x == nil || l.held.Objective.Cost(x) > worst+l.slack(worst) {
		return l.leximinByTails(ctx, o)
	}
	// A point that is no better has only the rounding of these steps to add.
	if improves(o, x, l.point) {
		l.point = x
	}
	if status != lp.Optimal {
		return l.leximinByTails(ctx, o) // it stops at once if time is up, and finds the ray if there is one
	}
	l.held = goal.HoldEach(l.held, l.point)
	l.admitPoint(ctx)
	return lp.Optimal, nil
}

// improves reports whether some outcome of o's term is better at x than at y, by more than its rounding.
func improves(o model.Objective, x, y []float64) bool {
	term := o.Terms[0]
	return slices.ContainsFunc(term.Outcomes, func(outcome model.Linear) bool {
		gain := term.Sign() * (outcome.At(y) - outcome.At(x))
		return gain > tol.Slip*magnitude.At(model.Expression{Linear: outcome}, y)
	})
}

// leximinByTails minimises the sum of the two worst outcomes, then of the three
// worst, and so on, which needs no convexity. Equal outcomes take two solves
// together: one proves their level, and one that there must be so many on it.
func (l *ladder) leximinByTails(ctx context.Context, o model.Objective) (lp.Status, error) {
	all := goal.Worst(o, 1)
	minimize := func(count int) (lp.Status, error) {
		found, err := l.step(ctx, goal.Worst(o, count), 1/float64(count))
		return found.Status, err
	}
	for settled := 0; settled < len(all.Terms[0].Outcomes); {
		if settled > 0 {
			if status, err := minimize(settled + 1); err != nil || status != lp.Optimal {
				return status, err
			}
		}
		unheld := l.held
		if l.hold(ctx); settled > 0 {
			l.fixIfUnique(ctx, unheld)
		}
		if !slices.ContainsFunc(l.held.Columns, func(c model.Column) bool { return c.Lower < c.Upper }) {
			break
		}
		end := levelEnd(all, l.point, settled)
		for proved := false; !proved && end > settled+1; {
			if status, err := minimize(end); err != nil || status != lp.Optimal {
				return status, err
			}
			shorter := levelEnd(all, l.point, settled)
			proved, end = shorter >= end, min(end, shorter)
		}
		settled = end
	}
	return lp.Optimal, nil
}

// levelEnd counts the outcomes of o's term that are, at x, at least as bad as
// the one in the given place, where the worst has place 0.
func levelEnd(o model.Objective, x []float64, place int) int {
	losses := o.Terms[0].Losses(x)
	slices.Sort(losses)
	level := losses[len(losses)-1-place] - tol.SameOutcome*magnitude.At(o.Expression, x)
	better, _ := slices.BinarySearch(losses, level)
	return len(losses) - better
}
