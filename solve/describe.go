package solve

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// Evaluate checks a point, which has a value for each column, and values it
// over all outcomes. Precision is the relative error of its continuous values.
// The status is Feasible, or Infeasible with the Violations listed. It is Unknown
// if m has a regret for which [SettleRegret] fails; call that first to steer it.
func Evaluate(m *model.Model, x []float64, precision float64) *Result {
	result := &Result{Status: Feasible, Solver: "none", Method: "eval"}
	m, err := SettleRegret(context.Background(), m, Options{})
	if err != nil {
		result.Status, result.Notes = Unknown, []string{firstLine(err) + "."}
		result.Variables, result.Outcomes = map[string][]Value{}, []Outcome{}
		return result
	}
	point := verify.ExactPoint(m, x)
	violations := m.CheckAsWritten(point, max(precision, tol.Precision))
	result.describe(m, point, violations...)
	result.Notes = result.modelNotes(m)
	for _, broken := range violations {
		result.Status, result.Objective = Infeasible, nil
		result.Violations = append(result.Violations, Violation{
			Kind: broken.Kind, Name: broken.Name.String(), Value: broken.Value, Limit: broken.Limit, Reason: broken.Reason, Place: placeOf(broken.Name.Family.Range),
		})
	}
	return result
}

// describe fills in the point, which may be nil, under the modeller's names.
func (r *Result) describe(m *model.Model, x []float64, broken ...model.Violation) {
	if x != nil {
		x = m.Complete(x)
	}
	r.Point, r.Variables, r.Outcomes = x, map[string][]Value{}, []Outcome{}
	if r.describeObjectives(m, x); x == nil {
		return
	}
	r.Objective = objectiveAt(m.Objective, x)
	for _, family := range m.Variables {
		r.Variables[family.Name] = []Value{}
	}
	for j, value := range x {
		if name := m.Columns[j].Name; value != 0 && !name.Family.Auxiliary {
			r.Variables[name.Family.Name] = append(r.Variables[name.Family.Name], Value{name.Index(), value})
		}
	}
	r.describeTerms(m, x)
	r.describeShown(m, x, broken)
	term := inspect.LeadingTerm(m)
	if term == nil {
		return
	}
	losses := inspect.Losses(term, x)
	order, weights := term.Criterion.Rank(losses)
	r.Outcomes = make([]Outcome, len(order))
	for place, k := range order {
		r.Outcomes[place] = Outcome{term.Scenarios.Index(int(k)), term.Sign()*losses[k] + 0, weights[place]}
	}
}

// describeObjectives gives each objective's value at x, which may be nil.
func (r *Result) describeObjectives(m *model.Model, x []float64) {
	r.Objectives = nil
	for _, o := range m.Objectives() {
		entry := ObjectiveValue{Name: nameOf(o.Name)}
		if x != nil {
			entry.Value = objectiveAt(o, x)
		}
		r.Objectives = append(r.Objectives, entry)
	}
}

// objectiveAt returns the value of o, in which a regret of 0 leaves no rounding.
func objectiveAt(o model.Objective, x []float64) *float64 {
	if slices.ContainsFunc(o.Terms, isRegret) {
		return finite(tol.WithoutNoise(o.At(x), magnitude.At(o.Expression, x)))
	}
	return finite(o.At(x))
}

func isRegret(t *model.Term) bool { return t.Nonnegative }

// setBound sets the bound, given as a cost, and the gap that it leaves.
func (r *Result) setBound(m *model.Model, bound, gapFloor float64) {
	sign := m.Objective.Sign()
	if r.Objective != nil {
		cost := sign * *r.Objective
		if bound > cost-tol.SameCost*math.Abs(cost) {
			bound = cost // equal but for rounding
		}
		r.Gap = finite(relativeGap(cost, bound, gapFloor))
	}
	r.Bound = finite(sign * bound)
}

func relativeGap(cost, bound, floor float64) float64 {
	switch {
	case math.IsInf(cost, 0) || math.IsInf(bound, 0):
		return math.Inf(1)
	case cost-bound <= floor:
		return 0
	}
	return (cost - bound) / max(math.Abs(cost), floor)
}

func placeOf(source dsl.Range) Place {
	if source.Source == nil {
		return Place{}
	}
	line, _ := source.Position()
	return Place{File: source.Source.Name, Line: line, Text: strings.TrimSpace(source.Line())}
}

// runaway names the modeller's variables that move along a ray.
func runaway(m *model.Model, ray []float64) []Direction {
	ray = ray[:min(len(ray), len(m.Columns))]
	fastest := 0.0
	for j, rate := range ray {
		if !m.Columns[j].Name.IsHelper() {
			fastest = max(fastest, math.Abs(rate))
		}
	}
	var directions []Direction
	for j, rate := range ray {
		if name := m.Columns[j].Name; rate != 0 && !name.IsHelper() {
			directions = append(directions, Direction{name.String(), rate / fastest, placeOf(name.Family.Range)})
		}
	}
	return directions
}
