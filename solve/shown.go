package solve

import (
	"cmp"

	"github.com/owac/owac/internal/lp/tol"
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
				value := term.Sign()*term.Criterion.Value(term.Losses(x)) + 0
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
func (r *Result) describeShown(m *model.Model, x []float64) {
	if len(m.Shown) == 0 {
		return
	}
	r.Shown = map[string][]ShownValue{}
	for _, shown := range m.Shown {
		values := make([]ShownValue, len(shown.Members))
		for i, member := range shown.Members {
			values[i] = ShownValue{Index: shown.Family.Index(i), Value: withoutNoise(member.At(x), sizeAt(member, x))}
			if shown.Rows != nil {
				values[i].Slack = slackOf(&m.Rows[shown.Rows[i].Row], x)
			}
		}
		r.Shown[shown.Family.Name] = values
	}
}

// shownNotes returns what a reader of the shown values should know.
func (r *Result) shownNotes(m *model.Model) (notes []string) {
	for _, shown := range m.Shown {
		if shown.Note != "" && r.Point != nil {
			notes = append(notes, shown.Note)
		}
	}
	return notes
}

// slackOf returns how far x is inside the row's nearer side. It is negative outside.
func slackOf(row *model.Row, x []float64) *float64 {
	value := row.At(x)
	return finite(withoutNoise(min(value-row.Lower, row.Upper-value), sizeAt(row.Expression, x)+row.Rounding/tol.Roundoff))
}

// withoutNoise returns 0 for what rounding leaves when sums of the given size cancel.
func withoutNoise(value, size float64) float64 {
	if noise := tol.Roundoff * size; -noise <= value && value <= noise {
		return 0
	}
	return value
}
