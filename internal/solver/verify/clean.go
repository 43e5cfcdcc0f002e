package verify

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/model"
)

// Clean returns the solution x with 0 for each value that is only rounding
// noise, such as a flow of 1e-12 from a closed site. A small value is noise
// unless some row, outcome or the cost, at the scale of its own sums, would miss it. The
// cost may also fall by the floor of the gap, as it may consist of noise alone.
func Clean(m *model.Model, x []float64, gapFloor float64) []float64 {
	largest := 1.0
	for _, value := range x {
		largest = max(largest, math.Abs(value))
	}
	c := cleaner{found: x, cleaned: slices.Clone(x)}
	for j, value := range x {
		column := &m.Columns[j]
		if !column.Integer && math.Abs(value) <= tol.Precision*largest && column.Lower <= 0 && 0 <= column.Upper {
			c.cleaned[j] = 0
		}
	}
	// A value that is put back may be what another row needs a second one for.
	const maxPasses = 20
	for range maxPasses {
		if slices.Equal(c.cleaned, x) {
			break
		}
		cost := m.Objective.Cost(x)
		changed := c.restore(m.Objective.Expression, 0, func(x []float64) float64 {
			rise := m.Objective.Cost(x) - cost
			return max(rise, -rise-gapFloor)
		})
		changed = c.restoreOutcomes(m) || changed
		for i := range m.Rows {
			row := &m.Rows[i]
			changed = c.restore(row.Expression, row.Rounding, func(x []float64) float64 {
				value := row.At(x)
				return max(0, row.Lower-value, value-row.Upper)
			}) || changed
		}
		if !changed && m.CheckAsWritten(m.Complete(c.cleaned), tol.Precision) == nil {
			return c.cleaned
		} else if !changed {
			break
		}
	}
	return x
}

type cleaner struct{ found, cleaned []float64 }

// restoreOutcomes keeps each outcome from getting worse. One that has no weight
// in the cost still counts in a leximin, and for efficiency.
func (c *cleaner) restoreOutcomes(m *model.Model) (changed bool) {
	for _, o := range m.Objectives() {
		for _, term := range o.Terms {
			for _, outcome := range term.Outcomes {
				loss := func(x []float64) float64 { return term.Sign() * outcome.At(x) }
				changed = c.restore(model.Expression{Linear: outcome}, tol.Check, loss) || changed
			}
		}
	}
	return changed
}

// restore puts back the values of e that matter, if cleaning has raised its harm
// by more than noise. It reports whether it has put back any.
func (c *cleaner) restore(e model.Expression, rounding float64, harm func(x []float64) float64) (changed bool) {
	removed := 0.0
	for _, l := range magnitude.Parts(e) {
		for _, col := range l.Cols {
			if c.cleaned[col] != c.found[col] {
				removed++
			}
		}
	}
	if removed == 0 {
		return false
	}
	size := magnitude.At(e, c.cleaned)
	noise := rounding + max(tol.LastDigits*size, min(tol.Precision*size, tol.Check))
	if harm(c.cleaned) <= harm(c.found)+noise {
		return false
	}
	for factor, l := range magnitude.Parts(e) {
		for i, col := range l.Cols {
			if c.cleaned[col] != c.found[col] && math.Abs(factor*l.Coefs[i]*c.found[col]) > noise/removed {
				c.cleaned[col], changed = c.found[col], true
			}
		}
	}
	return changed
}
