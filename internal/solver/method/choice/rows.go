package choice

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// rowFinder finds the row that makes an outcome a choice.
type rowFinder struct {
	model *model.Model
	kinds []rowKind
	sides []float64
	// rowsOf lists, for each column, the rows that offer a choice of it.
	rowsOf [][]int32

	keys     []uint64
	unsorted []option
}

func (f *rowFinder) index() {
	m := f.model
	f.kinds, f.sides, f.rowsOf = make([]rowKind, len(m.Rows)), make([]float64, len(m.Rows)), make([][]int32, len(m.Columns))
	for i := range m.Rows {
		if f.kinds[i], f.sides[i] = choiceIn(m, &m.Rows[i]); f.kinds[i] != noChoice {
			for _, col := range m.Rows[i].Cols {
				f.rowsOf[col] = append(f.rowsOf[col], int32(i))
			}
		}
	}
}

// choiceIn returns what choice the row offers, and the side that one column fills.
func choiceIn(m *model.Model, row *model.Row) (kind rowKind, side float64) {
	first := slices.IndexFunc(row.Cols, func(col int32) bool { return !isZero(&m.Columns[col]) })
	if first < 0 {
		return noChoice, 0
	}
	sign := math.Copysign(1, row.Coefs[first])
	switch lower, upper := sides(row, sign); {
	case lower == upper:
		kind, side = exactlyOne, upper
	case lower <= 0:
		kind, side = atMostOne, upper
	case lower < upper && math.IsInf(upper, 1):
		kind, side = atLeastOne, lower
	}
	if !(side > 0) || math.IsInf(side, 1) || row.Rounding > tol.SameCoefficient*side {
		return noChoice, 0
	}
	for at, col := range row.Cols {
		column, full := &m.Columns[col], sign*side/row.Coefs[at]
		switch {
		case isZero(column):
		case column.Integer && column.Lower >= 0 && math.Abs(full-1) <= tol.SameCoefficient:
		case column.Integer || column.Lower != 0 || full < 0 || column.Upper < full*(1-tol.SameCoefficient):
			return noChoice, 0
		}
	}
	return kind, sign * side
}

// sides returns those of the row times sign.
func sides(row *model.Row, sign float64) (lower, upper float64) {
	if sign < 0 {
		return -row.Upper, -row.Lower
	}
	return row.Lower, row.Upper
}

// outcome reads source as a choice. Times sign, it is a loss.
func (f *rowFinder) outcome(source *model.Linear, sign float64) (o outcome, found bool) {
	m, constant := f.model, sign*source.Constant
	var cols []int32
	var coefs []float64
	for at, col := range source.Cols {
		if column := &m.Columns[col]; column.Lower == column.Upper {
			constant += sign * source.Coefs[at] * column.Lower
		} else {
			cols, coefs = append(cols, col), append(coefs, sign*source.Coefs[at])
		}
	}
	nothing := option{col: none, site: none, loss: constant}
	switch o.row, o.kind = f.rowWith(cols); {
	case o.row != none:
		row, side := &m.Rows[o.row], f.sides[o.row]
		o.options = make([]option, 0, len(row.Cols)+1)
		for at, col := range row.Cols {
			column, next := &m.Columns[col], option{col: col, full: 1, site: none, loss: constant}
			if !column.Integer {
				next.full = min(column.Upper, side/row.Coefs[at])
			}
			if len(cols) > 0 && cols[0] == col {
				next.loss += coefs[0] * next.full
				cols, coefs = cols[1:], coefs[1:]
			}
			if !isZero(column) {
				o.options = append(o.options, next)
			}
		}
		if o.kind == atMostOne {
			o.options = append(o.options, nothing)
		} else if o.kind == atLeastOne && slices.ContainsFunc(o.options, func(p option) bool { return p.loss < constant }) {
			return o, false
		}
	case len(cols) == 0:
		o.options = []option{nothing}
	case len(cols) == 1 && isBinary(&m.Columns[cols[0]]):
		o.options = []option{nothing, {col: cols[0], full: 1, site: none, loss: constant + coefs[0]}}
	default:
		return o, false
	}
	f.sort(o.options)
	return o, !math.IsInf(o.options[len(o.options)-1].loss-o.options[0].loss, 0)
}

// sort orders the options by their losses, and keeps ties as they are. Sorting plain
// numbers is much the faster, so each is the loss with its last bits given to its place.
func (f *rowFinder) sort(options []option) {
	mask := uint64(1)<<bits.Len(uint(len(options))) - 1
	f.keys, f.unsorted = f.keys[:0], append(f.unsorted[:0], options...)
	for at := range options {
		key := math.Float64bits(options[at].loss + 0)
		key ^= uint64(int64(key)>>63) | 1<<63
		f.keys = append(f.keys, key&^mask|uint64(at))
	}
	slices.Sort(f.keys)
	for at, key := range f.keys {
		options[at] = f.unsorted[key&mask]
	}
	if byLoss := func(a, b option) int { return cmp.Compare(a.loss, b.loss) }; !slices.IsSortedFunc(options, byLoss) {
		slices.SortStableFunc(options, byLoss)
	}
}

// rowWith returns the best row that offers a choice among all of cols, or none.
func (f *rowFinder) rowWith(cols []int32) (best int32, kind rowKind) {
	if best = none; len(cols) == 0 {
		return best, kind
	}
	if f.kinds == nil {
		f.index()
	}
	for _, i := range f.rowsOf[cols[0]] {
		if f.kinds[i] > kind && containsAll(f.model.Rows[i].Cols, cols) {
			best, kind = i, f.kinds[i]
		}
	}
	if kind == atLeastOne && len(cols) == 1 && isBinary(&f.model.Columns[cols[0]]) {
		return none, noChoice // the column is a choice by itself, whatever else holds it
	}
	return best, kind
}

// containsAll takes two rising lists.
func containsAll(all, some []int32) bool {
	for _, col := range all {
		if len(some) > 0 && some[0] == col {
			some = some[1:]
		}
	}
	return len(some) == 0
}
