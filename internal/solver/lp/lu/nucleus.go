package lu

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// nucleus is what the singletons leave of a matrix.
type nucleus struct {
	columns  [][]Entry
	patterns [][]int32 // the columns of each row
	sizes    []float64 // the largest in each column

	columnsByCount, rowsByCount buckets
	entryArena                  arena[Entry]
	patternArena                arena[int32]

	multipliers []float64 // the pivot's column of L, by row
	met         []int32   // for each row, the last column that was found to have it
}

// eliminateNucleus pivots by Markowitz's rule, which keeps the fill low.
func (s *Solver) eliminateNucleus() {
	s.rows = slices.DeleteFunc(s.rows, func(row int32) bool { return s.stepOfRow[row] != None })
	if len(s.rows) == 0 {
		return
	}
	s.loadNucleus()
	for range s.rows {
		row, column := s.findPivot()
		if row == None {
			return
		}
		s.pivotOn(row, column)
	}
}

func (s *Solver) loadNucleus() {
	rows, columns := len(s.stepOfRow), len(s.stepOfColumn)
	s.columns, s.sizes, s.patterns = resized(s.columns, columns), resized(s.sizes, columns), resized(s.patterns, rows)
	s.multipliers, s.met = resized(s.multipliers, rows), resized(s.met, rows)
	s.columnsByCount.reset(columns, len(s.rows))
	s.rowsByCount.reset(rows, columns)
	s.entryArena.used, s.patternArena.used = 0, 0
	for _, row := range s.rows {
		s.patterns[row], s.multipliers[row] = s.patternArena.take(int(s.rowCount[row])+4), 0
	}
	for column, step := range s.stepOfColumn {
		if step != None || s.columnCount[column] == 0 {
			continue
		}
		entries := s.entryArena.take(int(s.columnCount[column]) + 4)
		for _, e := range s.byColumn.Line(column) {
			if s.stepOfRow[e.Index] == None {
				entries, s.patterns[e.Index] = append(entries, e), append(s.patterns[e.Index], int32(column))
			}
		}
		s.columns[column], s.sizes[column] = entries, largest(entries)
		s.columnsByCount.insert(int32(column), len(entries))
	}
	for _, row := range s.rows {
		s.rowsByCount.insert(row, len(s.patterns[row]))
	}
}

// findPivot looks through the shortest few rows and columns for a stable pivot
// that causes the least fill. It returns None if the rest is singular.
func (s *Solver) findPivot() (bestRow, bestColumn int32) {
	const enough, avoided = 4, 1 << 40
	bestRow, bestColumn = None, None
	best, bestSize, searched := int64(math.MaxInt64), 0.0, 0
	consider := func(row, column int32, size float64) {
		if size < tol.Singular || size < tol.Threshold*s.sizes[column] {
			return
		}
		fill := int64(len(s.patterns[row])-1) * int64(len(s.columns[column])-1)
		if size < s.leastPivot[row] {
			fill += avoided
		}
		if fill < best || fill == best && size > bestSize {
			best, bestSize, bestRow, bestColumn = fill, size, row, column
		}
	}
	settled := func(count int) bool {
		searched++
		return best <= int64(count-1)*int64(count-1) || searched >= enough && best < avoided || searched >= 8*enough && bestRow != None
	}
	for count := 1; count <= len(s.rows); count++ {
		for column := s.columnsByCount.first(count); column != None; column = s.columnsByCount.next[column] {
			for _, e := range s.columns[column] {
				consider(e.Index, column, math.Abs(e.Value))
			}
			if settled(count) {
				return bestRow, bestColumn
			}
		}
		for row := s.rowsByCount.first(count); row != None; row = s.rowsByCount.next[row] {
			for _, column := range s.patterns[row] {
				if entries := s.columns[column]; int64(count-1)*int64(len(entries)-1) < best {
					consider(row, column, math.Abs(entries[find(entries, row)].Value))
				}
			}
			if settled(count) {
				return bestRow, bestColumn
			}
		}
	}
	return bestRow, bestColumn
}

