package solve

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/goal"
	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/search"
	"github.com/owac/owac/model"
)

// leximin settles the other outcomes of o, whose worst is optimal at the ladder's point.
func (l *ladder) leximin(ctx context.Context, o model.Objective) (lp.Status, error) {
	hasTerms := func(row model.Row) bool { return len(row.Terms) > 0 }
	if slices.ContainsFunc(l.held.Columns, isOpenInteger) || slices.ContainsFunc(l.held.Rows, hasTerms) {
		return l.leximinByTails(ctx, o)
	}
	point, status := goal.Saturate(ctx, l.held, search.NewEngine)
	x, worst := l.accepted(point), l.held.Objective.Cost(l.point)
	if x == nil || l.held.Objective.Cost(x) > worst+l.slack(worst) {
		return l.leximinByTails(ctx, o)
	}
	if l.point = x; status != lp.Optimal {
		return l.leximinByTails(ctx, o) // it stops at once if time is up, and finds the ray if there is one
	}
	l.held = goal.HoldEach(l.held, x, costRounding(l.held, x))
	return lp.Optimal, nil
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
		l.hold(ctx)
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
	level := losses[len(losses)-1-place] - tol.SameOutcome*sizeAt(o.Expression, x)
	better, _ := slices.BinarySearch(losses, level)
	return len(losses) - better
}
