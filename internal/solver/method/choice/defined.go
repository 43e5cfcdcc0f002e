package choice

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// definition is a continuous column that only names an outcome, as in d[i] = Σ c[i, j]·x[i, j],
// or in d[i] >= c[i, j]·x[i, j] for each j. It stands in no other rows.
type definition struct {
	entries []lp.Entry
	value   model.Linear
}

// definitions lists them by column.
type definitions map[int32]definition

func findDefinitions(m *model.Model) definitions {
	slopes := slopesOfOutcomes(m)
	if len(slopes) == 0 {
		return nil
	}
	facts, found := analysis.OfModel(m), definitions{}
	for col, slope := range slopes {
		entries := facts.Column(col)
		var value model.Linear
		var defined bool
		if len(entries) == 1 {
			value, defined = solveFor(&m.Rows[entries[0].Row], col, entries[0].Coef, slope)
		} else if len(entries) > 1 {
			value, defined = worstOfRows(m, facts, col, slope)
		}
		holdsAnother := slices.ContainsFunc(value.Cols, func(other int32) bool { return slopes[other] != 0 })
		if defined && !holdsAnother {
			found[col] = definition{entries, value}
		}
	}
	return found
}

// slopesOfOutcomes returns the sign of the cost's slope in each continuous column that
// is an outcome by itself, or NaN if it has no one sign.
func slopesOfOutcomes(m *model.Model) map[int32]float64 {
	slopes := map[int32]float64{}
	note := func(col int32, slope float64) {
		slope = math.Copysign(1, slope)
		if slopes[col] != 0 && slopes[col] != slope {
			slope = math.NaN()
		}
		slopes[col] = slope
	}
	sign := m.Objective.Sign()
	for _, t := range m.Objective.Terms {
		for _, o := range t.Outcomes {
			if len(o.Cols) > 1 {
				return nil
			}
			if len(o.Cols) == 1 && !m.Columns[o.Cols[0]].Integer {
				note(o.Cols[0], sign*t.Factor*o.Coefs[0])
			}
		}
	}
	for at, col := range m.Objective.Cols {
		if slopes[col] != 0 {
			note(col, sign*m.Objective.Coefs[at])
		}
	}
	// The facts do not show rows with an OWA.
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			for _, l := range append(slices.Clip(t.Outcomes), m.Rows[i].Linear) {
				for _, col := range l.Cols {
					delete(slopes, col)
				}
			}
		}
	}
	return slopes
}

// solveFor returns the sum to which a row equates a column, or than which it holds it no better.
func solveFor(row *model.Row, col int32, coef, slope float64) (value model.Linear, found bool) {
	side, other := row.Lower, row.Upper
	if slope*coef < 0 {
		side, other = other, side
	}
	isOneSided := !math.IsNaN(slope) && math.IsInf(other, 0)
	if side != other && !isOneSided || math.IsInf(side, 0) {
		return value, false
	}
	value.Constant = (side - row.Constant) / coef
	for at, j := range row.Cols {
		if j != col {
			value.Cols = append(value.Cols, j)
			value.Coefs = append(value.Coefs, -row.Coefs[at]/coef)
		}
	}
	return value, true
}

// worstOfRows returns the best value of a column whose rows each hold it against one
// binary column. It is right where at most one of those is taken, as in a choice.
func worstOfRows(m *model.Model, facts *analysis.Facts, col int32, slope float64) (value model.Linear, found bool) {
	// Times slope, these are the column's least values with no binary taken, and with each.
	base, taken := min(slope*m.Columns[col].Lower, slope*m.Columns[col].Upper), map[int32]float64{}
	for _, e := range facts.Column(col) {
		row := &m.Rows[e.Row]
		limit, found := solveFor(row, col, e.Coef, slope)
		if !found || row.Lower == row.Upper || len(limit.Cols) > 1 {
			return value, false
		}
		base = max(base, slope*limit.Constant)
		for at, j := range limit.Cols {
			_, repeated := taken[j]
			if repeated || !facts.IsBinary(j) || slope*limit.Coefs[at] < 0 {
				return value, false
			}
			taken[j] = slope * (limit.Constant + limit.Coefs[at])
		}
	}
	for j := range taken {
		taken[j] = slope * max(0, taken[j]-base)
	}
	value = linearOf(taken, slope*base)
	isFixed := func(j int32) bool { return m.Columns[j].Lower > 0 } // a choice takes it for a constant
	return value, !slices.ContainsFunc(value.Cols, isFixed)
}

// substitute returns m with each defined column replaced by its value. Such a
// column is fixed at 0 there, so its bounds are left to checkBounds.
func (d definitions) substitute(m *model.Model) *model.Model {
	if len(d) == 0 {
		return m
	}
	result := *m
	result.Columns, result.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	for col, own := range d {
		result.Columns[col].Lower, result.Columns[col].Upper = 0, 0
		for _, e := range own.entries {
			result.Rows[e.Row] = model.Row{Name: m.Rows[e.Row].Name}
		}
	}
	result.Objective.Expression = model.Expression{Linear: d.substituteIn(m.Objective.Linear)}
	for _, source := range m.Objective.Terms {
		term := *source
		term.Outcomes = make([]model.Linear, len(source.Outcomes))
		for k, o := range source.Outcomes {
			term.Outcomes[k] = d.substituteIn(o)
		}
		result.Objective.Terms = append(result.Objective.Terms, &term)
	}
	return &result
}

func (d definitions) substituteIn(l model.Linear) model.Linear {
	coefs, constant := map[int32]float64{}, l.Constant
	for at, col := range l.Cols {
		own, defined := d[col]
		if !defined {
			coefs[col] += l.Coefs[at]
		}
		for k, other := range own.value.Cols {
			coefs[other] += l.Coefs[at] * own.value.Coefs[k]
		}
		constant += l.Coefs[at] * own.value.Constant
	}
	return linearOf(coefs, constant)
}

// checkBounds says which defined column of m is not within its bounds under each option of its outcome.
func (d definitions) checkBounds(c *choices, m *model.Model) (reason string) {
	term := m.Objective.Terms[slices.Index(c.model.Objective.Terms, c.terms[0])]
	unchecked := maps.Clone(d)
	for i, o := range term.Outcomes {
		if len(o.Cols) == 0 || d[o.Cols[0]].entries == nil {
			continue
		}
		column := &m.Columns[o.Cols[0]]
		for _, p := range c.outcomes[i].options {
			value := (term.Sign()*p.loss - o.Constant) / o.Coefs[0]
			if noise := tol.LastDigits * math.Abs(value); value+noise < column.Lower || value-noise > column.Upper {
				return fmt.Sprintf("the bounds of %s exclude a value that its outcome can take", column.Name)
			}
		}
		delete(unchecked, o.Cols[0])
	}
	if len(unchecked) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(unchecked)))
		return fmt.Sprintf("%s is not an outcome of the objective's first owa", m.Columns[first].Name)
	}
	return ""
}

// fill gives the defined columns of a point of m their values.
func (d definitions) fill(point []float64, m *model.Model) {
	for col, own := range d {
		point[col] = max(m.Columns[col].Lower, min(m.Columns[col].Upper, own.value.At(point)))
	}
}
