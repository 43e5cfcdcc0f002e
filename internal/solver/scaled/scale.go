package scaled

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/owac/owac/internal/solver/cut/owacut"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/unionfind"
	"github.com/owac/owac/model"
)

// ColumnScales gives each continuous column the unit in which the solver's
// tolerances suit it. The coefficients decide how columns compare with those
// that they share rows with, and the sides how large each such group's values
// are. So the scaled problem is much the same in whatever units it was written.
// Scales are powers of two, which add no rounding error.
func ColumnScales(m *model.Model) []float64 {
	scale := slices.Repeat([]float64{1}, len(m.Columns))
	if !slices.ContainsFunc(m.Columns, inspect.IsContinuous) {
		return scale
	}
	lines := scalingLines(m)
	exponents, group := balance(lines, len(scale)), groupsOf(lines, len(scale))
	shifts := magnitudes(m, lines, exponents, group)
	for j, column := range m.Columns {
		if !inspect.IsContinuous(column) {
			continue
		}
		if exponent := exponents[j] + shifts[group[j]]; math.Abs(exponent) > 3 { // else it is nearly right
			scale[j] = math.Ldexp(1, int(max(-100, min(100, exponent))))
		}
		// A larger scale loosens a column's tolerance, which must stay far below its range.
		scale[j] = min(scale[j], lp.PowerOfTwo(min(1e30, 64*(column.Upper-column.Lower))))
	}
	return scale
}

// line is the continuous part of a row or a term, with its sizes as exponents of 2.
type line struct {
	cols  []int32
	sizes []float64
	// given is the size of the rest, which the continuous part must balance, or NaN.
	given float64
	// switched is set if an integer column's coefficient is about as large as given,
	// which may then be a big M. Rest is the size of what it leaves of a side, or NaN.
	switched bool
	rest     float64
}

func scalingLines(m *model.Model) (lines []line) {
	entries := 0
	for i := range m.Rows {
		entries += len(m.Rows[i].Cols)
	}
	cols, sizes := make([]int32, entries), make([]float64, entries)
	lines = make([]line, 0, len(m.Rows)+1)
	add := func(l model.Linear, given float64) {
		next := line{cols: cols[:0], sizes: sizes[:0]}
		if count := len(l.Cols); count <= len(cols) {
			cols, sizes = cols[count:], sizes[count:]
		} else {
			next = line{cols: make([]int32, 0, count), sizes: make([]float64, 0, count)}
		}
		largestInteger := 0.0
		for at, col := range l.Cols {
			if column := &m.Columns[col]; inspect.IsContinuous(*column) {
				next.cols, next.sizes = append(next.cols, col), append(next.sizes, exponent(l.Coefs[at]))
			} else if size := math.Abs(l.Coefs[at]); !column.Integer {
				given = max(given, size*math.Abs(column.Lower))
			} else {
				given, largestInteger = cmp.Or(given, size), max(largestInteger, size)
			}
		}
		if next.switched, next.rest = 2*largestInteger > given, math.NaN(); next.switched && largestInteger != given {
			next.rest = exponent(given - largestInteger)
		}
		if next.given = math.NaN(); given > 0 {
			next.given = exponent(given)
		}
		if len(next.cols) > 0 {
			lines = append(lines, next)
		}
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		given := finiteSize(row.Lower, row.Upper)
		if given <= row.Rounding {
			given = 0
		}
		if add(row.Linear, given); len(row.Terms) > 0 {
			add(owacut.TypicalSizes(row.Terms[0], len(m.Columns)), math.Abs(given/row.Terms[0].Factor))
		}
	}
	for _, t := range m.Terms() {
		least, greatest := math.Inf(1), math.Inf(-1)
		for _, outcome := range t.Outcomes {
			least, greatest = min(least, outcome.Constant), max(greatest, outcome.Constant)
		}
		add(owacut.TypicalSizes(t, len(m.Columns)), greatest-least)
	}
	return lines
}

// finiteSize returns the greater size of those two limits that are finite.
func finiteSize(lower, upper float64) (size float64) {
	for _, limit := range [2]float64{lower, upper} {
		if !math.IsInf(limit, 0) {
			size = max(size, math.Abs(limit))
		}
	}
	return size
}

// mean returns the typical size of the line's coefficients under the given scales.
func (l *line) mean(exponents []float64) (mean float64) {
	for at, col := range l.cols {
		mean += l.sizes[at] + exponents[col]
	}
	return mean / float64(len(l.cols))
}

// groupsOf names for each column one that stands for all that lines connect it with.
func groupsOf(lines []line, columns int) []int32 {
	group := unionfind.New(columns)
	for _, l := range lines {
		group.JoinAll(l.cols)
	}
	for j := range group {
		group[j] = group.Find(int32(j))
	}
	return group
}

// magnitudes returns for each group the exponent that brings its values into the
// range where tolerances work best. Sides say most about those values, and bounds
// serve where there are none. A median keeps a big M or a tiny margin from deciding.
func magnitudes(m *model.Model, lines []line, exponents []float64, group []int32) []float64 {
	const lowest, highest, aim = -2, 10, 4
	fromSides, fromBounds := map[int32][]float64{}, map[int32][]float64{}
	for _, l := range lines {
		if g := group[l.cols[0]]; !math.IsNaN(l.given) {
			fromSides[g] = append(fromSides[g], l.given-l.mean(exponents))
		}
	}
	withoutBigMs := sync.OnceValue(func() map[int32][]float64 { return sizesWithoutBigMs(lines, exponents, group) })
	for j, column := range m.Columns {
		if size := finiteSize(column.Lower, column.Upper); inspect.IsContinuous(column) && size > 0 {
			fromBounds[group[j]] = append(fromBounds[group[j]], exponent(size)-exponents[j])
		}
	}
	for g, sizes := range fromBounds {
		if fromSides[g] == nil {
			fromSides[g] = sizes
		}
	}
	shifts := make([]float64, len(group))
	for g, sizes := range fromSides {
		slices.Sort(sizes)
		low := sizes[(len(sizes)-1)/2]
		if low > highest {
			if others := withoutBigMs()[g]; len(others) > 0 && others[len(others)/2] < low-bigMExponent {
				low = others[len(others)/2]
			}
		}
		if low > highest {
			shifts[g] = low - aim
		} else if high := sizes[len(sizes)/2]; high < lowest {
			shifts[g] = high - aim
		}
	}
	return shifts
}

// bigMExponent is how far, as an exponent of 2, the switched lines' sizes must
// exceed the others' to be taken for big Ms even where they are the majority.
const bigMExponent = 16

// sizesWithoutBigMs lists for each group, in order, the sizes of values that
// its lines suggest if every large coefficient of an integer column is a big M.
func sizesWithoutBigMs(lines []line, exponents []float64, group []int32) map[int32][]float64 {
	sizes := map[int32][]float64{}
	for _, l := range lines {
		size := l.given
		if l.switched {
			size = l.rest
		}
		if g := group[l.cols[0]]; !math.IsNaN(size) && (!l.switched || size < l.given-bigMExponent) {
			sizes[g] = append(sizes[g], size-l.mean(exponents))
		}
	}
	for _, list := range sizes {
		slices.Sort(list)
	}
	return sizes
}

func exponent(v float64) float64 {
	_, power := math.Frexp(v)
	return float64(power)
}