func (s *Solver) pivotOn(row, column int32) {
	s.rowsByCount.remove(row)
	s.columnsByCount.remove(column)
	pivot, first := s.takeEntry(row, column), len(s.lColumns.Entries)
	for _, e := range s.columns[column] {
		s.patterns[e.Index] = without(s.patterns[e.Index], column)
		if multiplier := e.Value / pivot; multiplier != 0 {
			s.lColumns.Add(e.Index, multiplier)
			s.multipliers[e.Index], s.met[e.Index] = multiplier, None
		}
	}
	for _, other := range s.patterns[row] {
		if other != column {
			value := s.takeEntry(row, other)
			s.uRows.Add(other, value)
			s.updateColumn(other, s.lColumns.Entries[first:], value)
		}
	}
	for _, e := range s.columns[column] {
		s.multipliers[e.Index] = 0
		s.rowsByCount.remove(e.Index)
		s.rowsByCount.insert(e.Index, len(s.patterns[e.Index]))
	}
	s.endStep(row, column, s.basis.Positions[column], pivot)
}

// updateColumn takes factor times the pivot's column of L from a column.
func (s *Solver) updateColumn(column int32, lColumn []Entry, factor float64) {
	entries, kept, met, size := s.columns[column], 0, 0, 0.0
	for _, e := range entries {
		if multiplier := s.multipliers[e.Index]; multiplier != 0 {
			before := math.Abs(e.Value)
			e.Value -= multiplier * factor
			s.met[e.Index] = column
			if met++; math.Abs(e.Value) <= tol.Drop*before {
				s.patterns[e.Index] = without(s.patterns[e.Index], column)
				continue
			}
		}
		entries[kept] = e
		if kept++; math.Abs(e.Value) > size {
			size = math.Abs(e.Value)
		}
	}
	if entries = entries[:kept]; met < len(lColumn) {
		entries = s.entryArena.grow(entries, len(lColumn)-met)
		for _, e := range lColumn {
			if s.met[e.Index] != column {
				entries, size = append(entries, Entry{Index: e.Index, Value: -e.Value * factor}), max(size, math.Abs(e.Value*factor))
				s.patterns[e.Index] = append(s.patternArena.grow(s.patterns[e.Index], 1), column)
			}
		}
	}
	s.columns[column], s.sizes[column] = entries, size
	s.columnsByCount.remove(column)
	s.columnsByCount.insert(column, len(entries))
}

// takeEntry removes an entry from its column, and returns its value.
func (s *Solver) takeEntry(row, column int32) float64 {
	entries := s.columns[column]
	at, last := find(entries, row), len(entries)-1
	value := entries[at].Value
	entries[at], s.columns[column] = entries[last], entries[:last]
	return value
}

func find(entries []Entry, index int32) (at int) {
	for entries[at].Index != index {
		at++
	}
	return at
}

func without(pattern []int32, column int32) []int32 {
	last := len(pattern) - 1
	pattern[slices.Index(pattern, column)] = pattern[last]
	return pattern[:last]
}

// buckets keeps items in doubly linked lists, one for each count.
type buckets struct {
	heads, next []int32
	previous    []int32 // an item, or the bitwise complement of the count for a head
}

func (b *buckets) reset(items, greatestCount int) {
	b.heads, b.next, b.previous = filled(b.heads, greatestCount+1, None), resized(b.next, items), resized(b.previous, items)
}

func (b *buckets) first(count int) int32 {
	if count >= len(b.heads) {
		return None
	}
	return b.heads[count]
}

func (b *buckets) insert(item int32, count int) {
	head := b.heads[count]
	b.heads[count], b.next[item], b.previous[item] = item, head, ^int32(count)
	if head != None {
		b.previous[head] = item
	}
}

func (b *buckets) remove(item int32) {
	previous, next := b.previous[item], b.next[item]
	if previous < 0 {
		b.heads[^previous] = next
	} else {
		b.next[previous] = next
	}
	if next != None {
		b.previous[next] = previous
	}
}

// arena hands out slices from one block, which the next factorisation reuses.
type arena[T Entry | int32] struct {
	block []T
	used  int
}

func (a *arena[T]) take(capacity int) []T {
	if a.used+capacity > len(a.block) {
		a.block, a.used = make([]T, 2*len(a.block)+capacity+256), 0
	}
	a.used += capacity
	return a.block[a.used-capacity : a.used-capacity : a.used]
}

// grow returns s with room for more items.
func (a *arena[T]) grow(s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(a.take(2*len(s)+more), s...)
}
