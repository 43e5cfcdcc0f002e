package lu

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// Entry is a nonzero of a row or a column.
type Entry = kernel.Entry

// Vector is a dense vector with a list of the places that are not 0.
type Vector struct {
	Values []float64
	Index  []int32
}

// Trace stands for a sum that has cancelled, so that its place is listed only once.
const Trace = 1e-100

// Grow makes room for size values.
func (v *Vector) Grow(size int) {
	if size = kernel.Pad(size); size > len(v.Values) {
		v.Values = append(v.Values, make([]float64, size-len(v.Values))...)
	}
}

// Add adds value at place i.
func (v *Vector) Add(i int32, value float64) {
	old := v.Values[i]
	if old == 0 {
		v.Index = append(v.Index, i)
	}
	if value += old; value == 0 {
		value = Trace
	}
	v.Values[i] = value
}

// Clear sets the vector to 0.
func (v *Vector) Clear() {
	if 8*len(v.Index) > len(v.Values) {
		clear(v.Values)
	} else {
		for _, i := range v.Index {
			v.Values[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// room returns the list with space for every place and one more.
func (v *Vector) room() []int32 { return resized(v.Index, len(v.Values)+1) }

// list drops what is only rounding from the first count values, and lists the rest.
func (v *Vector) list(count int) {
	v.Index = kernel.Nonzeros(v.room(), v.Values[:kernel.Pad(count)], tol.Drop)
}

// Norms returns the sum of the squares of the values, and the largest size among them.
func (v *Vector) Norms() (squares, largest float64) {
	for _, i := range v.Index {
		size := math.Abs(v.Values[i])
		if squares += size * size; size > largest {
			largest = size
		}
	}
	return squares, largest
}

// Lines is a sparse matrix, stored by rows or by columns.
type Lines struct {
	start   []int32
	Entries []Entry
}

// Reset leaves no lines. A new Lines needs it too.
func (l *Lines) Reset() { l.start, l.Entries = append(l.start[:0], 0), l.Entries[:0] }

// End makes a line of the entries added since the last one.
func (l *Lines) End() { l.start = append(l.start, int32(len(l.Entries))) }

// Line returns the entries of line i.
func (l *Lines) Line(i int) []Entry { return l.Entries[l.start[i]:l.start[i+1]] }

// Add appends an entry to the line that End will complete.
func (l *Lines) Add(index int32, value float64) {
	l.Entries = append(l.Entries, Entry{Index: index, Line: int32(l.count()), Value: value})
}

// AddAll is Add for each of the entries.
func (l *Lines) AddAll(entries []Entry) {
	all, line := l.Entries, int32(l.count())
	for _, e := range entries {
		all = append(all, Entry{Index: e.Index, Line: line, Value: e.Value})
	}
	l.Entries = all
}

// span returns the entries of the lines from begin to end.
func (l *Lines) span(begin, end int) []Entry { return l.Entries[l.start[begin]:l.start[end]] }

func (l *Lines) count() int { return len(l.start) - 1 }

func (l *Lines) truncate(count int) {
	l.start, l.Entries = l.start[:count+1], l.Entries[:l.start[count]]
}

// Transpose sets l to the transpose of other, which has count lines.
func (l *Lines) Transpose(other *Lines, count int) {
	start := filled(l.start, count+2, 0)
	for _, e := range other.Entries {
		start[e.Index+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	entries := resized(l.Entries, len(other.Entries))
	for _, e := range other.Entries {
		next := &start[e.Index+1] // which ends up as the start of the next line
		entries[*next] = Entry{Index: e.Line, Line: e.Index, Value: e.Value}
		*next++
	}
	l.start, l.Entries = start[:count+1], entries
}

// renumber replaces each entry's index i by numbers[i].
func (l *Lines) renumber(numbers []int32) {
	for i := range l.Entries {
		l.Entries[i].Index = numbers[l.Entries[i].Index]
	}
}

// occupied returns the set of the lines that are not empty, in the memory of set.
func (l *Lines) occupied(set bitset) bitset {
	set = filled(set, l.count()/64+1, 0)
	if len(l.Entries) > 0 {
		for i := range l.count() {
			if l.start[i] < l.start[i+1] {
				set.add(int32(i))
			}
		}
	}
	return set
}

type bitset []uint64

func (s bitset) add(i int32) { s[uint32(i)/64] |= 1 << (uint32(i) % 64) }

func resized[S ~[]T, T any](s S, length int) S { return slices.Grow(s[:0], length)[:length] }

func filled[S ~[]T, T int32 | uint64 | float64](s S, length int, value T) S {
	s = resized(s, length)
	if value == 0 {
		clear(s)
		return s
	}
	for i := range s {
		s[i] = value
	}
	return s
}
