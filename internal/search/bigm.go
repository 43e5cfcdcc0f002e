package search

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/mip"
	"github.com/owac/owac/internal/mip/scaled"
	"github.com/owac/owac/model"
)

// isOverscaled reports whether a solution is tiny in the units that scaling chose,
// as when it took loose limits for the sizes of the values. What the proofs then
// counted as noise may be a real part of the cost.
func isOverscaled(p *scaled.Problem, best mip.Solution) bool {
	if !slices.ContainsFunc(p.Scale, func(scale float64) bool { return scale > 1 }) {
		return false
	}
	size := math.Abs(best.Cost-p.Offset) / p.Unit
	for j, value := range best.X {
		size = max(size, math.Abs(p.Cost[j]*value))
	}
	return size < tol.Overscaled && slices.ContainsFunc(p.Cost, func(cost float64) bool { return cost != 0 })
}

// bigMRows returns the rows in which an integer column has a big M, and the
// greatest ratio of such an M to the rest of its row, or 0.
func bigMRows(m *model.Model) (rows []*model.Row, ratio float64) {
	for i := range m.Rows {
		row, largest, smallest := &m.Rows[i], 0.0, math.Inf(1)
		if len(row.Terms) > 0 {
			smallest = 1
		}
		for at, col := range row.Cols {
			size := math.Abs(row.Coefs[at])
			if column := &m.Columns[col]; column.Integer && column.Lower < column.Upper {
				largest = max(largest, size)
			}
			if size > 0 {
				smallest = min(smallest, size)
			}
		}
		if largest >= tol.BigM*smallest {
			rows, ratio = append(rows, row), max(ratio, largest/smallest)
		}
	}
	return rows, ratio
}

// SolutionTest returns a function that reports whether a point is a solution of m.
// It is the model's own check, but forgives less beside a big M.
func SolutionTest(m *model.Model) func(x []float64) bool {
	bigMs, _ := bigMRows(m)
	return func(x []float64) bool {
		return len(m.Check(x, tol.Precision)) == 0 && !slices.ContainsFunc(bigMs, func(row *model.Row) bool { return leaks(m, row, x, true) })
	}
}

// leaks reports whether x misses the row by an amount that the model's check takes
// for the rounding of a big M. Whole terms have none, so they are summed apart.
// If a rejection is final, the rounding of the side must still be forgiven.
func leaks(m *model.Model, row *model.Row, x []float64, final bool) bool {
	_, largest := mip.SizeRange(row.Coefs)
	rest, whole, slack := row.Constant, 0.0, tol.Check*min(1, largest)
	for at, col := range row.Cols {
		switch term := row.Coefs[at] * x[col]; {
		case !m.Columns[col].Integer:
			rest, slack = rest+term, slack+tol.Precision*math.Abs(term)
		case tol.Whole(term):
			whole += term
		default:
			rest, slack = rest+term, slack+tol.Resolution*math.Abs(term)
		}
	}
	if len(row.Terms) > 0 {
		terms := model.Expression{Terms: row.Terms}
		value := terms.At(x)
		rest, slack = rest+value, slack+tol.Precision*math.Abs(value)
	}
	if final {
		slack += row.Rounding + tol.Written*math.Abs(whole)
	}
	return whole-row.Upper+rest > slack || whole-row.Lower+rest < -slack
}

// withSafeBounds makes engines whose bounds allow for what big Ms of up to the given
// size magnify: the rounding of a proof, and the reduced costs that it takes for 0.
func withSafeBounds(factory lp.Factory, bigM float64) lp.Factory {
	if bigM == 0 {
		return factory
	}
	return func(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
		engine, err := factory(ctx, p)
		if err != nil {
			return nil, err
		}
		return safeBounds{engine, p, bigM}, nil
	}
}

type safeBounds struct {
	lp.Engine
	problem *lp.Problem
	bigM    float64
}

// Solve ignores the cutoff, which the engine would compare with its own bound.
func (e safeBounds) Solve(_ float64, iterations int) lp.Status {
	return e.Engine.Solve(math.Inf(1), iterations)
}

func (e safeBounds) Bound() (float64, []float64) {
	bound, reduced := e.Engine.Bound()
	for _, m := range e.Duals() {
		bound -= tol.Resolution * math.Abs(m.Value*m.Side())
	}
	for j, cost := range reduced {
		limit := e.problem.Lower[j]
		if cost < 0 {
			limit = e.problem.Upper[j]
		}
		if math.Abs(limit) > tol.HugeBound && math.Abs(cost) <= tol.DualNoise {
			bound -= math.Abs(cost) * e.bigM
		}
	}
	return bound, reduced
}
