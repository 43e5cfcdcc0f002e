package expand

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

// sum collects one linear expression, merging the terms of a column as they come.
type sum struct {
	coefs    []float64 // by column
	listed   []bool    // by column: whether it is in cols
	cols     []int32
	constant amount
	terms    []scaledTerm

	// A column that came more than once has its rounding kept too.
	merged   []mergedColumn
	mergedAt []int32 // by column: its place in merged, if that place names it
}

type mergedColumn struct {
	col      int32
	rounding float64
}

// expression is a finished sum. Its owa terms do not yet know their direction.
type expression struct {
	model.Linear
	rounding float64 // of the constant
	terms    []scaledTerm
}

func (x *expression) constant() amount { return amount{x.Constant, x.rounding} }

func (s *sum) add(col int32, coef float64) {
	if s.listed[col] {
		s.merge(col, coef)
		return
	}
	s.listed[col], s.coefs[col], s.cols = true, coef, append(s.cols, col)
}

func (s *sum) merge(col int32, coef float64) {
	if len(s.mergedAt) < len(s.coefs) {
		s.mergedAt = append(s.mergedAt, make([]int32, len(s.coefs)-len(s.mergedAt))...)
	}
	if at := int(s.mergedAt[col]); at >= len(s.merged) || s.merged[at].col != col {
		s.mergedAt[col] = int32(len(s.merged))
		s.merged = append(s.merged, mergedColumn{col, within(s.coefs[col], tol.Written).rounding})
	}
	column := &s.merged[s.mergedAt[col]]
	total := amount{s.coefs[col], column.rounding}.plus(within(coef, tol.Written))
	s.coefs[col], column.rounding = total.value, total.rounding
}

func (s *sum) addConstant(factor float64, a amount) {
	if math.Abs(factor) == 1 {
		a.value *= factor
	} else {
		a = a.times(within(factor, tol.Written))
	}
	s.constant = s.constant.plus(a)
}

func (s *sum) widen(columns int) {
	s.coefs = append(s.coefs, make([]float64, columns-len(s.coefs))...)
	s.listed = append(s.listed, make([]bool, columns-len(s.listed))...)
}

func (s *sum) reset() {
	for _, col := range s.cols {
		s.listed[col] = false
	}
	s.cols, s.merged, s.constant, s.terms = s.cols[:0], s.merged[:0], amount{}, nil
}

// finish empties the sum that is being added to, and returns what it held.
func (e *expander) finish() expression {
	s := e.into
	for _, column := range s.merged {
		s.coefs[column.col] = amount{s.coefs[column.col], column.rounding}.coefficient()
	}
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
	constant := s.constant.shortened()
	result := expression{e.store.keep(kept, s.coefs), constant.rounding, s.terms}
	result.Constant = constant.value
	s.cols = s.cols[:0]
	s.reset()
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
