package summary

import (
	"fmt"
	"math"
	"strings"

	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// Result is a result as templates see it. Its fields, and those of the types
// below, are listed in docs/templates.md, and users' templates depend on them.
// It holds no times, so that output is the same from run to run.
type Result struct {
	Model, Name     string // of the model and of its objective
	Maximize        bool
	Status, Stopped string
	Proved          bool // optimal within the default gap

	Objective, Bound, Gap          float64
	HasObjective, HasBound, HasGap bool

	// Reached is the objective at a point that breaks something, and so has no Objective.
	Reached    float64
	HasReached bool

	Later               []Objective
	Terms               []Term
	OneTerm             bool // the objective is the only owa, so Terms adds nothing to it
	MayWaste, Efficient bool

	Reduction        *Reduction
	Guarantee        float64
	NoGuarantee      string
	Weights, Meaning string
	Solver, Method   string
	Structure        string

	Variables []Variable
	Shown     []Shown
	Outcomes  []Outcome
	Mean      float64
	Histogram []Bin

	Conflict, Runaway, Violations []Finding
	Irreducible                   bool
	Notes                         []string
}

// Reduction describes an aggregation.
type Reduction struct {
	Method   string
	From, To int
}

// Variable is one var statement, with its nonzero values.
type Variable struct {
	Name   string
	Size   int
	Scalar bool
	Binary bool // each member is binary, and each value is 1
	Shown  bool // it is among the names shown
	Values []Value
	Grid   *Grid // nil where a list reads better
}

// Value is the value of one member of a variable. It prints as its index.
type Value struct {
	Index []string
	Value float64
}

func (v Value) String() string { return label(v.Index) }

// Outcome is one outcome of the objective's owa. It prints as its index.
type Outcome struct {
	Index         []string
	Value, Weight float64
}

func (o Outcome) String() string { return label(o.Index) }

// label writes an index as it stands in a name: bolt, "New York" or (a,3).
func label(index []string) string {
	if len(index) == 0 {
		return ""
	}
	text := model.Name{Family: &model.Family{Arity: len(index), Labels: index}}.String()
	if text = text[1 : len(text)-1]; len(index) > 1 {
		return "(" + text + ")"
	}
	return text
}

// Finding is a constraint or a variable that explains a status. It prints as its Text.
type Finding struct {
	Name, Text   string
	File, Source string
	Line         int
	NewPlace     bool // it has a place, and not that of the finding before it
}

func (f Finding) String() string { return f.Text }

// NewResult returns the view of r, a result of m.
func NewResult(m *model.Model, r *solve.Result) *Result {
	view := &Result{
		Model: m.Name, Name: m.Objective.Name.String(), Status: string(r.Status), Stopped: r.Stopped,
		Maximize: m.Objective.Maximize, Structure: r.Structure, Notes: r.Notes,
	}
	if r.Method != "eval" {
		view.Solver, view.Method = r.Solver, r.Method
	}
	view.Objective, view.HasObjective = optional(r.Objective)
	view.Bound, view.HasBound = optional(r.Bound)
	view.Gap, view.HasGap = optional(r.Gap)
	view.Guarantee, _ = optional(r.Guarantee)
	view.Proved = r.Status == solve.Optimal && view.Gap <= solve.DefaultGap
	if reduction := r.Reduction; reduction != nil {
		view.Reduction = &Reduction{reduction.Method, reduction.From, reduction.To}
		if reduction.To < reduction.From {
			view.NoGuarantee = reduction.NoGuarantee
		}
	}
	if view.HasObjective || r.Point != nil {
		view.Variables = variables(m, r)
	}
	if len(r.Terms) > 0 && len(r.Outcomes) > 0 {
		view.addOutcomes(r.Terms[0].Term, r) // unlike the model's, it has the constants of a regret
	}
	view.addGoals(m, r)
	view.addShown(m, r)
	view.addFindings(r)
	return view
}

func optional(value *float64) (float64, bool) {
	if value == nil {
		return 0, false
	}
	return *value, true
}

func (view *Result) addOutcomes(term *model.Term, r *solve.Result) {
	view.Weights, view.Meaning = term.Criterion.String(), term.Criterion.Describe()
	view.Outcomes = make([]Outcome, len(r.Outcomes))
	values, probabilities := make([]float64, len(r.Outcomes)), term.Criterion.Probabilities()
	for i, outcome := range r.Outcomes {
		view.Outcomes[i], values[i] = Outcome{outcome.Index, outcome.Value, outcome.Weight}, outcome.Value
	}
	if probabilities != nil { // they are in the model's order, not worst first
		for k, loss := range inspect.Losses(term, r.Point) {
			values[k] = term.Sign() * loss
		}
	}
	view.Mean, view.Histogram = distribution(values, probabilities, term.SmallestIsWorst)
}

func (view *Result) addFindings(r *solve.Result) {
	if r.Conflict != nil {
		view.Irreducible = r.Conflict.Irreducible
		for _, member := range r.Conflict.Members {
			text := member.Name
			if member.Kind == "fixed value" {
				text += " is fixed at " + number.Text(*member.Limit)
			} else if member.Limit != nil && member.Kind == "lower bound" {
				text += " >= " + number.Text(*member.Limit)
			} else if member.Limit != nil {
				text += " <= " + number.Text(*member.Limit)
			}
			view.Conflict = appendFinding(view.Conflict, member.Name, text, member.Place)
		}
	}
	for _, direction := range r.Runaway {
		verb := "rises"
		if direction.Rate < 0 {
			verb = "falls"
		}
		text := fmt.Sprintf("%s %s at the rate %s", direction.Name, verb, number.Rounded(4, math.Abs(direction.Rate)))
		view.Runaway = appendFinding(view.Runaway, direction.Name, text, direction.Place)
	}
	for _, violation := range r.Violations {
		view.Violations = appendFinding(view.Violations, violation.Name, describe(violation), violation.Place)
	}
}

func describe(v solve.Violation) string {
	value, limit := number.Apart(v.Value, v.Limit)
	switch {
	case v.Reason != "":
		return v.Name + " does not hold: " + v.Reason
	case v.Kind == "integrality":
		return fmt.Sprintf("%s is %s, but must be a whole number", v.Name, value)
	case v.Value > v.Limit:
		return fmt.Sprintf("%s is %s, but must be at most %s", v.Name, value, limit)
	}
	return fmt.Sprintf("%s is %s, but must be at least %s", v.Name, value, limit)
}

func appendFinding(findings []Finding, name, text string, place solve.Place) []Finding {
	source := strings.TrimSpace(strings.ReplaceAll(place.Text, "\t", " "))
	if runes := []rune(source); len(runes) > 200 {
		source = string(runes[:200]) + "..."
	}
	finding := Finding{Name: name, Text: text, File: place.File, Line: place.Line, Source: source, NewPlace: place.Line > 0}
	if last := len(findings) - 1; last >= 0 && findings[last].File == place.File && findings[last].Line == place.Line {
		finding.NewPlace = false
	}
	return append(findings, finding)
}
