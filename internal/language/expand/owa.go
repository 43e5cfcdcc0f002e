package expand

import (
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// weights is an evaluated weights expression. Its fault is raised only where
// the weights are applied, since --weights may replace them.
type weights struct {
	owa.Weights
	fault error
	at    dsl.Range
	name  string  // of built-in weights
	level float64 // their argument
}

// average is an evaluated owa, before its place gives it a direction.
type average struct {
	weights       weights
	probabilities []float64
	outcomes      []model.Linear
	scenarios     *model.Family
	rounding      float64 // the most that cancelling left in an outcome's constant
	regret        bool
	let           string // the member of a let that declares it
}

type scaledTerm struct {
	*average
	factor float64
}

func (e *expander) weights(x *check.Expr) func() weights {
	if x.Symbol != nil && x.Symbol.Role == check.WeightsName {
		declared := e.entity(x.Symbol).weights
		return func() weights { return declared }
	}
	if _, isIf := x.Syntax.(*dsl.If); isIf {
		return choose(e.condition(x.Args[0]), e.weights(x.Args[1]), e.weights(x.Args[2]))
	}
	build, numbers := owa.List, x
	name := ""
	if x.Kind != check.List {
		name, _ = check.Callee(x.Syntax)
	}
	if name == "normalize" {
		build, numbers = owa.Normalize, x.Args[0]
	} else if x.Kind != check.List {
		build = func(args []float64) (owa.Weights, error) {
			if name == "centra" && len(args) == 1 {
				args[0] = amount{value: args[0]}.snap()
			}
			return owa.Named(name, args...)
		}
	}
	values := e.numberList(numbers)
	return func() weights {
		w, args := weights{at: x.Span(), name: name}, values()
		if w.Weights, w.fault = build(args); len(args) == 1 {
			w.level = args[0]
		}
		return w
	}
}

// numberList compiles the numbers of a list, of a call's arguments or of a whole parameter.
func (e *expander) numberList(x *check.Expr) func() []float64 {
	if x.Symbol == nil {
		items := e.numbers(x.Args)
		return func() []float64 {
			values := make([]float64, len(items))
			for i, item := range items {
				values[i] = item()
			}
			return values
		}
	}
	declared := e.entity(x.Symbol)
	return func() []float64 {
		e.reserve(declared.shape.size())
		values := make([]float64, int(declared.shape.size()))
		for i := range values {
			values[i] = e.asNumber(x, e.present(x, declared, i))
		}
		return values
	}
}

func (e *expander) sound(w weights) owa.Weights {
	if w.fault != nil {
		e.fail("bad-weights", w.at, w.fault.Error())
	}
	return w.Weights
}

func (e *expander) owa(x *check.Expr) adder {
	weights, outcome, probability := e.weights(x.Args[0]), e.outcome(term(x)), e.probability(x.Args[1], x.Domain)
	name, entries := "outcomes", linearEntries+labelEntries*x.Domain.Arity
	if set := x.Domain.Bindings[0].Set.Symbol; set != nil && len(x.Domain.Bindings) == 1 {
		name = set.Name
	}
	var a *average
	var size forecast
	count, collect := e.countedLoop(x.Domain, term(x), e.admitEntries(entries), func() {
		next := outcome()
		a.outcomes, a.rounding = append(a.outcomes, next.Linear), max(a.rounding, next.constant().excess())
		e.inspect(next.Linear, term(x))
		e.addMember(a.scenarios, x.Domain)
		if probability != nil {
			a.probabilities = append(a.probabilities, probability())
		}
		e.advance(&size)
	})
	return func(factor float64) {
		members := count()
		size = e.newForecast(members, entries)
		a = &average{weights: weights(), regret: x.Regret, outcomes: make([]model.Linear, 0, members), scenarios: newFamily(name, x.Span(), x.Domain.Arity, members)}
		a.scenarios.Sets = setNames(x.Domain)
		e.into = e.inner
		collect()
		e.into = e.outer
		if len(a.outcomes) == 0 {
			e.fail("empty-set", x.Domain.Range, "`owa` over an empty set has no value")
		}
		if probability != nil {
			e.settleProbabilities(x.Args[1], a.probabilities)
		}
		e.addTerm(scaledTerm{a, factor})
	}
}

func (e *expander) addTerm(t scaledTerm) {
	e.reserve(termEntries)
	e.into.terms = append(e.into.terms, t)
}

// outcome compiles the term of an owa. The members of a let are shared, not copied.
func (e *expander) outcome(x *check.Expr) func() expression {
	if x.Kind == check.Linear && x.Symbol != nil && x.Symbol.Role == check.LetName {
		declared := e.entity(x.Symbol)
		offset := e.offset(x, declared.shape)
		return func() expression {
			member := declared.lets[offset()]
			e.spend(len(member.Cols))
			return member
		}
	}
	add := e.linear(x)
	return func() expression {
		add(1)
		return e.finish()
	}
}

// probability compiles the probability of the current outcome. It is nil if x is.
func (e *expander) probability(x *check.Expr, domain *check.Domain) func() float64 {
	if x == nil {
		return nil
	}
	declared := e.entity(x.Symbol)
	return func() float64 {
		p := e.asNumber(x, e.present(x, declared, e.locate(x, declared.shape, e.index(domain))))
		if p < 0 || isInfinite(p) {
			e.fail("bad-probabilities", x, "a probability cannot be "+e.show(p))
		}
		return p
	}
}

// settleProbabilities scales the probabilities if x asks for that, and tests their sum.
func (e *expander) settleProbabilities(x *check.Expr, probabilities []float64) {
	total := 0.0
	for _, p := range probabilities {
		total += p
	}
	scalable := total > 0 && isFinite(total)
	if _, normalized := x.Syntax.(*dsl.Call); normalized {
		if !scalable {
			e.fail("bad-probabilities", x, "the probabilities cannot be normalized, as they sum to "+e.show(total))
		}
		for i := range probabilities {
			probabilities[i] /= total
		}
	}
	mean, _ := owa.Named("mean")
	if _, err := mean.Over(len(probabilities), probabilities); err != nil {
		var notes []string
		if scalable {
			notes = []string{"if they are rounded, or are relative weights, write `normalize(" + x.Symbol.Name + ")` here to scale them"}
		}
		e.fail("bad-probabilities", x, err.Error(), notes...)
	}
}

// direct turns owa terms into the model's. LargerHurts says whether a larger
// value of the whole expression is a worse one.
func (e *expander) direct(terms []scaledTerm, largerHurts bool) []*model.Term {
	var directed []*model.Term
	for _, t := range terms {
		e.reserve(float64(len(t.outcomes)))
		e.checkMagnitude(t.factor, t.scenarios.Range, "the factor of this `owa`")
		criterion, err := e.sound(t.weights).Over(len(t.outcomes), t.probabilities)
		if err != nil {
			e.fail("bad-weights", t.weights.at, err.Error(), "they are applied at "+t.scenarios.Range.String())
		}
		directed = append(directed, &model.Term{
			Factor: t.factor + 0, Outcomes: t.outcomes, Criterion: criterion, Scenarios: t.scenarios,
			SmallestIsWorst: math.Signbit(t.factor) == largerHurts, Regret: t.regret, Let: t.let,
		})
		e.noteLowLevel(t.weights, directed[len(directed)-1])
	}
	e.warnOfSameOutcome(directed)
	return directed
}

func (e *expander) setAggregation(x *check.Expr) {
	method, _ := check.Callee(x.Syntax)
	if method == "none" {
		return
	}
	aggregation := model.Aggregation{Method: method, Seed: e.options.Seed, Range: x.Span()}
	if len(x.Args) > 0 {
		given := e.amount(x.Args[0])()
		argument := given.value
		wanted, valid := "a number of at least 1", argument >= 1
		if method == "epsilon" {
			wanted, valid = "a number above 0 and at most 1", argument > 0 && argument <= 1
		} else if method != "ratio" {
			argument = given.snap()
			wanted, valid = "a whole number of at least 1", argument >= 1 && argument == math.Floor(argument)
		}
		if !valid || isInfinite(argument) {
			e.fail("bad-aggregate", x.Args[0], fmt.Sprintf("`%s` takes %s, not %s", method, wanted, e.show(argument)))
		}
		aggregation.Argument = argument
	}
	e.model.Aggregation = aggregation
}

func withoutZeroTerms(terms []scaledTerm) []scaledTerm {
	return slices.DeleteFunc(terms, func(t scaledTerm) bool { return t.factor == 0 })
}
