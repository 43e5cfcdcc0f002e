package local

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/bucketsort"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// state is a point with the values of all sums, and a move that can still be taken back.
type state struct {
	*layout
	x, value []float64
	rankings []ranking // by term
	// slope holds, by sum, what a unit of it adds to the cost while the outcomes keep their order.
	slope    []float64
	violated indexSet // of constraints
	used     indexSet // the free columns that are not at rest

	movedColumns, changedSums journal
	stale                     [][]int32 // by level, the dependents whose pieces have changed
	isStale                   []bool
	operations                int64
}

// ranking is the order of a term's outcomes.
type ranking struct {
	sorter          bucketsort.Sorter
	losses, weights []float64
	// value is the criterion at the point, and trial that after the move, if isTried.
	value, trial float64
	isTried      bool
}

// journal remembers what some values were before the move.
type journal struct {
	indices []int32
	before  []float64
	has     []bool
}

func newJournal(size int) journal {
	return journal{before: make([]float64, size), has: make([]bool, size)}
}

func (j *journal) note(index int32, value float64) {
	if !j.has[index] {
		j.has[index], j.before[index] = true, value
		j.indices = append(j.indices, index)
	}
}

func (j *journal) forget() {
	for _, index := range j.indices {
		j.has[index] = false
	}
	j.indices = j.indices[:0]
}

func (j *journal) restore(values []float64) {
	for _, index := range j.indices {
		values[index], j.has[index] = j.before[index], false
	}
	j.indices = j.indices[:0]
}

// indexSet lists some small numbers in no order.
type indexSet struct {
	members []int32
	placeOf []int32 // counted from 1; 0 for a number that is not in the set
}

func (s *indexSet) put(index int32, isMember bool) {
	switch place := s.placeOf[index]; {
	case isMember && place == 0:
		s.members = append(s.members, index)
		s.placeOf[index] = int32(len(s.members))
	case !isMember && place > 0:
		last := s.members[len(s.members)-1]
		s.members[place-1], s.placeOf[last] = last, place
		s.members, s.placeOf[index] = s.members[:len(s.members)-1], 0
	}
}

func newState(l *layout) *state {
	columns, sums := len(l.lower), len(l.sums)
	s := &state{
		layout: l, x: make([]float64, columns), value: make([]float64, sums), slope: make([]float64, sums),
		movedColumns: newJournal(columns), changedSums: newJournal(sums),
		stale: make([][]int32, l.levels), isStale: make([]bool, len(l.dependents)),
	}
	s.violated.placeOf, s.used.placeOf = make([]int32, len(l.constraints)), make([]int32, columns)
	s.slope[l.cost] = 1
	for _, t := range l.terms {
		size := int(t.end - t.first)
		losses, weights := make([]float64, kernel.Pad(size)), make([]float64, size)
		s.rankings = append(s.rankings, ranking{sorter: bucketsort.New(size), losses: losses, weights: weights})
	}
	return s
}

// rest returns the value of a column that is nearest to 0.
func (l *layout) rest(col int32) float64 { return max(l.lower[col], min(l.upper[col], 0)) }

// load goes to a point, rounded, and computes everything anew. Nil stands for all columns at rest.
func (s *state) load(point []float64) {
	for col := range int32(len(s.x)) {
		value := 0.0
		if point != nil {
			value = point[col]
		}
		if s.integer[col] {
			value = math.Round(value)
		}
		s.x[col] = max(s.lower[col], min(s.upper[col], value))
		s.used.put(col, s.isFree(col) && s.x[col] != s.rest(col))
	}
	compute := func(first, end int32) {
		for sum := first; sum < end; sum++ {
			s.value[sum] = s.sums[sum].At(s.x)
			s.operations += int64(1 + len(s.sums[sum].Cols))
		}
	}
	for _, d := range slices.Backward(s.dependents) {
		compute(d.first, d.end)
		s.x[d.col] = s.valueOf(&d)
	}
	compute(0, s.cost+1)
	for k, t := range s.terms {
		compute(t.first, t.end)
		s.value[t.target] += t.factor * s.rank(k)
	}
	s.keepRankings()
	for row := range int32(len(s.constraints)) {
		s.violated.put(row, s.violation(row) > 0)
	}
}

func (s *state) violation(row int32) float64 { return s.constraints[row].violation(s.value[row]) }

// worsening returns how much the move adds to the violation of a constraint that it has changed.
func (s *state) worsening(row int32) float64 {
	return s.violation(row) - s.constraints[row].violation(s.changedSums.before[row])
}

