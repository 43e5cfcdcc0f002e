package choice

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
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

func (p option) isOwnSite() bool { return p.col != none && p.site == p.col }

// decidedBy returns the column of the core that says whether an option can be taken, or none.
func (o *outcome) decidedBy(p option) int32 {
	if o.projected {
		return p.site
	}
	return p.col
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
