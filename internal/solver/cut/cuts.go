// Package cut holds the general families of cutting planes, a file for each.
// All use the problem's own bounds, so their cuts hold throughout the tree.
package cut

import (
	"math"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// Matrix is the rows that cuts are derived from. It is not changed once made.
type Matrix struct {
	*tree.Problem
	// own counts the columns that cuts may hold. Later ones belong to lazy constraints.
	own     int32
	columns lp.Columns
	// usable marks the model's rows that hold only such columns and are no variable bounds.
	usable []bool
	// steps holds for each row what its activity is a multiple of, or 0.
	steps        []float64
	above, below [][]variableBound
}

// variableBound bounds a continuous column by constant + coef · an integer one.
type variableBound struct {
	col            int32
	coef, constant float64
}

// NewMatrix lays out a problem whose first own columns are the model's.
func NewMatrix(p *tree.Problem, own int) *Matrix {
	rows := p.Rows[:p.ModelRows]
	m := &Matrix{
		Problem: p, own: int32(own), columns: lp.Transpose(rows, len(p.Cost)),
		usable: make([]bool, len(rows)), steps: make([]float64, len(rows)),
		above: make([][]variableBound, own), below: make([][]variableBound, own),
	}
	for i := range rows {
		if m.isOwn(&rows[i]) {
			m.usable[i], m.steps[i] = !m.noteVariableBound(&rows[i]), m.stepOf(&rows[i])
		}
	}
	return m
}

func (m *Matrix) isOwn(row *lp.Row) bool {
	for at, col := range row.Cols {
		if col >= m.own && row.Coefs[at] != 0 {
			return false
		}
	}
	return true
}

func (m *Matrix) stepOf(row *lp.Row) float64 {
	var divisor lattice.Divisor
	for at, col := range row.Cols {
		if !m.Integer[col] || m.Upper[col]-m.Lower[col] > tol.CutRange || !divisor.Add(row.Coefs[at]) {
			return 0
		}
	}
	return divisor.Step()
}

func (m *Matrix) noteVariableBound(row *lp.Row) bool {
	if len(row.Cols) != 2 || m.Integer[row.Cols[0]] == m.Integer[row.Cols[1]] || row.Rounding > tol.Primal {
		return false
	}
	continuous, integer := 0, 1
	if m.Integer[row.Cols[0]] {
		continuous, integer = 1, 0
	}
	col, coef := row.Cols[continuous], row.Coefs[continuous]
	for i, side := range [2]float64{row.Lower, row.Upper} {
		bound := variableBound{row.Cols[integer], -row.Coefs[integer] / coef, side / coef}
		switch {
		case math.IsInf(side, 0):
		case (i == 1) == (coef > 0):
			m.above[col] = append(m.above[col], bound)
		default:
			m.below[col] = append(m.below[col], bound)
		}
	}
	return true
}

// finish tidies the cut sum >= lower and hands it to add if x violates it. Size is
// that of the terms which made up lower. It empties sum.
func (m *Matrix) finish(sum *lp.Sum, lower, size float64, x []float64, add func(lp.Row)) bool {
	cut := sum.Take()
	_, largest := lp.SizeRange(cut.Coefs)
	kept, activity, norm := 0, 0.0, 0.0
	for at, col := range cut.Cols {
		coef := cut.Coefs[at]
		if math.Abs(coef)*tol.CutRange < largest {
			lower -= max(coef*m.Lower[col], coef*m.Upper[col])
			continue
		}
		cut.Cols[kept], cut.Coefs[kept] = col, coef
		kept++
		activity, norm, size = activity+coef*x[col], norm+coef*coef, size+math.Abs(coef*x[col])
	}
	lower -= 10 * tol.Roundoff * size
	if kept == 0 || !(lower-activity > tol.Efficacy*math.Sqrt(norm)) || math.Abs(lower) > tol.HugeBound*largest {
		return false
	}
	cut.Cols, cut.Coefs = cut.Cols[:kept], cut.Coefs[:kept]
	factor := 1 / lp.PowerOfTwo(largest)
	for at := range cut.Coefs {
		cut.Coefs[at] *= factor
	}
	cut.Lower, cut.Upper = lower*factor, math.Inf(1)
	add(cut)
	return true
}
