package solve

import (
	"cmp"
	"slices"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/model"
)

// describeTerms values every owa at x. One that is used twice in one way is listed once.
func (r *Result) describeTerms(m *model.Model, x []float64) {
	type use struct {
		scenarios       *model.Family
		weights         string
		smallestIsWorst bool
	}
	listed := map[use]bool{}
	r.Terms = nil
	add := func(holder model.Name, terms []*model.Term) {
		for _, term := range terms {
			if u := (use{term.Scenarios, term.Criterion.String(), term.SmallestIsWorst}); !listed[u] {
				listed[u] = true
				value := term.Sign()*term.Criterion.Value(inspect.Losses(term, x)) + 0
				r.Terms = append(r.Terms, TermValue{Name: cmp.Or(term.Let, nameOf(holder)), Weights: u.weights, Value: value, Term: term})
			}
		}
	}
	for _, o := range m.Objectives() {
		add(o.Name, o.Terms)
	}
	for i := range m.Rows {
		add(m.Rows[i].Name, m.Rows[i].Terms)
	}
	for _, shown := range m.Shown {
		for i := 0; shown.Rows == nil && i < len(shown.Members); i++ {
			add(model.Name{Family: shown.Family, Member: i}, shown.Members[i].Terms)
		}
	}
}

// nameOf also takes the missing name of a part that a Go program has built.
func nameOf(name model.Name) string {
	if name.Family == nil {
		return ""
	}
	return name.String()
}

// describeShown values the names that were asked for at x.
func (r *Result) describeShown(m *model.Model, x []float64, broken []model.Violation) {
	if len(m.Shown) == 0 {
		return
	}
	isBroken := map[model.Name]bool{}
	for _, v := range broken {
		isBroken[v.Name] = true
	}
	r.Shown = map[string][]ShownValue{}
	for _, shown := range m.Shown {
		values := make([]ShownValue, len(shown.Members))
		for i, member := range shown.Members {
			values[i] = ShownValue{Index: shown.Family.Index(i), Value: tol.WithoutNoise(member.At(x), magnitude.At(member, x))}
			if shown.Rows != nil {
				row := &m.Rows[shown.Rows[i].Row]
				values[i].Slack = slackOf(row.AsWritten(x), x, isBroken[row.Name])
			}
		}
		r.Shown[shown.Family.Name] = values
	}
}

// modelNotes returns what a reader of the model and of its shown values should know.
func (r *Result) modelNotes(m *model.Model) []string {
	notes := slices.Clone(m.Notes)
	for _, shown := range m.Shown {
		if shown.Note != "" && r.Point != nil {
			notes = append(notes, shown.Note)
		}
	}
	return notes
}

// slackOf returns how far x is inside the row's nearer side. It is negative only
// if the row is broken, and not for a miss that the check allows. An implication
// that is switched off has no row, and no slack.
func slackOf(row *model.Row, x []float64, broken bool) *float64 {
	if row == nil {
		return nil
	}
	value := row.At(x)
	slack := min(value-row.Lower, row.Upper-value)
	if broken {
		return finite(slack)
	}
	return finite(tol.WithoutNoise(max(0, slack), magnitude.At(row.Expression, x)+row.Rounding/tol.Roundoff))
}
