// Package inspect answers what writers and results need to know of a model's
// priorities, leximin and regret. It needs no solver.
package inspect

import (
	"errors"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// HasRegret reports whether some term still lacks the constants of its regret.
func HasRegret(m *model.Model) bool {
	terms := m.AllTerms()
	for _, shown := range m.Shown {
		for _, member := range shown.Members {
			terms = append(terms, member.Terms...)
		}
	}
	return slices.ContainsFunc(terms, func(t *model.Term) bool { return t.Regret })
}

// Unwritable returns why no single linear model can stand for m as it is, or nil.
func Unwritable(m *model.Model) error {
	switch {
	case len(m.Later) > 0:
		return errors.New("the model has several objectives, which take a solve each, and a linear model holds only one")
	case m.Objective.Leximin():
		return errors.New("leximin takes a series of solves, which no linear model can hold; the weights worst give the first of them")
	case HasRegret(m):
		return errors.New("the constants of the model's regret have yet to be solved for")
	}
	return nil
}

// LeadingTerm returns the first term of the objectives, whose outcomes a result lists, or nil.
func LeadingTerm(m *model.Model) *model.Term {
	for _, o := range m.Objectives() {
		if len(o.Terms) > 0 {
			return o.Terms[0]
		}
	}
	return nil
}

// Losses is t.Losses for a reader. An outcome that is at its least has a regret
// of 0, and not the rounding that is left of the two.
func Losses(t *model.Term, x []float64) []float64 {
	losses := t.Losses(x)
	for k := 0; t.Nonnegative && k < len(losses); k++ {
		losses[k] = tol.WithoutNoise(losses[k], 2*math.Abs(t.Outcomes[k].Constant))
	}
	return losses
}

// OnlyWorst reports whether the term counts, and depends on nothing but its worst outcome.
func OnlyWorst(t *model.Term) bool {
	windows := t.Criterion.Windows()
	return t.Factor != 0 && len(windows) == 1 && windows[0].Skip == 0 && windows[0].Width == 0 && !windows[0].Best
}

// Support counts the columns that occur in a term's outcomes, and their occurrences.
func Support(term *model.Term, columns int) (support, nonzeros int) {
	used := make([]bool, columns)
	for _, outcome := range term.Outcomes {
		nonzeros += len(outcome.Cols)
		for _, col := range outcome.Cols {
			if !used[col] {
				used[col] = true
				support++
			}
		}
	}
	return support, nonzeros
}

// AllConvex reports whether the terms of the first objective and of the rows are convex.
func AllConvex(m *model.Model) bool { return !slices.ContainsFunc(m.Terms(), Rises) }

// Rises reports whether the term counts, and has weights that are not convex.
func Rises(t *model.Term) bool { return t.Factor != 0 && !t.Criterion.Convex() }

// IsContinuous reports whether the column is neither integer nor fixed.
func IsContinuous(column model.Column) bool { return !column.Integer && column.Lower < column.Upper }

// IsOpenInteger reports whether the column is integer and not fixed.
func IsOpenInteger(column model.Column) bool { return column.Integer && column.Lower < column.Upper }

// Owner returns the name of the constraint or the objective that holds a term.
func Owner(m *model.Model, t *model.Term) model.Name {
	for i := range m.Rows {
		if slices.Contains(m.Rows[i].Terms, t) {
			return m.Rows[i].Name
		}
	}
	return m.Objective.Name
}
