package lptest

import (
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
)

func (m *mirror) checkPoint() error {
	p, x := m.required(), m.Point()
	for j, value := range x {
		if slack := 1e-7 + 1e-12*math.Abs(value); !(value >= p.Lower[j]-slack && value <= p.Upper[j]+slack) {
			return fmt.Errorf("column %d is %v, outside [%v, %v]", j, value, p.Lower[j], p.Upper[j])
		}
	}
	for i, row := range p.Rows {
		slack := 1e-7 + row.Rounding
		for at, col := range row.Cols {
			slack += 1e-11 * math.Abs(row.Coefs[at]*x[col])
		}
		if value := row.At(x); !(value >= row.Lower-slack && value <= row.Upper+slack) {
			return fmt.Errorf("row %d is %v, outside [%v, %v]", i, value, row.Lower, row.Upper)
		}
	}
	if bound, _ := m.Bound(); !near(bound, lp.Dot(p.Cost, x)) {
		return fmt.Errorf("the point costs %v, and the bound is %v", lp.Dot(p.Cost, x), bound)
	}
	return nil
}

// rowSum is a sum of rows, with the sizes of the terms of each entry.
type rowSum struct {
	entries, sizes []float64
	side           float64
}

func (m *mirror) spread(row *lp.Row) []float64 {
	coefs := make([]float64, len(m.now.Cost))
	for i, col := range row.Cols {
		coefs[col] = row.Coefs[i]
	}
	return coefs
}

// addUp also checks that each row is the one that it claims to be.
func (m *mirror) addUp(multipliers []lp.Multiplier) (rowSum, error) {
	sum := rowSum{entries: make([]float64, len(m.now.Cost)), sizes: make([]float64, len(m.now.Cost))}
	for _, multiplier := range multipliers {
		row, known := multiplier.Row, m.cuts
		if multiplier.Index >= 0 {
			known = m.now.Rows[multiplier.Index:][:1]
		}
		coefs := m.spread(row)
		if multiplier.Value == 0 || !slices.ContainsFunc(known, func(r lp.Row) bool {
			return r.Lower == row.Lower && r.Upper == row.Upper && r.Rounding == row.Rounding && slices.Equal(m.spread(&r), coefs)
		}) {
			return sum, fmt.Errorf("the multiplier %v of row %d is 0, or has the wrong row %v", multiplier.Value, multiplier.Index, *row)
		}
		sum.side += min(multiplier.Value*row.Lower, multiplier.Value*row.Upper)
		for j, coef := range coefs {
			sum.entries[j] += multiplier.Value * coef
			sum.sizes[j] += math.Abs(multiplier.Value * coef)
		}
	}
	return sum, nil
}

// least returns the least value of factor times a column, or 0 if that is only
// rounding times a missing bound.
func (m *mirror) least(col int, factor, rounding float64) float64 {
	value := min(factor*m.now.Lower[col], factor*m.now.Upper[col])
	if factor == 0 || math.IsInf(value, 0) && math.Abs(factor) <= rounding {
		return 0
	}
	return value
}

func (m *mirror) checkBound() error {
	bound, reduced := m.Bound()
	sum, err := m.addUp(m.Duals())
	if err != nil {
		return err
	}
	proved := sum.side
	for j, cost := range m.now.Cost {
		want := cost - sum.entries[j]
		if !(math.Abs(reduced[j]-want) <= 1e-13*(1+sum.sizes[j])) {
			return fmt.Errorf("the reduced cost of column %d is %v, want %v", j, reduced[j], want)
		}
		proved += m.least(j, want, 2e-9+1e-14*sum.sizes[j])
	}
	if !(bound <= proved || !math.IsInf(proved, 0) && near(bound, proved)) {
		return fmt.Errorf("the bound is %v, but the duals prove %v", bound, proved)
	}
	return nil
}

func (m *mirror) checkRay() error {
	if len(m.DualRay()) == 0 {
		for j, lower := range m.now.Lower {
			if lower > m.now.Upper[j] {
				return nil
			}
		}
		if slices.ContainsFunc(m.now.Rows, func(row lp.Row) bool { return row.Lower > row.Upper }) {
			return nil
		}
	}
	sum, err := m.addUp(m.DualRay())
	if err != nil {
		return err
	}
	shortfall := sum.side
	for j, entry := range sum.entries {
		shortfall += m.least(j, -entry, 2e-11*sum.sizes[j])
	}
	for _, multiplier := range m.DualRay() {
		shortfall -= math.Abs(multiplier.Value) * multiplier.Row.Rounding
	}
	if !(shortfall > 0) {
		return fmt.Errorf("the ray's shortfall is %v", shortfall)
	}
	return nil
}

// checkExport checks that the engine exports a square basis, whose cuts bind.
func (m *mirror) checkExport(slot int) error {
	x := slices.Clone(m.Point())
	m.Save(slot)
	start := m.Export(slot)
	if len(start.Basic) != len(start.Rows)+len(start.Cuts) {
		return fmt.Errorf("the start is not square: %+v", start)
	}
	for _, cut := range start.Cuts {
		if !near(cut.At(x), cut.Lower) {
			return fmt.Errorf("the start holds the cut %+v, which is slack", cut)
		}
	}
	return nil
}
