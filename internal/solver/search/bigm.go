package search

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// isOverscaled reports whether a solution is tiny in the units that scaling chose,
// as when it took loose limits for the sizes of the values. What the proofs then
// counted as noise may be a real part of the cost.
func isOverscaled(p *scaled.Problem, best tree.Solution) bool {
	if !slices.ContainsFunc(p.Scale, func(scale float64) bool { return scale > 1 }) {
		return false
	}
	size := math.Abs(best.Cost-p.Offset) / p.Unit
	for j, value := range best.X {
		size = max(size, math.Abs(p.Cost[j]*value))
	}
	return size < tol.Overscaled && slices.ContainsFunc(p.Cost, func(cost float64) bool { return cost != 0 })
}

// bigMRows returns the rows in which an integer column has a big M.
func bigMRows(m *model.Model) (rows []*model.Row) {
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
			rows = append(rows, row)
		}
	}
	return rows
}

// HasBigM reports whether LPs that are derived from m, also by cuts, need WithSafeBounds.
func HasBigM(m *model.Model) bool { return len(bigMRows(m)) > 0 }

// SolutionTest returns a function that reports whether a point is a solution of m.
// It is the model's own check, but forgives less beside a big M.
func SolutionTest(m *model.Model) func(x []float64) bool {
	bigMs := bigMRows(m)
	return func(x []float64) bool {
		return len(m.Check(x, tol.Precision)) == 0 && !anyLeaks(m, bigMs, x, true)
	}
}

func anyLeaks(m *model.Model, rows []*model.Row, x []float64, final bool) bool {
	return slices.ContainsFunc(rows, func(row *model.Row) bool { return leaks(m, row, x, final) })
}

// leaks reports whether x misses the row by an amount that the model's check takes
// for the rounding of a big M. Whole terms have none, so they are summed apart.
// If a rejection is final, the rounding of the side must still be forgiven.
func leaks(m *model.Model, row *model.Row, x []float64, final bool) bool {
	_, largest := lp.SizeRange(row.Coefs)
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

// SafeEngine returns the factory for an LP over the rows of p, with safe bounds if they have a big M.
func SafeEngine(factory lp.Factory, p *scaled.Problem) lp.Factory {
	if !HasBigM(p.Model) {
		return factory
	}
	return WithSafeBounds(factory, p)
}

// WithSafeBounds makes engines whose bounds allow for what big Ms magnify: the
// rounding of a proof, and the reduced costs that it takes for 0.
func WithSafeBounds(factory lp.Factory, problem *scaled.Problem) lp.Factory {
	reach := reachOf(problem)
	return func(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
		engine, err := factory(ctx, p)
		if err != nil {
			return nil, err
		}
		return safeBounds{engine, p, reach, make([]float64, len(p.Cost))}, nil
	}
}

// reachOf returns how far one step of an integer column lets another column of
// its row move at most, in the scaled problem.
func reachOf(p *scaled.Problem) (reach float64) {
	for _, row := range p.Rows[:p.ModelRows] {
		largest := 0.0
		for at, col := range row.Cols {
			if p.Integer[col] {
				largest = max(largest, math.Abs(row.Coefs[at]))
			}
		}
		for at, col := range row.Cols {
			if row.Coefs[at] != 0 {
				reach = max(reach, min(largest/math.Abs(row.Coefs[at]), p.Upper[col]-p.Lower[col]))
			}
		}
	}
	return reach
}

type safeBounds struct {
	lp.Engine
	problem *lp.Problem
	reach   float64
	sizes   []float64 // of the terms of each reduced cost
}

// Solve goes on past the cutoff if only the engine's own bound has reached it.
func (e safeBounds) Solve(cutoff float64, iterations int) lp.Status {
	status := e.Engine.Solve(cutoff, iterations)
	if status != lp.CutOff {
		return status
	}
	if bound, _ := e.Bound(); bound >= cutoff {
		return status
	}
	return e.Engine.Solve(math.Inf(1), iterations)
}

func (e safeBounds) Bound() (float64, []float64) {
	bound, reduced := e.Engine.Bound()
	clear(e.sizes)
	for _, m := range e.Duals() {
		bound -= tol.Resolution * math.Abs(m.Value*m.Side())
		for at, col := range m.Row.Cols {
			e.sizes[col] += math.Abs(m.Value * m.Row.Coefs[at])
		}
	}
	for j, size := range e.sizes {
		cost, limit := math.Abs(reduced[j]), e.problem.Lower[j]
		if reduced[j] < 0 {
			limit = e.problem.Upper[j]
		}
		// What is left of terms that cancel is only rounding.
		if math.Abs(limit) > tol.HugeBound && tol.Roundoff*size < cost && cost <= tol.DualNoise {
			bound -= cost * e.reach
		}
	}
	return bound, reduced
}
