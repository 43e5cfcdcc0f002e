package choice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// choices is a model in which every outcome is a choice. It is not changed once found.
type choices struct {
	model    *model.Model
	facts    *analysis.Facts
	terms    []*model.Term // of the objective, over the same outcomes
	outcomes []outcome
	columns  []model.Column // the model's, with no option above its full value
	linear   []float64      // the cost of each column outside the OWA
	// removed marks the columns of projected outcomes.
	removed []bool
	// limits holds, by number, the rows that are rewritten over the losses of projected outcomes.
	limits map[int]model.Row
	// shared is set if some column is an option of several outcomes.
	shared bool
}

// detect returns the choices of m, or else the reason why it has none.
func detect(m *model.Model) (*choices, string) {
	c := &choices{model: m}
	for _, step := range []func() string{c.findTerms, c.checkRowTerms, c.findOutcomes, c.findColumns, c.project} {
		if reason := step(); reason != "" {
			return nil, reason
		}
	}
	return c, ""
}

func (c *choices) findTerms() (reason string) {
	isTiny := func(p float64) bool { return 0 < p && p < tol.LeastProbability }
	for _, t := range c.model.Objective.Terms {
		if t.Factor == 0 {
			continue
		}
		c.terms = append(c.terms, t)
		switch {
		case c.factor(t) < 0:
			return "an owa of the objective rewards its worst outcomes"
		case slices.ContainsFunc(t.Criterion.Probabilities(), isTiny):
			return fmt.Sprintf("a probability is below %g", tol.LeastProbability)
		case t != c.terms[0] && !haveSameOutcomes(t, c.terms[0]):
			return "the objective has owa terms over different outcomes"
		}
	}
	if len(c.terms) == 0 {
		return "the objective has no owa"
	}
	return ""
}

func haveSameOutcomes(s, t *model.Term) bool {
	same := func(a, b model.Linear) bool {
		return a.Constant == b.Constant && slices.Equal(a.Cols, b.Cols) && slices.Equal(a.Coefs, b.Coefs)
	}
	return s.Sign() == t.Sign() && slices.Equal(s.Criterion.Probabilities(), t.Criterion.Probabilities()) &&
		slices.EqualFunc(s.Outcomes, t.Outcomes, same)
}

// factor is the cost of one unit of the term's loss.
func (c *choices) factor(t *model.Term) float64 {
	return c.model.Objective.Sign() * t.Factor * t.Sign()
}

func (c *choices) checkRowTerms() (reason string) {
	for i := range c.model.Rows {
		row := &c.model.Rows[i]
		if slices.ContainsFunc(row.Terms, func(t *model.Term) bool { return !t.Criterion.Convex() }) {
			return fmt.Sprintf("%s has an owa whose weights rise", row.Name)
		}
	}
	return ""
}

func (c *choices) findOutcomes() (reason string) {
	c.facts = analysis.OfModel(c.model)
	var sorter sorter
	term := c.terms[0]
	for i := range term.Outcomes {
		o, found := c.readOutcome(&term.Outcomes[i], term.Sign(), &sorter)
		if !found {
			return fmt.Sprintf("no constraint makes %s take just one of its variables", c.outcomeName(i))
		}
		c.outcomes = append(c.outcomes, o)
	}
	return ""
}

func (c *choices) outcomeName(i int) string {
	return fmt.Sprintf("outcome [%s]", strings.Join(c.terms[0].Scenarios.Index(i), ","))
}

// findColumns also checks that the columns' bounds keep the cost and the tree finite.
func (c *choices) findColumns() (reason string) {
	m := c.model
	c.columns = slices.Clone(m.Columns)
	// A client whose costs are all 0 shows in no outcome, but its row still bounds its columns.
	for i := range m.Rows {
		if pick := c.facts.PickOne(int32(i)); pick.Kind == analysis.ExactlyOne || pick.Kind == analysis.AtMostOne {
			c.boundByRow(&m.Rows[i], pick.Side)
		}
	}
	for _, o := range c.outcomes {
		for _, p := range o.options {
			if p.col != none {
				c.columns[p.col].Upper = min(m.Columns[p.col].Upper, p.full)
			}
		}
	}
	c.linear = make([]float64, len(m.Columns))
	for at, col := range m.Objective.Cols {
		c.linear[col] = m.Objective.Sign() * m.Objective.Coefs[at]
	}
	for j := range c.columns {
		column, cost := &c.columns[j], c.linear[j]
		switch {
		case column.Lower > column.Upper:
			return fmt.Sprintf("%s has no value within its bounds", column.Name)
		case (column.Integer || cost > 0) && column.Lower < -tol.HugeBound:
			return fmt.Sprintf("%s has no lower bound", column.Name)
		case (column.Integer || cost < 0) && column.Upper > tol.HugeBound:
			return fmt.Sprintf("%s has no upper bound", column.Name)
		}
	}
	return ""
}

func (c *choices) boundByRow(row *model.Row, side float64) {
	for at, col := range row.Cols {
		if column := &c.columns[col]; column.Integer {
			column.Upper = min(column.Upper, 1)
		} else if !c.facts.IsZero(col) {
			column.Upper = min(column.Upper, side/row.Coefs[at])
		}
	}
}
