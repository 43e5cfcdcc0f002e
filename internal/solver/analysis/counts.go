package analysis

import (
	"math"
	"slices"
	"sync"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
	"github.com/owac/owac/internal/unionfind"
	"github.com/owac/owac/model"
)

// counts is the rows that only count nonnegative integer columns, such as degrees,
// with coefficients of 1 or -1. Propagating them is exact, and shows what they imply
// however they are written.
type counts struct {
	*Facts
	domain *domain.Domain
	// layers joins the columns that balance each other, as those of one vehicle do.
	layers unionfind.Sets
}

// newCounts returns a function that gathers them on first use.
func newCounts(f *Facts) func() *counts {
	return sync.OnceValue(func() *counts {
		c := &counts{layers: unionfind.New(len(f.lower))}
		var rows []lp.Row
		for i := range f.rows {
			if row, isCount := f.asCount(&f.rows[i]); isCount {
				rows = append(rows, row)
			}
		}
		for _, row := range rows {
			if row.Lower == 0 && row.Upper == 0 {
				c.layers.JoinAll(row.Cols)
			}
		}
		c.Facts = OfRows(rows, f.lower, f.upper, f.integer)
		c.domain = domain.New(domain.NewRows(rows, f.lower, f.upper, f.integer), func(int, float64, float64) {})
		return c
	})
}

func (f *Facts) asCount(row *lp.Row) (lp.Row, bool) {
	if len(row.Cols) == 0 || row.Coefs[0] == 0 {
		return lp.Row{}, false
	}
	unit := math.Abs(row.Coefs[0])
	for at, col := range row.Cols {
		if !f.integer[col] || f.lower[col] < 0 || math.Abs(row.Coefs[at]) != unit {
			return lp.Row{}, false
		}
	}
	play := (row.Rounding + tol.Check*min(1, unit)) / unit
	count := lp.Row{Cols: row.Cols, Lower: math.Ceil(row.Lower/unit - play), Upper: math.Floor(row.Upper/unit + play)}
	for _, coef := range row.Coefs {
		count.Coefs = append(count.Coefs, coef/unit)
	}
	return count, true
}

// tally is a row that holds some of a list of columns with one sign, turned so that it is 1.
type tally struct {
	*lp.Row
	sign, lower, upper float64
	held               int
}

// talliesOf returns the rows that hold any of the columns, in a repeatable order.
func (c *counts) talliesOf(cols []int32) (tallies []tally) {
	places := map[lp.Entry]int{}
	for _, col := range cols {
		for _, entry := range c.Column(col) {
			at, known := places[entry]
			if !known {
				row, sign := &c.rows[entry.Row], entry.Coef
				at, places[entry] = len(tallies), len(tallies)
				lower, upper := min(sign*row.Lower, sign*row.Upper), max(sign*row.Lower, sign*row.Upper)
				tallies = append(tallies, tally{Row: row, sign: sign, lower: lower, upper: upper})
			}
			tallies[at].held++
		}
	}
	return tallies
}

// alike returns the row's columns that have the sign of those it was found by.
func (t tally) alike(yield func(int32) bool) {
	for at, col := range t.Cols {
		if t.Coefs[at] == t.sign && !yield(col) {
			return
		}
	}
}

// shortened returns the sum of the columns, or the rest of an equation if that is the same and shorter.
func (c *counts) shortened(cols []int32) model.Linear {
	best, sorted := sumOf(cols), slices.Sorted(slices.Values(cols))
	if len(slices.Compact(sorted)) < len(cols) || slices.Contains(cols, Always) {
		return best
	}
	for _, t := range c.talliesOf(cols) {
		if t.held < len(cols) || t.lower != t.upper || len(t.Cols)-t.held >= len(best.Cols) {
			continue
		}
		best = model.Linear{Constant: t.lower}
		for at, col := range t.Cols {
			if _, isHeld := slices.BinarySearch(sorted, col); !isHeld {
				best.Cols, best.Coefs = append(best.Cols, col), append(best.Coefs, -t.sign*t.Coefs[at])
			}
		}
	}
	return best
}

// without tells what follows if all the columns are 0: that there is no solution, or that the others are 0 too.
func (c *counts) without(cols, others []int32) (impossible, othersAreZero bool) {
	d := c.domain
	defer d.Undo(0)
	for _, col := range cols {
		if d.Lower[col] > 0 {
			return true, true
		}
		d.Tighten(domain.Change{Col: col})
	}
	if !d.Propagate() {
		return true, true
	}
	return false, !slices.ContainsFunc(others, func(col int32) bool { return d.Upper[col] > 0 })
}

// mostProbed caps the columns that are each set to 1 to see if they exclude each other.
const mostProbed = 256

// atMostOne reports whether the sum of some distinct columns is at most 1.
func (c *counts) atMostOne(cols []int32) bool {
	isClique := func(t tally) bool {
		return t.held == len(cols) && t.upper <= 1 && !slices.Contains(t.Coefs, -t.sign)
	}
	if slices.ContainsFunc(c.talliesOf(cols), isClique) {
		return true
	}
	return len(cols) <= mostProbed && !slices.ContainsFunc(cols, func(col int32) bool { return !c.excludes(col, cols) })
}

// excludes reports whether a column is a binary that, at 1, leaves the others in a list at 0.
func (c *counts) excludes(col int32, list []int32) bool {
	d := c.domain
	if !c.IsBinary(col) || d.Upper[col] == 0 {
		return c.IsBinary(col)
	}
	defer d.Undo(0)
	d.Tighten(domain.Change{Col: col, Lower: 1, Upper: 1})
	return !d.Propagate() || !slices.ContainsFunc(list, func(other int32) bool { return other != col && d.Upper[other] > 0 })
}
