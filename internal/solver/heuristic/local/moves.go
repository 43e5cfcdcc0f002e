package local

import (
	"cmp"
	"math"

	"github.com/owac/owac/internal/solver/heuristic/grid"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// table finds the columns of one variable by the places of their labels.
type table struct {
	sizes, strides []int
	cols           []int32 // by cell, or none
}

// address is where a column stands. Its table is nil if it has none.
type address struct {
	table *table
	cell  int
}

func (a address) place(axis int) int { return a.cell / a.table.strides[axis] % a.table.sizes[axis] }

// counterpart returns the column whose index differs only in one place, or none.
func (a address) counterpart(axis, place int) int32 {
	return a.table.cols[a.cell+(place-a.place(axis))*a.table.strides[axis]]
}

// addressesOf leaves out the variables that fill only a small part of their tables.
func addressesOf(l *layout) []address {
	const mostCellsPerColumn = 32
	addresses := make([]address, len(l.lower))
	for _, g := range grid.Of(l.model) {
		t, cells := &table{}, 1
		for _, axis := range g.Axes {
			t.sizes, t.strides = append(t.sizes, len(axis.Labels)), append(t.strides, cells)
			cells = min(cells*len(axis.Labels), math.MaxInt32)
		}
		if cells > mostCellsPerColumn*len(g.Cols) {
			continue
		}
		t.cols = make([]int32, cells)
		for cell := range t.cols {
			t.cols[cell] = none
		}
		for member, col := range g.Cols {
			cell := 0
			for k, axis := range g.Axes {
				cell += t.strides[k] * int(axis.Places[member])
			}
			t.cols[cell], addresses[col] = col, address{t, cell}
		}
	}
	return addresses
}

// contestants is the most places that compete for a move.
const contestants = 6

func (s *Search) nudgeAny(int) { s.nudge(s.random.among(s.free)) }

func (s *Search) nudgeUsed(int) { s.nudge(s.drawUsed()) }

func (s *Search) drawUsed() int32 {
	if len(s.used.members) == 0 {
		return s.random.among(s.free)
	}
	return s.random.among(s.used.members)
}

// nudge moves a column by a unit, or by a random part of its size.
func (s *Search) nudge(col int32) {
	x, size := s.x[col], 1.0
	if !s.integer[col] || math.Abs(x) > 1 && s.random.below(4) == 0 {
		size = math.Abs(x)
		if size == 0 {
			size = cmp.Or(math.Abs(s.x[s.drawUsed()]), 1)
		}
		size *= min(1, math.Exp(1-6*s.random.fraction()))
	}
	if s.integer[col] {
		size = math.Ceil(size)
	}
	if x >= s.upper[col] || x > s.lower[col] && s.random.below(2) == 0 {
		size = -size
	}
	s.set(col, max(s.lower[col], min(s.upper[col], x+size)))
}

// drawAddress returns that of a used column, if its variable has the axis.
func (s *Search) drawAddress(axis int) (address, bool) {
	s.operations += 6
	a := s.addresses[s.drawUsed()]
	return a, a.table != nil && axis < len(a.table.sizes) && a.table.sizes[axis] > 1
}

// otherPlace returns another place on the axis, and often a neighbouring one.
func (s *Search) otherPlace(a address, axis int) int {
	size := a.table.sizes[axis]
	distance := 1 + s.random.below(size-1)
	if s.random.below(8) == 0 {
		distance = 1 + s.random.below(2)*(size-2)
	}
	return (a.place(axis) + distance) % size
}

// relabel exchanges a column's value with that of the column at another place of one axis.
func (s *Search) relabel(a address, axis, place int) {
	s.exchange(a.table.cols[a.cell], a.counterpart(axis, place))
}

// reluctance returns the reduced cost of a relabelling, or +Inf if it is none.
func (s *Search) reluctance(a address, axis, place int) float64 {
	s.operations += 6
	col := a.counterpart(axis, place)
	if col == none || s.x[col] == s.x[a.table.cols[a.cell]] {
		return math.Inf(1)
	}
	return s.ReducedCosts[col]
}

// likelyPlace returns the best of a few other places for a column's value.
func (s *Search) likelyPlace(a address, axis int) int {
	best := s.otherPlace(a, axis)
	least := s.reluctance(a, axis, best)
	for range s.random.below(contestants) {
		place := s.otherPlace(a, axis)
		if reluctance := s.reluctance(a, axis, place); reluctance < least {
			best, least = place, reluctance
		}
	}
	return best
}

// likelyPartner returns the best of a few used columns to whose place a's value can go, and whose
// own value can go to the place of home, if that is set.
func (s *Search) likelyPartner(a, home address, axis int) (best address, found bool) {
	least := math.Inf(1)
	for range 1 + s.random.below(2*contestants) {
		b, _ := s.drawAddress(axis)
		if b.table != a.table {
			continue
		}
		reluctance := s.reluctance(a, axis, b.place(axis))
		if home.table != nil {
			reluctance += s.reluctance(b, axis, home.place(axis))
		}
		if reluctance < least {
			best, least, found = b, reluctance, true
		}
	}
	return best, found
}

func (s *Search) exchange(a, b int32) {
	s.operations += 2
	if a == none || b == none || s.x[a] == s.x[b] || s.integer[a] != s.integer[b] {
		return
	}
	mayTake := func(col int32, value float64) bool {
		return s.dependentOf[col] == none && s.lower[col] <= value && value <= s.upper[col]
	}
	if first, second := s.x[a], s.x[b]; mayTake(a, second) && mayTake(b, first) {
		s.set(a, second)
		s.set(b, first)
	}
}

// shift gives a job to another machine, as it were.
func (s *Search) shift(axis int) {
	if a, ok := s.drawAddress(axis); ok {
		s.relabel(a, axis, s.likelyPlace(a, axis))
	}
}

// swap lets two jobs trade machines. Now and then a third job goes with one of them.
func (s *Search) swap(axis int) {
	const tries = 24
	a, ok := s.drawAddress(axis)
	if !ok {
		return
	}
	b, ok := s.likelyPartner(a, a, axis)
	if !ok {
		return
	}
	here, there := a.place(axis), b.place(axis)
	s.relabel(a, axis, there)
	s.relabel(b, axis, here)
	if s.random.below(4) > 0 {
		return
	}
	for range tries {
		if c, _ := s.drawAddress(axis); c.table == a.table && c != a && c.place(axis) == here {
			s.relabel(c, axis, there)
			return
		}
	}
}

// rotate passes three jobs round their machines.
func (s *Search) rotate(axis int) {
	a, ok := s.drawAddress(axis)
	if !ok {
		return
	}
	b, ok := s.likelyPartner(a, address{}, axis)
	if !ok {
		return
	}
	if c, ok := s.likelyPartner(b, a, axis); ok {
		s.relabel(a, axis, b.place(axis))
		s.relabel(b, axis, c.place(axis))
		s.relabel(c, axis, a.place(axis))
	}
}

// lowerDependent takes steps until a dependent column has fallen, as when a site is closed
// or a weekend freed. No single step may gain anything there.
func (s *Search) lowerDependent(int) {
	const mostSteps = 32
	d := &s.dependents[s.random.among(s.peaks)]
	first := d.sign * s.x[d.col]
	if first <= d.floor {
		return
	}
	drop := 1.0
	if !s.integer[d.col] {
		drop = s.random.fraction() * min(first-d.floor, math.Abs(first))
	}
	for range mostSteps {
		piece := s.pieceAbove(d, first-drop+tol.Primal)
		if piece == none {
			return
		}
		next, found := s.bestStep(piece, first-drop-s.value[piece], 1+s.random.below(contestants))
		if !found {
			return
		}
		s.set(next.col, next.value)
		s.settle(rowPass)
	}
}
