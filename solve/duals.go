package solve

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/piecewise"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// addDuals gives each constraint that is shown its dual, for the first objective.
// Whatever solver found the point, they come from our own LP of the model as
// written, and are given only if they prove the point's cost.
func (r *run) addDuals(ctx context.Context, m *model.Model, result *Result) {
	x := result.Point
	if x == nil || !slices.ContainsFunc(m.Shown, func(s model.Shown) bool { return len(s.Rows) > 0 }) {
		return
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	tangent, pieceHeld := piecewise.At(m, x)
	held := convexAt(tangent, x)
	at := finding{cost: m.Objective.Cost(x)}
	at.Point = x
	judge := *r
	judge.scale = max(scaleOfCoefficients(m), scaleAt(m, x, at.cost))
	duals := search.Duals(ctx, scaled(held, judge.scale), x, func(bound float64) bool {
		at.Bound = bound / judge.scale
		return judge.proved(m, at)
	})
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
	for i := range duals {
		duals[i] /= judge.scale
	}
	duals = withoutTraces(held, duals)
	for _, shown := range m.Shown {
		for i, row := range shown.Rows {
			dual := m.Objective.Sign() * row.Shift * duals[row.Row]
			value := &result.Shown[shown.Family.Name][i]
			slack, size := *cmp.Or(value.Slack, new(0.0)), magnitude.At(tangent.Rows[row.Row].Expression, x)
			if slack > tol.Check*max(1, size) && math.Abs(dual)*slack <= judge.slack(at.cost) {
				dual = 0 // what a row with room to spare has is the LP's noise
			} else if dual != 0 && slack > 0 && slack <= tol.Cancelled*size {
				value.Slack = new(0.0) // and so is the room in a row that has a price
			}
			value.Dual = finite(tol.Shortest(dual, tol.Roundoff*math.Abs(dual)))
		}
	}
	if r.noteWhatDualsHold(m); pieceHeld {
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
	if slices.ContainsFunc(m.Columns, func(c model.Column) bool { return isOpenInteger(c) && !c.Name.IsHelper() }) {
		r.note("The duals hold with the integer variables kept at their values.")
	}
	if slices.ContainsFunc(m.Terms(), isRegret) {
		r.note("The duals hold with the least values that a regret is measured from kept as they are.")
	}
	if !allConvex(m) {
		r.note("The duals hold as long as the nonconvex weights, such as a quantile, ignore the same outcomes.")
	}
}

// withoutTraces returns the duals with 0 for each that is only rounding: in the
// reduced cost of every column that can move, it vanishes beside the other parts.
func withoutTraces(m *model.Model, duals []float64) []float64 {
	largest, leastCost := make([]float64, len(m.Columns)), math.Inf(1)
	for col, size := range entries(m.Objective.Expression, 1) {
		largest[col], leastCost = max(largest[col], size), min(leastCost, size)
	}
	for i := range m.Rows {
		for col, size := range entries(m.Rows[i].Expression, duals[i]) {
			largest[col] = max(largest[col], size)
		}
	}
	kept := make([]float64, len(duals))
	for i := range m.Rows {
		for col, size := range entries(m.Rows[i].Expression, duals[i]) {
			// The least cost is the measure for a column that has nothing but traces.
			if m.Columns[col].Lower < m.Columns[col].Upper && size > tol.Roundoff*max(largest[col], leastCost) {
				kept[i] = duals[i]
			}
		}
	}
	return kept
}

// entries yields the columns of e with the sizes, other than 0, of their coefficients times a factor.
func entries(e model.Expression, factor float64) iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for own, l := range magnitude.Parts(e) {
			for i, col := range l.Cols {
				if size := math.Abs(factor * own * l.Coefs[i]); size > 0 && !yield(col, size) {
					return
				}
			}
		}
	}
}
