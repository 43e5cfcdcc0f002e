package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// definition is a continuous column that only names an outcome, as in
// distance[i] = Σ c[i, j]·x[i, j]. It stands in no other row.
type definition struct {
	row   int32
	value model.Linear
}

// definitions lists them by column.
type definitions map[int32]definition

// findDefinitions returns the columns that are an outcome by themselves, and that
// one row either equates to a sum or holds no better than it.
func findDefinitions(m *model.Model) definitions {
	// slopes holds the sign of the cost's slope in each such column, or NaN if it has no one sign.
	slopes := map[int32]float64{}
	note := func(col int32, slope float64) {
		if slope = math.Copysign(1, slope); slopes[col] == 0 || slopes[col] == slope {
			slopes[col] = slope
		} else {
			slopes[col] = math.NaN()
		}
	}
	sign := m.Objective.Sign()
	for _, t := range m.Objective.Terms {
		for _, o := range t.Outcomes {
			if len(o.Cols) > 1 {
				return nil
			} else if len(o.Cols) == 1 && !m.Columns[o.Cols[0]].Integer {
				note(o.Cols[0], sign*t.Factor*o.Coefs[0])
			}
		}
	}
	if len(slopes) == 0 {
		return nil
	}
	for at, col := range m.Objective.Cols {
		if slopes[col] != 0 {
			note(col, sign*m.Objective.Coefs[at])
		}
	}
	found, rows := definitions{}, make([]int, len(m.Columns))
	for i := range m.Rows {
		for _, col := range m.Rows[i].Cols {
			rows[col]++
		}
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		isNamed := func(col int32) bool { return rows[col] == 1 && slopes[col] != 0 }
		at := slices.IndexFunc(row.Cols, isNamed)
		if at < 0 || len(row.Terms) > 0 || slices.ContainsFunc(row.Cols[at+1:], isNamed) {
			continue
		}
		col, coef := row.Cols[at], row.Coefs[at]
		side, other := row.Lower, row.Upper
		if slopes[col]*coef < 0 {
			side, other = other, side
		}
		if side != other && (math.IsNaN(slopes[col]) || !math.IsInf(other, 0)) || math.IsInf(side, 0) || len(row.Cols) == 1 {
			continue
		}
		value := model.Linear{Constant: side / coef}
		for k, other := range row.Cols {
			if k != at {
				value.Cols, value.Coefs = append(value.Cols, other), append(value.Coefs, -row.Coefs[k]/coef)
			}
		}
		found[col] = definition{int32(i), value}
	}
	return found
}

// substitute returns m with each defined column replaced by its value. Such a
// column is fixed at 0 there, so its bounds are left to keepBounds.
func (d definitions) substitute(m *model.Model) *model.Model {
	if len(d) == 0 {
		return m
	}
	result := *m
	result.Columns, result.Rows, result.Objective.Terms = slices.Clone(m.Columns), slices.Clone(m.Rows), nil
	for col, own := range d {
		result.Columns[col].Lower, result.Columns[col].Upper = 0, 0
		result.Rows[own.row] = model.Row{Name: m.Rows[own.row].Name}
	}
	for _, t := range m.Objective.Terms {
		term := *t
		term.Outcomes = slices.Clone(t.Outcomes)
		for k, o := range term.Outcomes {
			if len(o.Cols) == 1 {
				if own, defined := d[o.Cols[0]]; defined {
					term.Outcomes[k] = model.Linear{Cols: own.value.Cols, Constant: o.Constant + o.Coefs[0]*own.value.Constant}
					for _, coef := range own.value.Coefs {
						term.Outcomes[k].Coefs = append(term.Outcomes[k].Coefs, o.Coefs[0]*coef)
					}
				}
			}
		}
		result.Objective.Terms = append(result.Objective.Terms, &term)
	}
	costs, constant := make([]float64, len(m.Columns)), m.Objective.Constant
	for at, col := range m.Objective.Cols {
		cost := m.Objective.Coefs[at]
		own, defined := d[col]
		if !defined {
			costs[col] += cost
		}
		for k, other := range own.value.Cols {
			costs[other] += cost * own.value.Coefs[k]
		}
		constant += cost * own.value.Constant
	}
	result.Objective.Linear = sparseSum(costs)
	result.Objective.Constant = constant
	return &result
}

// sparseSum returns the sum of each column times its coefficient.
func sparseSum(coefs []float64) (sum model.Linear) {
	for col, coef := range coefs {
		if coef != 0 {
			sum.Cols, sum.Coefs = append(sum.Cols, int32(col)), append(sum.Coefs, coef)
		}
	}
	return sum
}

// keepBounds reports whether every defined column of m is within its bounds under each option of its outcome.
func (d definitions) keepBounds(c *choices, m *model.Model) bool {
	if len(d) == 0 {
		return true
	}
	term, checked := m.Objective.Terms[slices.Index(c.model.Objective.Terms, c.terms[0])], map[int32]bool{}
	for i, o := range term.Outcomes {
		if len(o.Cols) == 0 {
			continue
		} else if _, defined := d[o.Cols[0]]; !defined {
			continue
		}
		column := &m.Columns[o.Cols[0]]
		for _, p := range c.outcomes[i].options {
			value := (term.Sign()*p.loss - o.Constant) / o.Coefs[0]
			if noise := tol.LastDigits * math.Abs(value); value+noise < column.Lower || value-noise > column.Upper {
				return false
			}
		}
		checked[o.Cols[0]] = true
	}
	return len(checked) == len(d)
}

// fill gives the defined columns of a point of m their values.
func (d definitions) fill(point []float64, m *model.Model) {
	for col, own := range d {
		point[col] = max(m.Columns[col].Lower, min(m.Columns[col].Upper, own.value.At(point)))
	}
}