func (s *state) valueOf(d *dependent) float64 {
	largest := d.floor
	for _, piece := range s.value[d.first:d.end] {
		if piece > largest {
			largest = piece
		}
	}
	if s.integer[d.col] {
		largest = math.Ceil(largest - tol.Primal)
	}
	s.operations += int64(3 + (d.end-d.first)/2)
	return d.sign * largest
}

// set adds the change of a free column to the move. Settle must follow.
func (s *state) set(col int32, value float64) {
	s.movedColumns.note(col, s.x[col])
	s.spread(rowPass, col, value-s.x[col])
	s.x[col] = value
}

func (s *state) spread(pass int, col int32, change float64) {
	entries := s.entries[pass][col]
	s.operations += int64(2 + 2*len(entries))
	for _, e := range entries {
		s.changedSums.note(e.Row, s.value[e.Row])
		s.value[e.Row] += e.Coef * change
		if owner := s.ownerOf[e.Row]; owner != none && !s.isStale[owner] {
			level := s.dependents[owner].level
			s.isStale[owner] = true
			s.stale[level] = append(s.stale[level], owner)
		}
	}
}

// settle brings the dependent columns of a pass up to date.
func (s *state) settle(pass int) {
	s.operations += int64(len(s.stale) / 4)
	for level := range s.stale {
		for _, index := range s.stale[level] {
			s.isStale[index] = false
			d := &s.dependents[index]
			if value := s.valueOf(d); value != s.x[d.col] {
				s.movedColumns.note(d.col, s.x[d.col])
				s.spread(pass, d.col, value-s.x[d.col])
				s.x[d.col] = value
			}
		}
		s.stale[level] = s.stale[level][:0]
	}
}

// finish ends the building of a move, and returns the change in cost along the tangent.
func (s *state) finish() (estimate float64) {
	for _, col := range s.movedColumns.indices {
		if change := s.x[col] - s.movedColumns.before[col]; change != 0 {
			s.spread(costPass, col, change)
		}
	}
	s.settle(costPass)
	for _, sum := range s.changedSums.indices {
		estimate += s.slope[sum] * (s.value[sum] - s.changedSums.before[sum])
	}
	s.operations += int64(len(s.changedSums.indices))
	return estimate
}

// weigh evaluates the terms that a finished move has changed, and returns the change in cost.
func (s *state) weigh() float64 {
	s.changedSums.note(s.cost, s.value[s.cost])
	for k := range s.terms {
		t := &s.terms[k]
		s.operations += int64(1 + (t.end-t.first)/8)
		if slices.Contains(s.changedSums.has[t.first:t.end], true) {
			s.changedSums.note(t.target, s.value[t.target])
			s.value[t.target] += t.factor * (s.rank(k) - s.rankings[k].value)
		}
	}
	return s.value[s.cost] - s.changedSums.before[s.cost]
}

// rank sorts a term's outcomes, and returns its criterion.
func (s *state) rank(k int) float64 {
	t, r := &s.terms[k], &s.rankings[k]
	size := copy(r.losses, s.value[t.first:t.end])
	for at := size; at < len(r.losses); at++ {
		r.losses[at] = r.losses[size-1]
	}
	r.sorter.Sort(r.losses, true)
	t.criterion.Spread(r.sorter.Order, r.weights)
	r.trial, r.isTried = 0, true
	for place, outcome := range r.sorter.Order {
		r.trial += r.weights[place] * r.losses[outcome]
	}
	s.operations += int64(20 + 6*size)
	return r.trial
}

func (s *state) keepRankings() {
	for k := range s.rankings {
		t, r := &s.terms[k], &s.rankings[k]
		if !r.isTried {
			continue
		}
		r.value, r.isTried = r.trial, false
		if t.target == s.cost {
			for place, outcome := range r.sorter.Order {
				s.slope[t.first+outcome] = t.factor * r.weights[place]
			}
		}
	}
}

// commit keeps a move that has been weighed.
func (s *state) commit() {
	for _, sum := range s.changedSums.indices {
		if int(sum) < len(s.constraints) {
			s.violated.put(sum, s.violation(sum) > 0)
		}
	}
	for _, col := range s.movedColumns.indices {
		s.used.put(col, s.dependentOf[col] == none && s.x[col] != s.rest(col))
	}
	s.keepRankings()
	s.changedSums.forget()
	s.movedColumns.forget()
}

// undo takes back a move that has been settled.
func (s *state) undo() {
	s.operations += int64(len(s.changedSums.indices))
	s.changedSums.restore(s.value)
	s.movedColumns.restore(s.x)
	for k := range s.rankings {
		s.rankings[k].isTried = false
	}
}
