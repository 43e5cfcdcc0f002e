package expand

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

// sum collects one linear expression, merging the terms of a column as they come.
type sum struct {
	coefs    []float64 // by column
	listed   []bool    // by column: whether it is in cols
	cols     []int32
	constant float64
	terms    []scaledTerm
}

// expression is a finished sum. Its owa terms do not yet know their direction.
type expression struct {
	model.Linear
	terms []scaledTerm
}

// cancellation is the share of a coefficient below which what is left of it
// after an addition is only rounding error, as in 0.1*x + 0.2*x - 0.3*x.
const cancellation = 0x1p-51

func (s *sum) add(col int32, coef float64) {
	if !s.listed[col] {
		s.listed[col], s.coefs[col], s.cols = true, coef, append(s.cols, col)
		return
	}
	total := s.coefs[col] + coef
	if math.Abs(total) < cancellation*math.Abs(coef) {
		total = 0
	}
	s.coefs[col] = total
}

func (s *sum) widen(columns int) {
	s.coefs = append(s.coefs, make([]float64, columns-len(s.coefs))...)
	s.listed = append(s.listed, make([]bool, columns-len(s.listed))...)
}

func (s *sum) reset() {
	for _, col := range s.cols {
		s.listed[col] = false
	}
	s.cols, s.constant, s.terms = s.cols[:0], 0, nil
}

// finish empties the sum that is being added to, and returns what it held.
func (e *expander) finish() expression {
	s := e.into
	kept, sorted, last := s.cols[:0], true, int32(-1)
	for _, col := range s.cols {
		if s.listed[col] = false; s.coefs[col] != 0 {
			kept, sorted, last = append(kept, col), sorted && col > last, col
		}
	}
	if !sorted {
		slices.Sort(kept)
	}
	e.reserve(float64(len(kept)))
	result := expression{e.store.keep(kept, s.coefs), s.terms}
	result.Constant = s.constant
	s.cols, s.constant, s.terms = s.cols[:0], 0, nil
	return result
}

// store hands out the slices of finished expressions from a few large blocks.
type store struct {
	cols     slab[int32]
	coefs    slab[float64]
	lastCols []int32
}

func (s *store) keep(cols []int32, coefByColumn []float64) model.Linear {
	if len(cols) == 0 {
		return model.Linear{}
	}
	// Outcomes mostly have the same columns, and can then share them.
	if !slices.Equal(cols, s.lastCols) {
		s.lastCols = s.cols.take(len(cols))
		copy(s.lastCols, cols)
	}
	coefs := s.coefs.take(len(cols))
	for i, col := range cols {
		coefs[i] = coefByColumn[col]
	}
	return model.Linear{Cols: s.lastCols, Coefs: coefs}
}

type slab[T int32 | float64] struct {
	free  []T
	taken int
}

func (s *slab[T]) take(n int) []T {
	const smallest, largest = 512, 1 << 20
	if s.taken += n; n > len(s.free) {
		block := min(largest, max(smallest, s.taken))
		if n > block/4 {
			return make([]T, n)
		}
		s.free = memory.Make[T](block)
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}
