package owacut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/system/kernel"
)

// dual is the dual of a relaxation, as a minimisation. Its rows stand for the
// relaxation's columns, and each outcome has a column for its weight.
type dual struct {
	lp.Problem
	origin []float64 // the bound from which each column of the relaxation is measured
	// first[i] is the column of term i's price, and its outcomes' weights follow.
	first []int32
}

func (d *dual) addColumn(cost, lower, upper float64) int32 {
	d.Cost, d.Lower, d.Upper = append(d.Cost, cost), append(d.Lower, lower), append(d.Upper, upper)
	return int32(len(d.Cost) - 1)
}

func (d *dual) put(row, col int32, coef float64) {
	if r := &d.Rows[row]; coef != 0 {
		r.Cols, r.Coefs = append(r.Cols, col), append(r.Coefs, coef)
	}
}

// newDual leaves out the rows that tie the weights to the criterion, apart from their sum.
func newDual(p *tree.Problem, terms []*Term, lower, upper []float64) *dual {
	inf := math.Inf(1)
	d := &dual{origin: make([]float64, len(p.Cost))}
	// The weights are near 1, whatever their number.
	scale := 1.0
	for _, t := range terms {
		scale = max(scale, lp.PowerOfTwo(float64(t.size())))
	}
	for j, cost := range p.Cost {
		row := lp.Row{Lower: scale * cost, Upper: scale * cost}
		if !math.IsInf(lower[j], 0) {
			d.origin[j], row.Lower = lower[j], -inf
		} else if !math.IsInf(upper[j], 0) {
			d.origin[j], row.Upper = upper[j], inf
		}
		if d.Rows = append(d.Rows, row); upper[j]-lower[j] < inf {
			d.put(int32(j), d.addColumn(upper[j]-lower[j], 0, inf), -1)
		}
	}
	for i := range p.Rows[:p.ModelRows] {
		row := &p.Rows[i]
		multiplier := func(side, least, most float64) {
			if !math.IsInf(side, 0) {
				col := d.addColumn(row.At(d.origin)-side, least, most)
				for at, j := range row.Cols {
					d.put(j, col, row.Coefs[at])
				}
			}
		}
		if row.Lower == row.Upper {
			multiplier(row.Lower, -inf, inf)
		} else {
			multiplier(row.Lower, 0, inf)
			multiplier(row.Upper, -inf, 0)
		}
	}
	for _, t := range terms {
		d.addTerm(t, scale*p.Cost[t.Column])
	}
	return d
}

// addTerm adds a term's price, which is known if it is in the objective, and its weights.
func (d *dual) addTerm(t *Term, price float64) {
	first, most := d.addColumn(0, 0, math.Inf(1)), math.Inf(1)
	d.first = append(d.first, first)
	d.put(t.Column, first, 1)
	total := int32(len(d.Rows))
	d.Rows = append(d.Rows, lp.Row{})
	d.put(total, first, -t.totalWeight)
	loss, least := kernel.Vector(t.inputs()), 0.0
	if byPlace := t.Source.Criterion.ByPlace(); price > 0 && byPlace != nil {
		least, most = price*byPlace[len(byPlace)-1], price*byPlace[0]
	}
	for k := range int32(t.size()) {
		t.combine(loss, []int32{k}, []float64{1})
		col := d.addColumn(-t.constant(loss), least, most)
		d.put(total, col, 1)
		for at, j := range t.support {
			d.Cost[col] -= loss[at] * d.origin[j]
			d.put(j, col, -loss[at])
		}
	}
}

// primal returns the relaxation's point, given the multipliers of the dual's rows.
func (d *dual) primal(multipliers []lp.Multiplier) []float64 {
	x := slices.Clone(d.origin)
	for _, m := range multipliers {
		if m.Index >= 0 && int(m.Index) < len(x) {
			x[m.Index] -= m.Value
		}
	}
	return x
}
