package choice

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/model"
)

// none stands where there is no column, row or outcome.
const none = -1

// option is one value that an outcome can take.
type option struct {
	col  int32   // none for taking no column at all
	full float64 // the column's value when the option is taken
	loss float64
	// In a projected outcome, the option needs its site open, unless that is none,
	// and linear is what it adds to the cost outside the OWA.
	site   int32
	linear float64
	level  int32
}

// outcome takes exactly one of its options, which stand from the best up.
type outcome struct {
	options []option
	row     int32 // the row that says so, or none
	kind    rowKind
	// A projected outcome takes its first option that is open, and so needs no columns.
	projected bool
}

// rowKind is how many of its columns a row lets be taken. A later kind is preferred.
type rowKind int

const (
	noChoice rowKind = iota
	atMostOne
	atLeastOne
	exactlyOne
)

// choices is a model in which every outcome is a choice. It is not changed once found.
type choices struct {
	model    *model.Model
	terms    []*model.Term // over the same outcomes
	outcomes []outcome
	columns  []model.Column // the model's, with no option above its full value
	linear   []float64      // the cost of each column outside the OWA
	// removed marks the columns of projected outcomes.
	removed []bool
	// shared is set if some column is an option of several outcomes.
	shared bool
}

// detect returns the choices of m, or nil.
func detect(m *model.Model) *choices {
	c := &choices{model: m}
	if !c.findTerms() {
		return nil
	}
	rows := &rowFinder{model: m}
	for i := range c.terms[0].Outcomes {
		o, found := rows.outcome(&c.terms[0].Outcomes[i], c.terms[0].Sign())
		if !found {
			return nil
		}
		c.outcomes = append(c.outcomes, o)
	}
	if !c.findColumns(rows) {
		return nil
	}
	c.project()
	continuous := func(o option) bool { return o.col != none && !m.Columns[o.col].Integer }
	for _, o := range c.outcomes {
		// Mixing options, or taking several, could then be better than any one.
		if !o.projected && (o.kind == atLeastOne || slices.ContainsFunc(o.options, continuous)) {
			return nil
		}
	}
	return c
}

// findTerms reports whether all terms that count stand in the objective, over the same outcomes.
func (c *choices) findTerms() bool {
	objective := &c.model.Objective
	sameOutcome := func(a, b model.Linear) bool {
		return a.Constant == b.Constant && slices.Equal(a.Cols, b.Cols) && slices.Equal(a.Coefs, b.Coefs)
	}
	for _, t := range objective.Terms {
		if t.Factor == 0 {
			continue
		}
		c.terms = append(c.terms, t)
		first, probabilities := c.terms[0], t.Criterion.Probabilities()
		if c.factor(t) < 0 || slices.ContainsFunc(probabilities, func(p float64) bool { return 0 < p && p < tol.LeastProbability }) {
			return false
		}
		if t != first && (t.Sign() != first.Sign() || !slices.Equal(probabilities, first.Criterion.Probabilities()) ||
			!slices.EqualFunc(t.Outcomes, first.Outcomes, sameOutcome)) {
			return false
		}
	}
	return len(c.terms) > 0 && !slices.ContainsFunc(c.model.Rows, func(r model.Row) bool { return len(r.Terms) > 0 })
}

// factor is the cost of one unit of the term's loss.
func (c *choices) factor(t *model.Term) float64 {
	return c.model.Objective.Sign() * t.Factor * t.Sign()
}

// findColumns reports whether the columns' bounds keep the cost and the tree finite.
func (c *choices) findColumns(rows *rowFinder) bool {
	m := c.model
	c.columns, c.linear = slices.Clone(m.Columns), make([]float64, len(m.Columns))
	// A client whose costs are all 0 shows in no outcome, but its row still bounds its columns.
	for i, kind := range rows.kinds {
		if row := &m.Rows[i]; kind == exactlyOne || kind == atMostOne {
			for at, col := range row.Cols {
				if column := &c.columns[col]; column.Integer {
					column.Upper = min(column.Upper, 1)
				} else if !isZero(column) {
					column.Upper = min(column.Upper, rows.sides[i]/row.Coefs[at])
				}
			}
		}
	}
	for _, o := range c.outcomes {
		for _, p := range o.options {
			if p.col != none {
				c.columns[p.col].Upper = min(m.Columns[p.col].Upper, p.full)
			}
		}
	}
	for at, col := range m.Objective.Cols {
		c.linear[col] = m.Objective.Sign() * m.Objective.Coefs[at]
	}
	for j := range c.columns {
		column, cost := &c.columns[j], c.linear[j]
		if column.Lower > column.Upper || (column.Integer || cost > 0) && column.Lower < -tol.HugeBound ||
			(column.Integer || cost < 0) && column.Upper > tol.HugeBound {
			return false
		}
	}
	return true
}

func isZero(c *model.Column) bool { return c.Lower == 0 && c.Upper == 0 }

func isBinary(c *model.Column) bool { return c.Integer && c.Lower >= 0 && c.Upper <= 1 }

// rowFinder finds the row that makes an outcome a choice.
type rowFinder struct {
	model *model.Model
	kinds []rowKind
	sides []float64
	// rowsOf lists, for each column, the rows that offer a choice of it.
	rowsOf [][]int32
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
	slices.SortFunc(o.options, func(a, b option) int {
		if a.loss != b.loss {
			return cmp.Compare(a.loss, b.loss)
		}
		return cmp.Compare(a.col, b.col)
	})
	return o, !math.IsInf(o.options[len(o.options)-1].loss-o.options[0].loss, 0)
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
