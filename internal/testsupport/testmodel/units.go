package testmodel

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// Money draws an amount from 1e-4 to 1e11, of any order of magnitude. It has
// cents, or three digits if it is below 1.
func Money(random *rand.Rand) float64 {
	exponent := random.IntN(15) - 4
	scale := math.Pow10(2 - min(0, exponent))
	return math.Round((1+9*random.Float64())*math.Pow10(exponent)*scale) / scale
}

// Units says how a model was converted. A column's value x became
// Origin + Column·x, and the objective's value was multiplied by Objective.
type Units struct {
	Column, Origin []float64
	Objective      float64

	rounding float64 // what the shifts cost the objective, in its old units
}

// Near reports whether an optimum in these units is the original one.
func (u Units) Near(converted, original float64) bool {
	value := converted / u.Objective
	return Near(value, original) || math.Abs(value-original) <= u.rounding
}

// InOtherUnits returns the same problem with its rows, its continuous columns
// and its objective each in a unit drawn by Money. A third of the columns are
// also shifted by such an amount, as far as their values keep seven digits.
func InOtherUnits(m *model.Model, seed uint64) (*model.Model, Units) {
	const furthest = 1e8 // in the column's units
	random := rand.New(rand.NewPCG(seed, 0x756e69))
	u := Units{Column: make([]float64, len(m.Columns)), Origin: make([]float64, len(m.Columns)), Objective: Money(random)}
	converted := *m
	converted.Columns, converted.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	for j := range converted.Columns {
		column, unit, origin := &converted.Columns[j], Money(random), Money(random)
		if column.Integer {
			unit, origin = 1, math.Round(origin)
		}
		if random.IntN(3) > 0 || origin > furthest*unit {
			origin = 0
		}
		column.Lower, column.Upper = origin+column.Lower*unit, origin+column.Upper*unit
		u.Column[j], u.Origin[j] = unit, origin
		u.rounding += 1000 * tol.Epsilon * origin / unit
	}
	for i := range converted.Rows {
		row, unit := &converted.Rows[i], Money(random)
		var moved float64
		row.Expression, moved = u.expression(row.Expression, unit)
		row.Lower, row.Upper, row.Constant = row.Lower*unit-row.Constant, row.Upper*unit-row.Constant, 0
		row.Rounding = row.Rounding*unit + tol.Written*moved
	}
	converted.Objective.Expression, _ = u.expression(m.Objective.Expression, u.Objective)
	return &converted, u
}

// expression converts e, and also returns the size of the constants that this adds.
func (u Units) expression(e model.Expression, unit float64) (converted model.Expression, moved float64) {
	linear := func(l model.Linear, weight float64) model.Linear {
		l.Coefs, l.Constant = slices.Clone(l.Coefs), l.Constant*unit
		for at, j := range l.Cols {
			l.Coefs[at] *= unit / u.Column[j]
			l.Constant -= l.Coefs[at] * u.Origin[j]
			moved += math.Abs(weight * l.Coefs[at] * u.Origin[j])
		}
		return l
	}
	converted.Linear = linear(e.Linear, 1)
	for _, source := range e.Terms {
		term := *source
		term.Outcomes = nil
		for _, outcome := range source.Outcomes {
			term.Outcomes = append(term.Outcomes, linear(outcome, term.Factor))
		}
		converted.Terms = append(converted.Terms, &term)
	}
	return converted, moved
}
