package priority

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/goal/inspect"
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
func (s *sequence) leximin(ctx context.Context, o model.Objective) (lp.Status, error) {
	rest := goal.Worst(o, 1)
	for !isLinearProgram(s.held) {
		unheld := s.held
		s.hold(ctx)
		s.fixIfUnique(ctx, unheld)
		if isLinearProgram(s.held) {
			break
		}
		stuck := s.stuckAtWorst(ctx, rest)
		if len(stuck) == 0 {
			return s.leximinByTails(ctx, rest)
		}
		if len(stuck) == len(rest.Terms[0].Outcomes) {
			return lp.Optimal, nil
		}
		rest = goal.Worst(rest, 1, stuck...)
		if found, err := s.step(ctx, rest, 1); err != nil || found.Status != lp.Optimal {
			return found.Status, err
		}
	}
	return s.saturate(ctx, rest)
}

func isLinearProgram(m *model.Model) bool {
	hasTerms := func(row model.Row) bool { return len(row.Terms) > 0 }
	return !slices.ContainsFunc(m.Columns, inspect.IsOpenInteger) && !slices.ContainsFunc(m.Rows, hasTerms)
}

// fixIfUnique fixes the binary columns if the held model allows them no other
// values, which soon happens and leaves the later steps nothing to search. Unheld
// is that model before its last objective was held.
func (s *sequence) fixIfUnique(ctx context.Context, unheld *model.Model) {
	if s.isUnique(ctx, unheld) {
		s.held = goal.WithIntegersAt(s.held, s.point)
	}
}

func (s *sequence) isUnique(ctx context.Context, unheld *model.Model) bool {
	if unheld.Graphs() != nil && s.first.OwnSearch && inspect.AllConvex(unheld) {
		return s.hasNoRival(ctx, unheld)
	}
	others := goal.Excluding(s.held, s.point)
	if others == nil {
		return false
	}
	found, err := s.Solver.Solve(ctx, others, nil, 1) // any solution will do
	return err == nil && found.Status == lp.Infeasible
}

// hasNoRival reports whether all other values of the binary columns cost clearly more
// than the point so far. Arcs are priced against a cost to beat, and not against rows.
func (s *sequence) hasNoRival(ctx context.Context, m *model.Model) bool {
	others := goal.Excluding(m, s.point)
	if others == nil {
		return false
	}
	others = others.WithObjective(m.Objective)
	cost := m.Objective.Cost(s.point)
	margin := s.Judge.Slack(cost) + magnitude.CostRounding(m, s.point)
	answer := s.Solver.Search(ctx, others, Request{Method: General, Sample: s.point, Known: new(cost + 2*margin)})
	return answer.Status == lp.Optimal && answer.Bound > cost+margin
}

// stuckAtWorst returns outcomes of o's term that no solution of the held model
// takes below the worst level. It stops at the first that some solution does.
func (s *sequence) stuckAtWorst(ctx context.Context, o model.Objective) (stuck []int) {
	term := o.Terms[0]
	losses := term.Losses(s.point)
	level := slices.Max(losses) - tol.SameOutcome*magnitude.At(o.Expression, s.point)
	for k, loss := range losses {
		if loss < level {
			continue
		}
		alone := model.Objective{Name: o.Name, Maximize: term.SmallestIsWorst}
		alone.Linear = term.Outcomes[k]
		found, err := s.Solver.Solve(ctx, s.held.WithObjective(alone), s.point, 0)
		if err != nil || found.Status != lp.Optimal || found.Bound < level {
			break
		}
		stuck = append(stuck, k)
	}
	return stuck
}

// saturate settles the outcomes of o where the held model is an LP.
func (s *sequence) saturate(ctx context.Context, o model.Objective) (lp.Status, error) {
	if !slices.ContainsFunc(s.held.Columns, inspect.IsContinuous) {
		return lp.Optimal, nil
	}
	point, status := goal.Saturate(ctx, s.held, search.NewEngine)
	x, worst := s.accepted(point), s.held.Objective.Cost(s.point)
	if x == nil || s.held.Objective.Cost(x) > worst+s.Judge.Slack(worst) {
		return s.leximinByTails(ctx, o)
	}
	// A point that is no better has only the rounding of these steps to add.
	if improves(o, x, s.point) {
		s.point = x
	}
	if status != lp.Optimal {
		return s.leximinByTails(ctx, o) // it stops at once if time is up, and finds the ray if there is one
	}
	s.held = goal.HoldEach(s.held, s.point)
	s.admitPoint(ctx)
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
func (s *sequence) leximinByTails(ctx context.Context, o model.Objective) (lp.Status, error) {
	all := goal.Worst(o, 1)
	minimize := func(count int) (lp.Status, error) {
		found, err := s.step(ctx, goal.Worst(o, count), 1/float64(count))
		return found.Status, err
	}
	for settled := 0; settled < len(all.Terms[0].Outcomes); {
		if settled > 0 {
			if status, err := minimize(settled + 1); err != nil || status != lp.Optimal {
				return status, err
			}
		}
		unheld := s.held
		s.hold(ctx)
		if settled > 0 {
			s.fixIfUnique(ctx, unheld)
		}
		if !slices.ContainsFunc(s.held.Columns, func(c model.Column) bool { return c.Lower < c.Upper }) {
			break
		}
		end := levelEnd(all, s.point, settled)
		for proved := false; !proved && end > settled+1; {
			if status, err := minimize(end); err != nil || status != lp.Optimal {
				return status, err
			}
			shorter := levelEnd(all, s.point, settled)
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
