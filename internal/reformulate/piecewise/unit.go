package piecewise

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// unitOf returns what counts as one unit of the modeller's continuous columns. It
// is 1 unless all that they are compared with is large, as with sums of money.
// The solver then scales them down, and their big Ms with them.
func unitOf(m *model.Model, maxima []*model.Maximum) float64 {
	finest := math.Inf(1)
	meet := func(amount float64) {
		if amount != 0 {
			finest = min(finest, math.Abs(amount))
		}
	}
	meetIn := func(l model.Linear, sides ...float64) {
		continuous := 0.0
		for i, col := range l.Cols {
			if !m.Columns[col].Integer {
				continuous = max(continuous, math.Abs(l.Coefs[i]))
			}
		}
		if continuous == 0 {
			return
		}
		for i, col := range l.Cols {
			if m.Columns[col].Integer {
				meet(l.Coefs[i] / continuous)
			}
		}
		for _, side := range sides {
			meet((side - l.Constant) / continuous)
		}
	}
	meetAll := func(e model.Expression, sides ...float64) {
		meetIn(e.Linear, sides...)
		for _, term := range e.Terms {
			for _, outcome := range term.Outcomes {
				meetIn(outcome, sides...)
			}
		}
	}
	for _, column := range m.Columns {
		if !column.Integer {
			meet(column.Lower)
			meet(column.Upper)
		}
	}
	for _, row := range m.Rows {
		meetAll(row.Expression, row.Lower, row.Upper)
	}
	for _, o := range m.Objectives() {
		meetAll(o.Expression, 0)
	}
	for _, c := range maxima {
		for _, piece := range c.Pieces {
			meetIn(combine(1, piece, -1, column(c.Column)), 0)
		}
	}
	if math.IsInf(finest, 1) {
		return 1
	}
	return max(1, finest/tol.FinestAmount)
}

// scaleOf returns the most that one unit of a column adds to e, and at least 1.
func (w *writer) scaleOf(e model.Expression) float64 {
	largest := 1.0
	for i, col := range e.Cols {
		size := math.Abs(e.Coefs[i])
		if !w.Columns[col].Integer {
			size *= w.unit
		}
		largest = max(largest, size)
	}
	for _, term := range e.Terms {
		for _, outcome := range term.Outcomes {
			largest = max(largest, math.Abs(term.Factor)*w.scaleOf(model.Expression{Linear: outcome}))
		}
	}
	return largest
}
