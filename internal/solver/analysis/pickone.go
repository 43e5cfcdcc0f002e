package analysis

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// PickKind is how many of its columns a row lets be taken. A later kind says more.
type PickKind int

const (
	NoPick PickKind = iota
	AtMostOne
	AtLeastOne
	ExactlyOne
)

// PickOne says that each column of a row can fill it alone, as in Σ x = 1: an integer
// column at 1, and a continuous one at Side over its coefficient. Continuous columns
// may also share the row. Columns that are fixed at 0 do not count.
type PickOne struct {
	Kind PickKind
	Side float64
}

// PickOne returns the choice that a row offers. Its kind is NoPick if there is none.
func (f *Facts) PickOne(row int32) PickOne { return f.pickOnes().byRow[row] }

// PickOnesOf returns a column's entries in the rows that offer a choice.
func (f *Facts) PickOnesOf(col int32) []lp.Entry { return f.pickOnes().byColumn.Of(col) }

// IsZero reports whether a column is fixed at 0.
func (f *Facts) IsZero(col int32) bool { return f.lower[col] == 0 && f.upper[col] == 0 }

type pickOnes struct {
	byRow    []PickOne
	byColumn lp.Columns
}

func (f *Facts) findPickOnes() *pickOnes {
	picks, last := make([]PickOne, len(f.rows)), -1
	for i := range f.rows {
		picks[i] = f.pickOneIn(&f.rows[i])
		if picks[i].Kind != NoPick {
			last = i
		}
	}
	rows := make([]lp.Row, last+1)
	for i := range rows {
		if picks[i].Kind != NoPick {
			rows[i] = f.rows[i]
		}
	}
	return &pickOnes{picks, lp.Transpose(rows, len(f.lower))}
}

func (f *Facts) pickOneIn(row *lp.Row) PickOne {
	first := slices.IndexFunc(row.Cols, func(col int32) bool { return !f.IsZero(col) })
	if first < 0 {
		return PickOne{}
	}
	sign, lower, upper := 1.0, row.Lower, row.Upper
	if row.Coefs[first] < 0 {
		sign, lower, upper = -1, -row.Upper, -row.Lower
	}
	kind, side := NoPick, 0.0
	switch {
	case lower == upper:
		kind, side = ExactlyOne, upper
	case lower <= 0:
		kind, side = AtMostOne, upper
	case math.IsInf(upper, 1):
		kind, side = AtLeastOne, lower
	}
	if !(side > 0) || math.IsInf(side, 1) || row.Rounding > tol.SameCoefficient*side {
		return PickOne{}
	}
	for at, col := range row.Cols {
		if !f.IsZero(col) && !f.canFill(col, sign*side/row.Coefs[at]) {
			return PickOne{}
		}
	}
	return PickOne{kind, sign * side}
}

// canFill reports whether a column can be picked, where the value full fills the row.
func (f *Facts) canFill(col int32, full float64) bool {
	if f.integer[col] {
		return f.lower[col] >= 0 && math.Abs(full-1) <= tol.SameCoefficient
	}
	return f.lower[col] == 0 && full > 0 && f.upper[col] >= full*(1-tol.SameCoefficient)
}
