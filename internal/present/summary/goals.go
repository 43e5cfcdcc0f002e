package summary

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// Objective is an objective of lower priority.
type Objective struct {
	Name               string
	Maximize           bool
	Value, Bound       float64
	HasValue, HasBound bool
	Proved             bool // its value is its bound, within the default gap
}

// Term is the value of one owa.
type Term struct {
	Name             string // of its let, constraint or objective
	Weights, Meaning string
	Value            float64
}

func (view *Result) addGoals(m *model.Model, r *solve.Result) {
	if len(r.Violations) > 0 && len(r.Objectives) > 0 && !view.HasObjective {
		view.Reached, view.HasReached = optional(r.Objectives[0].Value)
	}
	for i, later := range m.Later {
		o := Objective{Name: later.Name.String(), Maximize: later.Maximize}
		if i+1 < len(r.Objectives) {
			o.Value, o.HasValue = optional(r.Objectives[i+1].Value)
			o.Bound, o.HasBound = optional(r.Objectives[i+1].Bound)
		}
		o.Proved = o.HasValue && o.HasBound && math.Abs(o.Value-o.Bound) <= solve.DefaultGap*max(1e-3, math.Abs(o.Value))
		view.Later = append(view.Later, o)
	}
	for _, term := range r.Terms {
		view.Terms = append(view.Terms, Term{term.Name, term.Weights, term.Term.Criterion.Describe(), term.Value})
	}
	view.OneTerm = len(r.Terms) == 1 && len(m.Objective.Terms) == 1 && len(m.Later) == 0 && (view.HasObjective || view.HasReached) && isWhole(m.Objective)
	view.Efficient = r.Efficient != nil && *r.Efficient
	view.MayWaste = r.Status == solve.Optimal && r.Point != nil && mayWaste(m, r.Point)
}

// isWhole reports whether an objective is its one owa and nothing else.
func isWhole(o model.Objective) bool {
	return o.Terms[0].Factor == 1 && len(o.Cols) == 0 && o.Constant == 0
}

// mayWaste reports whether an outcome has no weight in any objective, so that
// an optimum need not be efficient.
func mayWaste(m *model.Model, x []float64) bool {
	var partial, full []*model.Term
	for _, o := range m.Objectives() {
		for _, t := range o.Terms {
			if t.Factor == 0 {
				continue
			}
			if _, weights := t.Criterion.Rank(t.Losses(x)); t.Criterion.Leximin() || !slices.Contains(weights, 0) {
				full = append(full, t)
			} else {
				partial = append(partial, t)
			}
		}
	}
	return slices.ContainsFunc(partial, func(t *model.Term) bool {
		return !slices.ContainsFunc(full, func(other *model.Term) bool { return sameOutcomes(t, other) })
	})
}

func sameOutcomes(a, b *model.Term) bool {
	return a.SmallestIsWorst == b.SmallestIsWorst && slices.EqualFunc(a.Outcomes, b.Outcomes, func(x, y model.Linear) bool {
		return x.Constant == y.Constant && slices.Equal(x.Cols, y.Cols) && slices.Equal(x.Coefs, y.Coefs)
	})
}
