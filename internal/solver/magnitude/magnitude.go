// Package magnitude measures the sums behind a value, to which its rounding is proportional.
package magnitude

import (
	"iter"
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// Parts yields the linear part of e and each of its outcomes, with their factors.
func Parts(e model.Expression) iter.Seq2[float64, model.Linear] {
	return func(yield func(float64, model.Linear) bool) {
		if !yield(1, e.Linear) {
			return
		}
		for _, term := range e.Terms {
			for _, outcome := range term.Outcomes {
				if !yield(term.Factor, outcome) {
					return
				}
			}
		}
	}
}

// At returns the largest of the sums that make up e at x, were nothing in them to cancel.
func At(e model.Expression, x []float64) (size float64) {
	for factor, l := range Parts(e) {
		sum := math.Abs(l.Constant)
		for i, col := range l.Cols {
			sum += math.Abs(l.Coefs[i] * x[col])
		}
		size = max(size, math.Abs(factor)*sum)
	}
	return size
}

// CostRounding returns how far rounding may have moved the cost of x. A value that
// is whole by declaration or lies on a bound is exact. Any other is determined by a
// row, and has the rounding of that row's sum.
func CostRounding(m *model.Model, x []float64) float64 {
	behind := make([]float64, len(x)) // the least such sum, in the column's units
	for i := range m.Rows {
		row := &m.Rows[i]
		size, value := At(row.Expression, x), row.At(x)
		if size == 0 || min(value-row.Lower, row.Upper-value) > tol.Precision*size {
			continue
		}
		size += row.Rounding / tol.Roundoff
		for k, col := range row.Cols {
			if isExact(m.Columns[col], x[col]) {
				continue
			}
			own := size / math.Abs(row.Coefs[k])
			if behind[col] == 0 || own < behind[col] {
				behind[col] = own
			}
		}
	}
	for j, value := range x {
		behind[j] = max(behind[j], math.Abs(value))
	}
	return tol.Roundoff * At(m.Objective.Expression, behind)
}

func isExact(column model.Column, value float64) bool {
	return column.Integer || value == column.Lower || value == column.Upper
}
