package sparse

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/lu"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// snapshot is a saved basis, with everything that was computed from it.
type snapshot struct {
	basis
	cuts                    []*row // those that were rows
	factors                 lu.Checkpoint
	listNumber, costVersion int
}

func (e *engine) Save(slot int) {
	for len(e.saved) <= slot {
		e.saved = append(e.saved, new(snapshot))
	}
	// Worn factors would be renewed after every return to them.
	const worn = 0.5
	if e.wear() > worn {
		e.factor()
	}
	s := e.saved[slot]
	e.empty(s)
	s.cuts = append(s.cuts, e.rows[e.static:]...)
	for _, r := range s.cuts {
		r.holders++
	}
	size := e.variables()
	s.position, s.x = slices.Grow(s.position[:0], size)[:size], slices.Grow(s.x[:0], size)[:size]
	s.reduced, s.direction = slices.Grow(s.reduced[:0], size)[:size], slices.Grow(s.direction[:0], size)[:size]
	s.copyFrom(&e.basis)
	s.dualStale = s.dualStale || e.costsMoved
	s.factors, s.listNumber, s.costVersion = e.factors.Hold(), e.listNumber, e.costVersion
}

// copyFrom copies as many variables as both have room for.
func (b *basis) copyFrom(other *basis) {
	b.basic, b.weights = append(b.basic[:0], other.basic...), append(b.weights[:0], other.weights...)
	b.superbasics = append(b.superbasics[:0], other.superbasics...)
	copy(b.position, other.position)
	copy(b.x, other.x)
	copy(b.reduced, other.reduced)
	copy(b.direction, other.direction)
	b.placed, b.primalStale, b.dualStale, b.preferPrimal = other.placed, other.primalStale, other.dualStale, other.preferPrimal
}

func (e *engine) empty(s *snapshot) {
	for _, r := range s.cuts {
		e.release(r)
	}
	s.cuts = s.cuts[:0]
	e.factors.Release(&s.factors)
}

func (e *engine) Restore(slot int) {
	s := e.saved[slot]
	e.restoreCosts()
	shared := 0
	for shared < len(s.cuts) && e.static+shared < len(e.rows) && e.rows[e.static+shared] == s.cuts[shared] {
		shared++
	}
	e.removeRows(e.static + shared)
	for _, r := range s.cuts[shared:] {
		e.keepInPool(r)
		e.addRow(r)
	}
	e.copyFrom(&s.basis)
	if s.listNumber != e.listNumber {
		e.placed = none
	}
	if s.costVersion != e.costVersion {
		e.dualStale, e.preferPrimal = true, true
	}
	e.meritsStale, e.streak, e.stalls = true, 0, 0
	if !e.factors.Rewind(s.factors) {
		e.keepRows = true
		e.factor()
		if e.keepRows = false; !e.primalStale {
			e.factors.Release(&s.factors)
			s.factors = e.factors.Hold()
		}
	}
}

func (e *engine) Export(slot int) *lp.Start {
	s := e.saved[slot]
	var columns, atUpper int
	for j, position := range s.position[:e.n] {
		if position != none {
			columns++
		} else if s.direction[j] < 0 {
			atUpper++
		}
	}
	start := &lp.Start{Basic: make([]int32, 0, columns), Rows: make([]int32, 0, columns), AtUpper: make([]int32, 0, atUpper)}
	for j, position := range s.position[:e.n] {
		if position != none {
			start.Basic = append(start.Basic, int32(j))
		} else if s.direction[j] < 0 {
			start.AtUpper = append(start.AtUpper, int32(j))
		}
	}
	for i, position := range s.position[e.firstSlack:] {
		if position == none && i < e.static {
			start.Rows = append(start.Rows, int32(i))
		} else if position == none {
			start.Cuts = append(start.Cuts, s.cuts[i-e.static].export())
		}
	}
	return start
}

func (r *row) export() lp.Row {
	if r.exported == nil {
		cut := r.Row
		if cut.Coefs = slices.Clone(cut.Coefs); r.line == none {
			cut.Cols = slices.Clone(cut.Cols)
		}
		r.exported = &cut
	}
	return *r.exported
}

func (e *engine) Reset(start *lp.Start) {
	for _, s := range e.saved {
		e.empty(s)
	}
	e.removeRows(e.static)
	for _, r := range e.pool {
		e.release(r)
	}
	e.pool, e.solves, e.streak, e.hasNew = e.pool[:0], 0, 0, false
	e.changed, e.random, e.stalls, e.iterations, e.usualStep = e.changed[:0], 0, 0, 0, 0

	p := e.problem
	copy(e.trueCost, p.Cost)
	copy(e.trueLower, p.Lower)
	copy(e.trueUpper, p.Upper)
	e.costsMoved, e.boundsMoved, e.crossed = true, true, 0
	e.restoreCosts()
	e.restoreBounds()
	for j, lower := range p.Lower {
		if lower > p.Upper[j] {
			e.crossed++
		}
	}
	e.mostAllowed = tol.Primal
	for i := range p.Rows {
		e.mostAllowed = max(e.mostAllowed, 2*p.Rows[i].Rounding)
		if row := &p.Rows[i]; row.Lower > row.Upper && row.Crosses() {
			e.crossed++
		}
	}
	clear(e.x)
	clear(e.reduced)
	e.superbasics = e.superbasics[:0]
	if start == nil {
		e.setBasis(nil, nil)
		return
	}
	binding := append(e.binding[:0], start.Rows...)
	for i := range start.Cuts {
		r := e.store(start.Cuts[i])
		r.exported = &start.Cuts[i]
		e.addRow(r)
		binding = append(binding, r.number)
	}
	for _, col := range start.AtUpper {
		if !isInfinite(p.Upper[col]) {
			e.x[col] = p.Upper[col]
		}
	}
	e.binding = binding
	e.setBasis(start.Basic, binding)
}
