package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/explain"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// addDuals gives each constraint that is shown its dual, for the first objective.
func (r *run) addDuals(ctx context.Context, m *model.Model, result *Result) {
	x := result.Point
	if x == nil || !slices.ContainsFunc(m.Shown, func(s model.Shown) bool { return len(s.Rows) > 0 }) {
		return
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	duals := explain.FindDuals(ctx, m, x, r.request.Gap)
	switch {
	case duals == nil && ctx.Err() != nil:
		r.note("There are no duals, as the run was stopped before they were found.")
		return
	case duals == nil && result.Status != Optimal:
		r.note("There are no duals, as the solution's continuous values are not proved optimal.")
		return
	case duals == nil:
		r.note("There are no duals, as their LP met numerical trouble.")
		return
	}
	for _, shown := range m.Shown {
		for i, row := range shown.Rows {
			value := &result.Shown[shown.Family.Name][i]
			dual, slack := duals.Of(int(row.Row), *cmp.Or(value.Slack, new(0.0)))
			dual *= m.Objective.Sign() * row.Shift
			if value.Slack != nil {
				value.Slack = &slack
			}
			value.Dual = finite(tol.Shortest(dual, tol.Roundoff*math.Abs(dual)))
		}
	}
	r.noteWhatDualsHold(m)
	if duals.PieceHeld {
		r.note("The duals hold while each abs, max and min that is not convex keeps to the same piece.")
	}
}

func (r *run) noteWhatDualsHold(m *model.Model) {
	switch {
	case m.Objective.Leximin():
		r.note("The duals are those of the worst outcome of %s alone.", nameOf(m.Objective.Name))
	case len(m.Later) > 0:
		r.note("The duals are those of %s, the first objective.", nameOf(m.Objective.Name))
	}
	if slices.ContainsFunc(m.Columns, func(c model.Column) bool { return inspect.IsOpenInteger(c) && !c.Name.IsHelper() }) {
		r.note("The duals hold with the integer variables kept at their values.")
	}
	if slices.ContainsFunc(m.Terms(), isRegret) {
		r.note("The duals hold with the least values that a regret is measured from kept as they are.")
	}
	if !inspect.AllConvex(m) {
		r.note("The duals hold as long as the nonconvex weights, such as a quantile, ignore the same outcomes.")
	}
}
