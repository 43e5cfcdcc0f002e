// Package interval bounds linear expressions by the bounds of their columns,
// which it tightens by rows. Big Ms are derived from it.
package interval

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
)

// IsBinary reports whether a column can only be 0 or 1.
func IsBinary(c *model.Column) bool { return c.Integer && c.Lower >= 0 && c.Upper <= 1 }

// Box holds bounds on each column.
type Box struct{ Lower, Upper []float64 }

// Of bounds l over the box.
func (b *Box) Of(l model.Linear) (lower, upper float64) {
	lower, upper = l.Constant, l.Constant
	for i, col := range l.Cols {
		lower += b.least(col, l.Coefs[i])
		upper -= b.least(col, -l.Coefs[i])
	}
	return lower, upper
}

// least returns the least value of coef times the column.
func (b *Box) least(col int32, coef float64) float64 {
	if coef > 0 {
		return float64(coef * b.Lower[col])
	}
	return float64(coef * b.Upper[col])
}

// Declared returns the columns' own bounds.
func Declared(columns []model.Column) *Box {
	b := &Box{make([]float64, len(columns)), make([]float64, len(columns))}
	for j := range columns {
		b.Lower[j], b.Upper[j] = columns[j].Lower, columns[j].Upper
	}
	return b
}

// Tighten narrows the box by the rows, one at a time, until ctx ends. Of those with
// terms it uses the ones that limit a worst outcome, and so every outcome.
func (b *Box) Tighten(ctx context.Context, columns []model.Column, rows []model.Row) {
	p := propagator{Box: b, columns: columns}
	// Passes alternate in direction, so that a chain of rows needs few of them.
	const maxPasses = 12
	for pass, changed := 0, true; changed && pass < maxPasses && ctx.Err() == nil; pass++ {
		changed = false
		for i := range rows {
			if pass%2 == 1 {
				i = len(rows) - 1 - i
			}
			changed = p.apply(&rows[i]) || changed
		}
	}
}

type propagator struct {
	*Box
	columns []model.Column
	after   []float64 // the least value of the entries after each one
}

// apply reports whether the row changed the box.
func (p *propagator) apply(row *model.Row) (changed bool) {
	upper, negatedLower := row.Upper+row.Rounding, row.Rounding-row.Lower
	if len(row.Terms) == 0 {
		above, below := p.tighten(row.Linear, 1, upper), p.tighten(row.Linear, -1, negatedLower)
		return above || below
	}
	// The least values of a regret are found without the rows that hold one.
	term := row.Terms[0]
	if len(row.Cols) > 0 || len(row.Terms) > 1 || term.Regret || !inspect.OnlyWorst(term) {
		return false
	}
	worstLoss := min(upper, negatedLower) / math.Abs(term.Factor)
	probabilities := term.Criterion.Probabilities()
	for k, outcome := range term.Outcomes {
		if probabilities == nil || probabilities[k] > 0 {
			changed = p.tighten(outcome, term.Sign(), worstLoss-term.Sign()*outcome.Constant) || changed
		}
	}
	return changed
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
	old, other, sign := &p.Upper[col], p.Lower[col], 1.0
	if !isUpper {
		old, other, sign = &p.Lower[col], p.Upper[col], -1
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
