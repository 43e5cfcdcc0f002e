package kernel

import "math"

// Entry is a nonzero of a row or a column of a sparse matrix.
type Entry struct {
	Index int32
	// Line is the number of that row or column, with which a pass over a whole
	// matrix needs no inner loop.
	Line  int32
	Value float64
}

// Order is the order in which a sweep takes its entries.
type Order int

const (
	Forward  Order = 1
	Backward Order = -1
)

func (o Order) first(entries []Entry) int {
	if o == Backward {
		return len(entries) - 1
	}
	return 0
}

// Sweep takes Value·src[Line] from dst[Index], for one entry after another. The
// vectors may be the same. It does not check that they are long enough.
func Sweep(dst, src []float64, entries []Entry, order Order) {
	if vectorized && len(entries) > 0 {
		sweepFMA(&dst[0], &src[0], &entries[order.first(entries)], len(entries), int(order))
		return
	}
	for i := order.first(entries); uint(i) < uint(len(entries)); i += int(order) {
		e := &entries[i]
		dst[e.Index] -= e.Value * src[e.Line]
	}
}

// SweepScaled is Sweep within one vector, with each Value times scales[Line].
func SweepScaled(v, scales []float64, entries []Entry, order Order) {
	if vectorized && len(entries) > 0 {
		sweepScaledFMA(&v[0], &scales[0], &entries[order.first(entries)], len(entries), int(order))
		return
	}
	for i := order.first(entries); uint(i) < uint(len(entries)); i += int(order) {
		e := &entries[i]
		v[e.Index] -= e.Value * scales[e.Line] * v[e.Line]
	}
}

// Nonzeros sets to 0 the values whose size is not above negligible, and lists the
// places of the others, in the memory of found.
func Nonzeros(found []int32, values []float64, negligible float64) []int32 {
	found = found[:len(values)]
	if vectorized && len(values) > 0 {
		return found[:nonzerosAVX2(&found[0], &values[0], len(values), negligible, &setBits)]
	}
	found = found[:0]
	for i, value := range values {
		if math.Abs(value) > negligible {
			found = append(found, int32(i))
		} else {
			values[i] = 0
		}
	}
	return found
}

// setBits lists the bits that are set in each number below 16.
var setBits = [16][4]int32{
	{}, {0}, {1}, {0, 1}, {2}, {0, 2}, {1, 2}, {0, 1, 2},
	{3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3},
}
