package priority

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// hold adds the rows that keep the last objective at its value.
func (s *sequence) hold(ctx context.Context) {
	s.refine(ctx)
	s.held = goal.Hold(s.held, s.point)
	s.admitPoint(ctx)
}

// admitPoint eases the held model if the point is a solution of it only within
// tolerance. A solver would find no other, and take that for a proof that the point is optimal.
func (s *sequence) admitPoint(ctx context.Context) {
	if !slices.ContainsFunc(s.held.Columns, inspect.IsContinuous) {
		return
	}
	strict := s.held
	for share := tol.Roundoff; share < tol.Precision; share *= 30 {
		near := goal.ConvexAt(s.held.WithObjective(model.Objective{Name: s.held.Objective.Name}), s.point)
		if s.Solver.Search(ctx, near, Request{}).Status != lp.Infeasible {
			return
		}
		s.held = goal.Ease(strict, s.point, share)
	}
}

// refine solves anew for the continuous values that another solver gave. They have
// few digits, and a cost that is a little too good could not be held.
func (s *sequence) refine(ctx context.Context) {
	if s.first.OwnSearch || !slices.ContainsFunc(s.held.Columns, inspect.IsContinuous) {
		return
	}
	fixed := goal.WithIntegersAt(s.held, s.point)
	answer := s.Solver.Search(ctx, fixed, Request{Sample: s.point, Gap: s.Judge.Gap})
	x := s.accepted(answer.Point)
	if answer.Status != lp.Optimal || x == nil {
		return
	}
	if cost := fixed.Objective.Cost(x); cost <= fixed.Objective.Cost(s.point)+s.Judge.Slack(cost) {
		s.point = x
	}
}

// accepted returns the model's own part of a point, or nil if it breaks a row.
func (s *sequence) accepted(point []float64) []float64 {
	if point == nil {
		return nil
	}
	x := verify.ExactPoint(s.held, point)
	if !verify.IsSolution(s.held, x) {
		return nil
	}
	x = s.held.Complete(verify.Clean(s.held, x, 0))
	if !verify.IsSolution(s.model, x) {
		return nil
	}
	return x
}
