package piecewise

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// mostPaired is the most pieces that are compared two by two. Pieces that share
// columns lie far closer than their own bounds say.
const mostPaired = 32

// IsAbs reports whether the maximum is the absolute value of its first piece.
func IsAbs(c *model.Maximum) bool {
	a, b := c.Pieces[0], c.Pieces[len(c.Pieces)-1]
	return len(c.Pieces) == 2 && a.Constant == -b.Constant && slices.Equal(a.Cols, b.Cols) &&
		slices.EqualFunc(a.Coefs, b.Coefs, func(x, y float64) bool { return x == -y })
}

func atLeastPiece(c *model.Maximum, piece model.Linear) model.Row {
	row := model.Row{Lower: piece.Constant, Upper: math.Inf(1)}
	row.Linear = combine(1, column(c.Column), -1, piece)
	row.Constant = 0
	return row
}

func atMostPiece(c *model.Maximum, piece model.Linear) model.Row {
	row := atLeastPiece(c, piece)
	row.Lower, row.Upper = math.Inf(-1), row.Lower
	return row
}

// holdUp keeps the column at or above each piece.
func (w *writer) holdUp(c *model.Maximum) {
	for _, piece := range c.Pieces {
		if column := &w.Columns[c.Column]; len(piece.Cols) == 0 {
			column.Lower = max(column.Lower, piece.Constant)
		} else {
			w.add(c, "piece", atLeastPiece(c, piece))
		}
	}
}

// holdDown keeps the column at or below the piece that the binaries select.
func (w *writer) holdDown(c *model.Maximum) {
	var bigMs []float64
	if c.Contenders, bigMs = w.contenders(c); len(c.Contenders) == 1 {
		w.add(c, "selected", atMostPiece(c, c.Pieces[c.Contenders[0]]))
		return
	}
	const why = "this is not a convex use, so it takes binaries, whose big M comes from the bounds"
	one := model.Row{Lower: 1, Upper: 1}
	for k, piece := range c.Contenders {
		rule := model.Implication{Column: int32(len(w.Columns)), Value: 1, Then: atMostPiece(c, c.Pieces[piece])}
		if k == 1 && len(c.Contenders) == 2 {
			rule.Column, rule.Value = c.Selectors[0], 0
		} else {
			name := w.name(w.Columns[c.Column].Name.Family, "selects", model.Name{})
			w.Columns, c.Selectors = append(w.Columns, model.Column{Name: name, Upper: 1, Integer: true}), append(c.Selectors, rule.Column)
			one.Cols, one.Coefs = append(one.Cols, rule.Column), append(one.Coefs, 1)
		}
		if row, needed := w.switched(rule, bigMs[k], c.Range, why); needed {
			w.add(c, "selected", row)
		}
	}
	if len(c.Contenders) > 2 {
		w.add(c, "one", one)
	}
}

// contenders returns the pieces that no other is always as large as, and for each
// how far the maximum can lie above it.
func (w *writer) contenders(c *model.Maximum) (pieces []int, bigMs []float64) {
	lower, upper, surest := make([]float64, len(c.Pieces)), make([]float64, len(c.Pieces)), 0
	for k, piece := range c.Pieces {
		if lower[k], upper[k] = 0-w.most(piece, -1), w.most(piece, 1); lower[k] > lower[surest] {
			surest = k
		}
	}
	top := min(slices.Max(upper), w.box.Upper[c.Column])
	for k := range c.Pieces {
		if k == surest || upper[k] > lower[surest] {
			pieces = append(pieces, k)
		}
	}
	lead := func(j, k int) float64 { return w.most(combine(1, c.Pieces[j], -1, c.Pieces[k]), 1) }
	paired := len(pieces) <= mostPaired
	for i := len(pieces) - 1; paired && i >= 0; i-- {
		if j := pieces[i]; slices.ContainsFunc(pieces, func(k int) bool { return k != j && lead(j, k) <= 0 }) {
			pieces = slices.Delete(pieces, i, i+1)
		}
	}
	for _, k := range pieces {
		bigM := tol.WithoutNoise(top-lower[k], math.Abs(top))
		if paired {
			farthest := 0.0
			for _, j := range pieces {
				if j != k {
					farthest = max(farthest, lead(j, k))
				}
			}
			bigM = min(bigM, farthest)
		}
		bigMs = append(bigMs, bigM)
	}
	return pieces, bigMs
}
