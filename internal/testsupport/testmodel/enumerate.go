package testmodel

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// Enumerate tries every point of a model whose columns are bounded integers.
// It returns the optimum and a point that reaches it, or a nil point if none is feasible.
func Enumerate(m *model.Model) (optimum float64, best []float64) {
	x := make([]float64, len(m.Columns))
	var try func(col int)
	try = func(col int) {
		if col < len(x) {
			for x[col] = m.Columns[col].Lower; x[col] <= m.Columns[col].Upper; x[col]++ {
				try(col + 1)
			}
			return
		}
		for i := range m.Rows {
			row := &m.Rows[i]
			if value := row.At(x); value < row.Lower-1e-9 || value > row.Upper+1e-9 {
				return
			}
		}
		if value := m.Objective.At(x); best == nil || m.Objective.Sign()*(value-optimum) < 0 {
			optimum, best = value, slices.Clone(x)
		}
	}
	try(0)
	return optimum, best
}

// Near reports whether two optima agree as far as the default gap promises.
func Near(a, b float64) bool {
	return math.Abs(a-b) <= 2e-6*max(1, math.Abs(a), math.Abs(b))
}
