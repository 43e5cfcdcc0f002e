package expand

import (
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
)

// adder adds factor times an expression to the current sum.
type adder func(factor float64)

func (e *expander) linear(x *check.Expr) adder {
	if x.Kind != check.Linear {
		value := e.finiteAmount(x)
		return func(factor float64) { e.into.addConstant(factor, value()) }
	}
	switch syntax := x.Syntax.(type) {
	case *dsl.Unary:
		add := e.linear(x.Args[0])
		if syntax.Op == "+" {
			return add
		}
		return func(factor float64) { add(-factor) }
	case *dsl.Chain:
		if op := syntax.Links[0].Op; op == "+" || op == "-" {
			return e.terms(x, syntax.Links)
		}
		return e.product(x, syntax.Links)
	case *dsl.If:
		holds, yes, no := e.condition(x.Args[0]), e.linear(x.Args[1]), e.linear(x.Args[2])
		return func(factor float64) {
			if holds() {
				yes(factor)
			} else {
				no(factor)
			}
		}
	case *dsl.Call:
		return e.extremum(x, syntax.Name.Name)
	case *dsl.Iterated:
		if syntax.Op != "sum" {
			return e.extremum(x, syntax.Op)
		}
		add, current := e.linear(term(x)), 0.0
		run := e.loop(x.Domain, term(x), func() { add(current) })
		return func(factor float64) {
			current = factor
			run()
		}
	case *dsl.OWA:
		return e.owa(x)
	}
	declared := e.entity(x.Symbol)
	first, offset := declared.column, e.offset(x, declared.shape)
	if x.Symbol.Role == check.LetName {
		return func(factor float64) { e.addScaled(&declared.lets[offset()], factor) }
	}
	return func(factor float64) { e.into.add(first+int32(offset()), factor) }
}

func (e *expander) terms(x *check.Expr, links []dsl.Link) adder {
	adders := make([]adder, len(x.Args))
	for i, arg := range x.Args {
		adders[i] = e.linear(arg)
	}
	return func(factor float64) {
		adders[0](factor)
		for i, add := range adders[1:] {
			if links[i].Op == "-" {
				add(-factor)
			} else {
				add(factor)
			}
		}
	}
}

// product compiles a chain of * and /, or of mod too before its one linear operand.
func (e *expander) product(x *check.Expr, links []dsl.Link) adder {
	at := slices.IndexFunc(x.Args, func(arg *check.Expr) bool { return arg.Kind == check.Linear })
	add := e.linear(x.Args[at])
	coefficient := e.coefficient(x, at, links)
	return func(factor float64) {
		scaled := float64(factor * coefficient())
		if !isFinite(scaled) {
			e.fail("not-finite", x, "this coefficient is not a finite number", e.adviceOnInfinity(x)...)
		}
		add(scaled)
	}
}

// coefficient compiles a product without its linear operand, which is at the given place.
func (e *expander) coefficient(x *check.Expr, at int, links []dsl.Link) func() float64 {
	var measure func() amount
	if len(links) == 1 && links[0].Op == "*" {
		if !e.mayCancel(x.Args[1-at]) {
			return e.number(x.Args[1-at])
		}
		measure = e.amount(x.Args[1-at])
	} else {
		args := slices.Clone(x.Args)
		args[at] = &check.Expr{Syntax: &dsl.Number{Value: 1}, Kind: check.Number}
		if !slices.ContainsFunc(args, e.mayCancel) {
			return e.arithmetic(x, args, links)
		}
		measure = e.measureArithmetic(x, args, links)
	}
	return func() float64 { return measure().coefficient() }
}

func (e *expander) addScaled(x *expression, factor float64) {
	e.spend(len(x.Cols))
	for i, col := range x.Cols {
		e.into.add(col, float64(factor*x.Coefs[i]))
	}
	e.into.addConstant(factor, x.constant())
	for _, t := range x.terms {
		e.addTerm(scaledTerm{t.average, factor * t.factor})
	}
}

func (e *expander) declareLet(s *check.Statement) {
	if s.Value.Kind != check.Linear {
		e.declareParam(s)
		return
	}
	add, dimensions := e.linear(s.Value), e.shape(s)
	e.reserve(dimensions.size() * (linearEntries + 2))
	lets := make([]expression, 0, int(dimensions.size()))
	size := e.newForecast(cap(lets), 0)
	e.loop(s.Domain, s.Value, func() {
		add(1)
		lets = append(lets, e.finish())
		e.nameTerms(s, lets[len(lets)-1].terms)
		e.advance(&size)
	})()
	e.define(s, entity{shape: dimensions, lets: lets})
}
