package transform

import (
	"context"
	"math"

	"github.com/owac/owac/model"
)

// ranger bounds linear expressions over the feasible points of a model.
type ranger struct {
	ctx     context.Context // once it ends, the bounds may be weaker
	model   *model.Model
	tighter func(model.Linear) (lower, upper float64) // may be nil
	implied *box
	choices [][][]int32 // see findChoices
}

// box holds bounds on each column.
type box struct{ lower, upper []float64 }

// of bounds l over the box.
func (b *box) of(l model.Linear) (lower, upper float64) {
	lower, upper = l.Constant, l.Constant
	for i, col := range l.Cols {
		lower += b.least(col, l.Coefs[i])
		upper -= b.least(col, -l.Coefs[i])
	}
	return lower, upper
}

// least returns the least value of coef times the column.
func (b *box) least(col int32, coef float64) float64 {
	if coef > 0 {
		return float64(coef * b.lower[col])
	}
	return float64(coef * b.upper[col])
}

// tightest bounds l by all that is known.
func (r *ranger) tightest(l model.Linear) (lower, upper float64) {
	lower, upper = r.box().of(l)
	if r.tighter == nil || len(l.Cols) == 0 || r.ctx.Err() != nil {
		return lower, upper
	}
	// Crossed bounds come from an infeasible model, and would give no finite big-M.
	if low, high := r.tighter(l); low <= high && low < math.Inf(1) && high > math.Inf(-1) {
		return max(lower, low), min(upper, high)
	}
	return lower, upper
}

// size measures the work of one call of tighter.
func (r *ranger) size() int {
	size := len(r.model.Columns)
	for i := range r.model.Rows {
		size += len(r.model.Rows[i].Cols)
	}
	return size
}

// box returns the columns' bounds, tightened by the linear rows one at a time.
func (r *ranger) box() *box {
	if r.implied != nil {
		return r.implied
	}
	columns, rows := r.model.Columns, r.model.Rows
	p := propagator{columns: columns, box: box{make([]float64, len(columns)), make([]float64, len(columns))}}
	for j := range columns {
		p.lower[j], p.upper[j] = columns[j].Lower, columns[j].Upper
	}
	// Passes alternate in direction, so that a chain of rows needs few of them.
	const maxPasses = 12
	for pass, changed := 0, true; changed && pass < maxPasses && r.ctx.Err() == nil; pass++ {
		changed = false
		for i := range rows {
			if pass%2 == 1 {
				i = len(rows) - 1 - i
			}
			if row := &rows[i]; len(row.Terms) == 0 {
				above, below := p.tighten(row.Linear, 1, row.Upper+row.Rounding), p.tighten(row.Linear, -1, row.Rounding-row.Lower)
				changed = changed || above || below
			}
		}
	}
	r.implied = &p.box
	return r.implied
}

type propagator struct {
	box
	columns []model.Column
	after   []float64 // the least value of the entries after each one
}

// tighten applies sign*l <= limit to the box, and reports whether that changed it.
// It sums the other entries from both ends, as taking one from a total would
// lose a small bound beside a huge or infinite one.
func (p *propagator) tighten(l model.Linear, sign, limit float64) (changed bool) {
	if math.IsInf(limit, 0) {
		return false
	}
	p.after = append(p.after[:0], make([]float64, len(l.Cols))...)
	for i := len(l.Cols) - 1; i > 0; i-- {
		p.after[i-1] = p.after[i] + p.least(l.Cols[i], sign*l.Coefs[i])
	}
	before := 0.0
	for i, col := range l.Cols {
		coef := sign * l.Coefs[i]
		changed = p.narrow(col, (limit-before-p.after[i])/coef, coef > 0) || changed
		before += p.least(col, coef)
	}
	return changed
}

// narrow gives the column a new upper or lower bound, if it is a real gain.
func (p *propagator) narrow(col int32, bound float64, isUpper bool) bool {
	if math.IsInf(bound, 0) || math.IsNaN(bound) {
		return false
	}
	old, other, sign := &p.upper[col], p.lower[col], 1.0
	if !isUpper {
		old, other, sign = &p.lower[col], p.upper[col], -1
	}
	bound *= sign
	if p.columns[col].Integer {
		bound = math.Floor(bound + 1e-6*max(1, 1e-6*math.Abs(bound)))
	}
	bound = max(bound, sign*other)
	if bound >= sign**old-1e-9*math.Abs(bound) {
		return false
	}
	*old = sign * bound
	return true
}
