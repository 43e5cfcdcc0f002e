package transform

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// Reduced is a model with fewer outcomes in its objective, and what that costs.
type Reduced struct {
	// Model has the same columns and rows, and no Aggregation. A Hurwicz term
	// becomes two: the worst of the groups, and the best of all outcomes.
	Model *model.Model
	// Method is the aggregation as a model writes it, such as "groups(5)".
	Method string
	// From and To count the outcomes before and after.
	From, To int
	// Guarantee is 0, or a ratio that holds at every feasible point: the true
	// value at a reduced optimum is at most Guarantee times the true optimum.
	Guarantee float64
	// NoGuarantee names the condition that failed, if Guarantee is 0.
	NoGuarantee string
	// Bounds is set if the reduced optimum is a bound on the true one.
	Bounds bool
	// Exact is set if no outcomes were merged, so that nothing was lost.
	Exact bool
	// Note is empty, or a sentence that says that the model is almost as large as before.
	Note string
}

// Aggregate applies m.Aggregation, and returns nil if there is none. A fault in
// the model is returned as dsl.Diagnostics.
func Aggregate(ctx context.Context, m *model.Model) (*Reduced, error) {
	if method := m.Aggregation.Method; method == "" || method == "none" {
		return nil, nil
	}
	if err := inspect.Unwritable(m); err != nil {
		return nil, fault("aggregate", m.Aggregation.Range, "this model cannot be aggregated: "+err.Error())
	}
	a := &aggregator{ctx: ctx, Aggregation: m.Aggregation, model: m, ranges: &ranger{ctx: ctx, model: m}}
	apply, err := a.method()
	if err != nil {
		return nil, err
	}
	if count := len(m.Objective.Terms); count != 1 {
		return nil, fault("aggregate", a.Range, fmt.Sprintf("%v needs an objective with exactly one owa, but it has %d", a, count))
	}
	a.term = m.Objective.Terms[0]
	a.criterion, a.count = a.term.Criterion, len(a.term.Outcomes)
	reduced, err := apply()
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	reduced.Method, reduced.From = a.String(), a.count
	if before, after := m.Size().Nonzeros, reduced.Model.Size().Nonzeros; reduced.To < reduced.From && 10*after >= 9*before {
		reduced.Note = fmt.Sprintf("%v leaves the model almost as large, with %d of its %d nonzeros, as all variables and constraints stay.", a, after, before)
	}
	return reduced, ctx.Err()
}

// aggregator holds one aggregation of one term.
type aggregator struct {
	ctx context.Context
	model.Aggregation
	model     *model.Model
	ranges    *ranger
	term      *model.Term
	criterion *owa.Criterion
	count     int // of the outcomes
}

func (a *aggregator) String() string {
	if a.Method == "elementwise" {
		return a.Method
	}
	return fmt.Sprintf("%s(%v)", a.Method, a.Argument)
}

// method checks the argument, and returns the method's function.
func (a *aggregator) method() (apply func() (*Reduced, error), err error) {
	domain, valid := "a whole number of at least 1", a.Argument >= 1 && a.Argument == math.Floor(a.Argument)
	switch a.Method {
	case "groups":
		apply = a.groups
	case "similar":
		apply = a.similar
	case "kmeans":
		apply = a.kmeans
	case "clusters":
		apply = a.clusters
	case "ratio":
		apply, domain, valid = a.ratio, "a number of at least 1", a.Argument >= 1
	case "epsilon":
		apply, domain, valid = a.epsilon, "a number above 0 and at most 1", a.Argument > 0 && a.Argument <= 1
	case "elementwise":
		apply, valid = a.elementwise, true
	default:
		return nil, fault("aggregate", a.Range, fmt.Sprintf("unknown aggregation %q", a.Method),
			"the methods are none, groups, similar, ratio, epsilon, elementwise, kmeans and clusters")
	}
	if !valid {
		return nil, fault("aggregate", a.Range, fmt.Sprintf("%s takes %s, not %v", a.Method, domain, a.Argument))
	}
	return apply, nil
}

// wholeArgument returns the argument, capped at the number of outcomes.
func (a *aggregator) wholeArgument() int { return int(min(a.Argument, float64(a.count))) }

// replace returns the model with the given terms in its objective.
func (a *aggregator) replace(terms ...*model.Term) *Reduced {
	m := *a.model
	m.Objective.Terms, m.Aggregation = terms, model.Aggregation{}
	return &Reduced{Model: &m, To: len(terms[0].Outcomes)}
}

func (a *aggregator) unchanged() *Reduced {
	reduced := a.replace(a.term)
	reduced.Bounds, reduced.Exact = true, true
	return reduced
}

// over returns the term with other outcomes, numbered from 1, and their criterion.
func (a *aggregator) over(outcomes []model.Linear, criterion *owa.Criterion) *model.Term {
	groups := &model.Family{Name: "groups", Range: a.term.Scenarios.Range, Auxiliary: true, Arity: 1}
	for i := range outcomes {
		groups.Labels = append(groups.Labels, label(i))
	}
	term := *a.term
	term.Outcomes, term.Criterion, term.Scenarios = outcomes, criterion, groups
	return &term
}
