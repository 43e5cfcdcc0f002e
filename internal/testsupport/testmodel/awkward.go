package testmodel

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/model"
)

// Awkward returns a seeded LP or MIP with up to size columns and rows, and the
// given number of OWA terms in its objective. Its small whole coefficients make
// it degenerate. It has free columns, equalities and repeated rows, and is often
// infeasible or unbounded. Its integer columns are few and bounded.
func Awkward(seed uint64, size, terms int) *model.Model {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0x617778)), Shape: Shape{MaxOutcomes: 4}}
	g.columns = 1 + g.IntN(size)
	integers, boxed := g.IntN(2)*(1+g.IntN(1+size/3)), g.IntN(3) == 0
	columns, inside := make([]model.Column, g.columns), make([]float64, g.columns)
	for j := range columns {
		inside[j] = g.number(3)
		column := model.Column{Lower: inside[j] - float64(g.IntN(2)), Upper: inside[j] + float64(g.IntN(3)), Integer: j < integers}
		if !column.Integer && !boxed && g.IntN(4) == 0 {
			column.Lower = math.Inf(-1)
		}
		if !column.Integer && !boxed && g.IntN(2) == 0 {
			column.Upper = math.Inf(1)
		}
		columns[j] = column
	}
	density := 0.15 + 0.8*g.Float64()
	sparse := func() model.Linear {
		coefs := make([]float64, g.columns)
		for j := range coefs {
			if g.Float64() < density {
				coefs[j] = g.number(4)
			}
		}
		return Linear(coefs...)
	}
	rows := make([]model.Row, g.IntN(size+1))
	for i := range rows {
		row := model.Row{Expression: model.Expression{Linear: sparse()}}
		if i > 0 && g.IntN(8) == 0 {
			row.Linear = rows[g.IntN(i)].Linear
		}
		value := row.At(inside)
		if g.IntN(2*len(rows)) == 0 {
			value += g.number(20) / 2
		}
		row.Lower, row.Upper = value-float64(g.IntN(2)*g.IntN(4)), value+float64(g.IntN(2)*g.IntN(4))
		switch g.IntN(3) {
		case 0:
			row.Lower = math.Inf(-1)
		case 1:
			row.Upper = math.Inf(1)
		}
		rows[i] = row
	}
	objective := model.Objective{Maximize: g.IntN(2) == 0, Expression: model.Expression{Linear: sparse()}}
	for range terms {
		objective.Terms = append(objective.Terms, g.term(objective.Maximize))
	}
	return New(columns, rows, objective)
}

// Rescaled returns the same problem in other units: each row and continuous
// column is scaled by a power of ten, of an exponent up to digits either way.
func Rescaled(m *model.Model, seed uint64, digits int) *model.Model {
	random := rand.New(rand.NewPCG(seed, 0x736361))
	draw := func() float64 { return math.Pow10(random.IntN(2*digits+1) - digits) }
	scaled := *m
	scaled.Columns, scaled.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	units := make([]float64, len(m.Columns))
	for j := range units {
		column := &scaled.Columns[j]
		if units[j] = 1; !column.Integer {
			units[j] = draw()
		}
		column.Lower, column.Upper = column.Lower/units[j], column.Upper/units[j]
	}
	convert := func(l model.Linear, factor float64) model.Linear {
		l.Coefs = slices.Clone(l.Coefs)
		for i, col := range l.Cols {
			l.Coefs[i] *= factor * units[col]
		}
		return l
	}
	convertAll := func(e model.Expression, factor float64) model.Expression {
		converted := model.Expression{Linear: convert(e.Linear, factor)}
		for _, source := range e.Terms {
			term := *source
			term.Factor, term.Outcomes = factor*source.Factor, nil
			for _, outcome := range source.Outcomes {
				term.Outcomes = append(term.Outcomes, convert(outcome, 1))
			}
			converted.Terms = append(converted.Terms, &term)
		}
		return converted
	}
	for i := range scaled.Rows {
		row, factor := &scaled.Rows[i], draw()
		row.Expression, row.Lower, row.Upper = convertAll(row.Expression, factor), row.Lower*factor, row.Upper*factor
	}
	scaled.Objective.Expression = convertAll(m.Objective.Expression, 1)
	return &scaled
}
