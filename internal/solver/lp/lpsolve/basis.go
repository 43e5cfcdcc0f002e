package lpsolve

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
)

// place is where a column, or the slack of a row, stands in a basis.
type place int8

const (
	atLower place = iota
	atUpper
	basic
)

// basis covers the library's columns and fixed rows. Cuts carry their own part.
type basis struct{ rows, columns []place }

type snapshot struct {
	basis
	binding []*cut
}

// forgetBasis returns to the basis of slacks.
func (e *engine) forgetBasis() {
	clear(e.basis.columns)
	for i := range e.basis.rows {
		e.basis.rows[i] = basic
	}
	for _, c := range e.cuts {
		c.binding = false
	}
}

// writeBasis lists the basic variables and then the others, rows being numbered
// before columns. A negative number stands for the lower bound.
func (e *engine) writeBasis() bool {
	rows := len(e.rows) + len(e.cuts)
	total := rows + len(e.basis.columns)
	e.indexes = resize(e.indexes, 1+total)
	front, back, number := 1, total, int32(0)
	put := func(p place) {
		number++
		switch p {
		case basic:
			e.indexes[front] = -number
			front++
		case atLower:
			e.indexes[back] = -number
			back--
		default:
			e.indexes[back] = number
			back--
		}
	}
	for _, p := range e.basis.rows {
		put(p)
	}
	for _, c := range e.cuts {
		if c.binding {
			put(atLower)
		} else {
			put(basic)
		}
	}
	for j, p := range e.basis.columns {
		if p == atUpper && e.given[j].upper >= infinity {
			p = atLower
		}
		put(p)
	}
	return front == 1+rows && e.lib.setBasis(e.problem.h, &e.indexes[0], true)
}

func (e *engine) readBasis() bool {
	if !e.lib.getBasis(e.problem.h, &e.indexes[0], true) {
		return false
	}
	fixed, rows := len(e.rows), len(e.rows)+len(e.cuts)
	for k, signed := range e.indexes[1:] {
		p, i := atLower, int(max(signed, -signed))-1
		if k < rows {
			p = basic
		} else if signed > 0 {
			p = atUpper
		}
		switch {
		case i < 0 || i >= rows+len(e.basis.columns):
			return false
		case i < fixed:
			e.basis.rows[i] = p
		case i >= rows:
			e.basis.columns[i-rows] = p
		case p == basic:
			e.cuts[i-fixed].binding = false
			e.cuts[i-fixed].idle++
		default:
			e.cuts[i-fixed].binding, e.cuts[i-fixed].idle = true, 0
		}
	}
	return true
}

func (e *engine) Save(slot int) {
	for slot >= len(e.slots) {
		e.slots = append(e.slots, snapshot{})
	}
	s := &e.slots[slot]
	s.rows, s.columns = append(s.rows[:0], e.basis.rows...), append(s.columns[:0], e.basis.columns...)
	s.binding = s.binding[:0]
	for _, c := range e.cuts {
		if c.binding {
			s.binding = append(s.binding, c)
		}
	}
}

func (e *engine) Restore(slot int) {
	s := &e.slots[slot]
	copy(e.basis.rows, s.rows)
	clear(e.basis.columns[copy(e.basis.columns, s.columns):]) // more may have been split since
	for _, c := range e.cuts {
		c.binding = false
	}
	for _, c := range s.binding {
		if !c.present {
			e.cuts = append(e.cuts, c)
		}
		c.present, c.binding, c.idle = true, true, 0
	}
}

func (e *engine) Export(slot int) *lp.Start {
	start := &lp.Start{}
	s := &e.slots[slot]
	for _, c := range s.binding {
		start.Cuts = append(start.Cuts, c.Row)
	}
	for i, p := range s.rows {
		if p != basic {
			start.Rows = append(start.Rows, e.rows[i])
		}
	}
	for j, p := range s.columns {
		if p == basic && j < len(e.x) {
			start.Basic = append(start.Basic, int32(j))
		} else if p == basic {
			start.Basic = append(start.Basic, e.split[j-len(e.x)])
		} else if p == atUpper && j < len(e.x) {
			start.AtUpper = append(start.AtUpper, int32(j))
		}
	}
	return start
}

// takeUp adopts a start.
func (e *engine) takeUp(start *lp.Start) {
	for i, c := range start.Cuts {
		e.AddCut(c)
		e.cuts[i].binding = true
	}
	for _, j := range start.AtUpper {
		e.basis.columns[j] = atUpper
	}
	for _, j := range start.Basic {
		e.basis.columns[j] = basic
	}
	for _, row := range start.Rows {
		if i, found := slices.BinarySearch(e.rows, row); found {
			e.basis.rows[i] = atLower
		}
	}
	e.isCurrent = false
	e.factor()
}

// mayBeUnbounded reports whether the bounds alone let the cost fall forever.
func (e *engine) mayBeUnbounded() bool {
	for j, cost := range e.cost {
		if cost > 0 && math.IsInf(e.lower[j], 0) || cost < 0 && math.IsInf(e.upper[j], 0) {
			return true
		}
	}
	return false
}
