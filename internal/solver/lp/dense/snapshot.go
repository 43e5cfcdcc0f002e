package dense

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/system/kernel"
)

// snapshot is a saved basis. It holds its binding cuts in the store.
type snapshot struct {
	binding, basic                 []int32
	direction, side, reduced, dual []float64
	inverse                        []float64 // packed; empty if too large to keep
	age, dualVersion               int
}

// maxSavedInverse caps the numbers that the snapshots of inverses hold in all.
const maxSavedInverse = 16 << 20

func (e *engine) Save(slot int) {
	for len(e.saved) <= slot {
		e.saved = append(e.saved, new(snapshot))
	}
	s := e.saved[slot]
	for _, id := range e.binding {
		e.hold(id)
	}
	for _, id := range s.binding {
		e.release(id)
	}
	s.binding = append(s.binding[:0], e.binding...)
	s.basic = append(s.basic[:0], e.basic...)
	s.direction = append(s.direction[:0], e.direction...)
	s.side = append(s.side[:0], e.side...)
	s.reduced = append(s.reduced[:0], e.reduced...)
	s.dual = append(s.dual[:0], e.dual...)
	s.age, s.dualVersion, s.inverse = e.age, e.dualVersion, s.inverse[:0]
	if width := kernel.Pad(len(e.basic)); (slot+1)*width*width <= maxSavedInverse {
		s.inverse = slices.Grow(s.inverse, width*width)
		for i := range e.basic {
			s.inverse = append(s.inverse, e.inverse.Row(i)[:width]...)
		}
	}
}

func (e *engine) Restore(slot int) {
	s := e.saved[slot]
	e.emptyBasis()
	e.binding = append(e.binding, s.binding...)
	e.basic = append(e.basic, s.basic...)
	e.side = append(e.side, s.side...)
	e.dual = append(e.dual, s.dual...)
	copy(e.direction, s.direction)
	copy(e.reduced, s.reduced)
	for i, id := range e.binding {
		e.bindingAt[id], e.basicAt[e.basic[i]] = int32(i), int32(i)
		e.hold(id)
	}
	e.age, e.dualVersion, e.primalStale, e.streak = s.age, s.dualVersion, true, 0
	if len(s.inverse) == 0 {
		e.refactor()
		return
	}
	width := kernel.Pad(len(e.basic))
	for i := range e.basic {
		copy(e.inverse.Row(i), s.inverse[i*width:(i+1)*width])
	}
}

func (e *engine) Export(slot int) *lp.Start {
	s := e.saved[slot]
	start := &lp.Start{Basic: slices.Clone(s.basic)}
	cuts := 0
	for _, id := range s.binding {
		cuts += kernel.OneIf(int(id) >= e.static)
	}
	start.Cuts = slices.Grow(start.Cuts, cuts)
	for _, id := range s.binding {
		if int(id) < e.static {
			start.Rows = append(start.Rows, id)
		} else {
			cut := e.rows[id]
			if e.exported[id] == nil {
				e.exported[id] = slices.Clone(cut.Coefs)
			}
			cut.Coefs = e.exported[id]
			start.Cuts = append(start.Cuts, cut)
		}
	}
	return start
}

func (e *engine) Reset(start *lp.Start) {
	e.binding, e.basic = e.binding[:0], e.basic[:0]
	for j := range e.basicAt {
		e.basicAt[j] = absent
	}
	for _, s := range e.saved {
		s.binding = s.binding[:0]
	}
	e.forgetCuts()
	copy(e.lower, e.problem.Lower)
	copy(e.upper, e.problem.Upper)
	copy(e.cost, e.problem.Cost)
	copy(e.workingCost, e.cost)
	e.free, e.crossed, e.iterations, e.ticks = e.free[:0], 0, 0, 0
	for j := range e.n {
		if e.crossed += kernel.OneIf(e.lower[j] > e.upper[j]); e.isFree(j) {
			e.free = append(e.free, int32(j))
		}
	}
	for i := range e.static {
		e.crossed += kernel.OneIf(e.rows[i].Crosses())
	}
	clear(e.direction)
	e.perturbed, e.random = false, 0

	rows, columns := e.keptRows[:0], e.keptColumns[:0]
	if start != nil {
		rows, columns = append(rows, start.Rows...), append(columns, start.Basic...)
		rows = slices.DeleteFunc(rows, e.isFreeRow)
		for _, cut := range start.Cuts {
			id := e.store(cut)
			if rows = append(rows, id); slices.Equal(cut.Cols, e.everyColumn) {
				e.exported[id] = cut.Coefs
			}
			e.streak += 4 // makes room in the pool
			e.addToPool(id)
		}
		e.streak = 0
	}
	e.keptRows, e.keptColumns = rows, columns
	e.rebuild(rows[:min(len(rows), len(columns))], columns)
}
