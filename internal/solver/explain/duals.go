package explain

import (
	"context"
	"iter"
	"math"

	"github.com/owac/owac/internal/reformulate/piecewise"
	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// Duals holds the rise of a model's first cost for each unit added to the sides of each row.
type Duals struct {
	// PieceHeld is set if some maximum that is not convex was kept to its piece.
	PieceHeld bool

	rows      []float64
	tangent   *model.Model
	point     []float64
	costSlack float64
}

// FindDuals returns those at x. Whatever solver found the point, they come from our
// own LP of the model as written, and are nil unless they prove its cost within the gap.
func FindDuals(ctx context.Context, m *model.Model, x []float64, gap float64) *Duals {
	tangent, pieceHeld := piecewise.At(m, x)
	held, cost := goal.ConvexAt(tangent, x), m.Objective.Cost(x)
	judge := verify.Judge{Gap: gap, Scale: max(verify.ScaleOfCoefficients(m), verify.ScaleAt(m, x, cost))}
	proves := func(bound float64) bool { return judge.Proves(m, x, bound/judge.Scale) }
	rows := search.Duals(ctx, verify.Scaled(held, judge.Scale), x, proves)
	if rows == nil {
		return nil
	}
	for i := range rows {
		rows[i] /= judge.Scale
	}
	rows = withoutTraces(held, rows)
	return &Duals{PieceHeld: pieceHeld, rows: rows, tangent: tangent, point: x, costSlack: judge.Slack(cost)}
}

// Of returns the dual of a row that has the given slack, and that slack. Only one
// of the two can be other than 0, so the one that is the LP's noise is dropped.
func (d *Duals) Of(row int, slack float64) (float64, float64) {
	dual, size := d.rows[row], magnitude.At(d.tangent.Rows[row].Expression, d.point)
	switch {
	case slack > tol.Check*max(1, size) && math.Abs(dual)*slack <= d.costSlack:
		return 0, slack
	case dual != 0 && slack > 0 && slack <= tol.Cancelled*size:
		return dual, 0
	}
	return dual, slack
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
