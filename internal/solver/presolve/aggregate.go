package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// maxRatio keeps an aggregation from spreading a row's coefficients far apart.
const maxRatio = 1000

// substitution says that a column was ratio times its heir, plus an offset.
type substitution struct {
	col, heir     int32
	ratio, offset float64
}

func (s *substitution) undo(x []float64) { x[s.col] = s.ratio*x[s.heir] + s.offset }

// aggregate uses an equation of two columns to replace one by the other, and
// reports whether it did.
func (p *problem) aggregate(r *row) bool {
	var pair [2]*entry
	for e := range r.all() {
		pair[0], pair[1] = e, pair[0]
	}
	a, b := &p.columns[pair[0].col], &p.columns[pair[1].col]
	// Cuts are found on flows and their variable bounds as the modeller wrote them.
	if a.integer != b.integer || a.linked || b.linked || r.rounding > 0 || a.integer && !r.whole {
		return false
	}
	if a.length > b.length {
		pair[0], pair[1] = pair[1], pair[0]
	}
	for at, e := range pair {
		if p.keepsGuarded && p.columns[e.col].guarded {
			continue
		}
		heir := pair[1-at]
		s := substitution{col: e.col, heir: heir.col, ratio: -heir.coef / e.coef, offset: r.sides[lower] / e.coef}
		if p.keepsDigits(s) && p.keepsRows(s, r) {
			p.substitute(&s, r, e, heir)
			return true
		}
	}
	return false
}

// keepsDigits reports whether the column follows from its heir without cancellation.
func (p *problem) keepsDigits(s substitution) bool {
	c, heir := &p.columns[s.col], &p.columns[s.heir]
	if !tol.Whole(s.ratio) || s.ratio == 0 || !moderate(s.offset) || math.Abs(s.ratio) > maxRatio {
		return false
	}
	if c.integer {
		return tol.Whole(s.offset) && math.Abs(s.offset) <= maxRatio
	}
	if c.bounds[stated][lower].rounding > 0 || c.bounds[stated][upper].rounding > 0 {
		return false
	}
	// The offset must not drown the heir's range either.
	bounds := heir.bounds[stated]
	nearest := bounds[lower.times(s.offset*s.ratio)].value
	width := bounds[upper].value - bounds[lower].value
	return s.offset == 0 || s.offset*s.ratio*nearest >= 0 && math.Abs(s.offset) <= maxRatio*width && !math.IsInf(width, 0)
}

// keepsRows reports whether the column's other rows would keep their digits, and
// set-partitioning rows their shape.
func (p *problem) keepsRows(s substitution, equation *row) bool {
	defer p.unmarkRows(p.markRows(s.heir))
	for e := range p.columns[s.col].all() {
		r := &p.rows[e.row]
		if r == equation {
			continue
		}
		if s.ratio != 1 && p.isPartition(r) {
			return false
		}
		if twin := p.inRow[e.row]; twin != nil {
			if merged := merge(e, twin, s.ratio); merged.significant() != 0 && merged.rounding > 4*tol.Written*math.Abs(merged.value()) {
				return false
			}
		}
	}
	return true
}

func (p *problem) isPartition(r *row) bool {
	if r.length <= 2 || r.continuous > 0 || !r.isEquation() {
		return false
	}
	r.settle()
	for e := range r.all() {
		if p.effort--; e.coef != r.sides[lower] {
			return false
		}
	}
	return true
}

func merge(e, twin *entry, ratio float64) (merged sum) {
	merged.add(e.coef, exactly(ratio))
	merged.add(twin.coef, exactly(1))
	return merged
}

// markRows notes the column's entries in p.inRow.
func (p *problem) markRows(j int32) *column {
	if p.inRow == nil {
		p.inRow = make([]*entry, len(p.rows))
	}
	c := &p.columns[j]
	p.effort -= int(c.length)
	for e := range c.all() {
		p.inRow[e.row] = e
	}
	return c
}

func (p *problem) unmarkRows(c *column) {
	for e := range c.all() {
		p.inRow[e.row] = nil
	}
}

// substitute applies s, which the equation's two entries gave.
func (p *problem) substitute(s *substitution, equation *row, own, other *entry) {
	c := &p.columns[s.col]
	// The equation now holds the column's bounds, and so passes them to the heir.
	p.deleteEntry(other)
	own.coef, equation.allowance, equation.folded = 1, 0, 0
	equation.sides = [2]float64{c.bounds[stated][lower].value, c.bounds[stated][upper].value}

	heir := p.markRows(s.heir)
	var next *entry // read first, as the entry may move to the heir's list
	for e := c.first; e != nil; e = next {
		if next = e.next; e.coef == 0 {
			continue
		}
		r := &p.rows[e.row]
		r.pending.add(e.coef, exactly(s.offset))
		r.rewritten = true
		p.queueRow(r)
		twin := p.inRow[e.row]
		if twin == nil {
			e.coef, e.col, e.next = s.ratio*e.coef, s.heir, heir.first
			heir.first = e
			heir.length++
			continue
		}
		merged := merge(e, twin, s.ratio)
		p.deleteEntry(e)
		if twin.coef = merged.significant(); twin.coef == 0 {
			p.deleteEntry(twin)
			p.inRow[e.row] = nil
		}
	}
	p.unmarkRows(heir)
	c.first, c.length, c.removed, heir.inherited = nil, 0, true, true
	heir.guarded = heir.guarded || c.guarded
	p.constant.add(c.cost.value, exactly(s.offset))
	p.addCost(s.heir, s.ratio, c.cost)
	p.terms.inherit(s.heir, s.col, s.ratio)
	p.stack = append(p.stack, s)
	p.counts.aggregated++
	// Left in the queue, the bounds would pile up in the heir of a long chain.
	p.visitRow(equation.index)
}
