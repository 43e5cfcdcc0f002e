package expand

import (
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/model"
)

// goal is an objective whose terms --weights may still replace.
type goal struct {
	model.Objective
	terms []scaledTerm
}

func (e *expander) addObjective(s *check.Statement, syntax *dsl.Objective) {
	e.linear(s.Value)(1)
	value := e.finish()
	e.inspect(value.Linear, s.Value)
	g := goal{terms: value.terms}
	g.Name = model.Name{Family: newFamily(syntax.Name.Name, syntax.Name.Range, 0, 1)}
	g.Linear, g.Maximize = value.Linear, syntax.Maximize
	if replaceable := e.program.Weights != nil && e.firstWithOWA() == nil; !replaceable {
		e.directGoal(&g)
	}
	e.goals = append(e.goals, g)
}

// firstWithOWA returns the objective that --weights acts on, or nil.
func (e *expander) firstWithOWA() *goal {
	if i := slices.IndexFunc(e.goals, func(g goal) bool { return len(g.terms) > 0 }); i >= 0 {
		return &e.goals[i]
	}
	return nil
}

func (e *expander) directGoal(g *goal) {
	if len(g.terms) > 1 || len(g.Cols) > 0 {
		e.refuseLeximin(g.terms)
	}
	g.Terms = e.direct(g.terms, !g.Maximize)
}

// refuseLeximin is for terms that are not a whole objective.
func (e *expander) refuseLeximin(terms []scaledTerm) {
	for _, t := range terms {
		if t.weights.Leximin() {
			e.fail("bad-weights", t.weights.at, "`leximin` can only be a whole objective, as it ranks solutions and is not a number to add or to limit",
				"it is applied at "+t.scenarios.Range.String(), "use `worst` here, or give the rest an objective of its own")
		}
	}
}

// finishObjectives applies --weights and --aggregate, which may use any of the
// model's names, and gives the model its objectives.
func (e *expander) finishObjectives() {
	if x := e.program.Weights; x != nil {
		g := e.firstWithOWA()
		if g == nil {
			g = &e.goals[0]
		}
		e.needOneOWA(len(g.terms), "bad-weights", x, "--weights")
		replaced := *g.terms[0].average
		replaced.weights = e.weights(x)()
		g.terms = []scaledTerm{{&replaced, g.terms[0].factor}}
		e.directGoal(g)
	}
	e.model.Objective = e.goals[0].Objective
	for _, g := range e.goals[1:] {
		e.model.Later = append(e.model.Later, g.Objective)
	}
	if e.program.Aggregate != nil {
		e.setAggregation(e.program.Aggregate)
	}
	switch at := e.model.Aggregation.Range; {
	case e.model.Aggregation.Method == "":
	case len(e.goals) > 1:
		e.fail("bad-aggregate", at, "aggregation cannot be used with several objectives, as it leaves no optimum to hold for the next one")
	case e.model.Objective.Leximin():
		e.fail("bad-aggregate", at, "aggregation cannot be used with `leximin`, which must tell every outcome from the others")
	default:
		e.needOneOWA(len(e.goals[0].terms), "bad-aggregate", at, "aggregation")
	}
}

// needOneOWA refuses an option that acts on the objective's owa, unless there is just one.
func (e *expander) needOneOWA(terms int, code string, at dsl.Node, what string) {
	if terms != 1 {
		e.fail(code, at, fmt.Sprintf("%s needs an objective with exactly one `owa`, but this one has %d", what, terms))
	}
}
