package expand

import (
	"math"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
)

// measure is scalar, with the value's rounding. It is the slower of the two, and
// so is kept from indices and conditions.
func (e *expander) measure(x *check.Expr) func() amount {
	switch syntax := x.Syntax.(type) {
	case *dsl.Number:
		literal := within(syntax.Value, oneRounding)
		return func() amount { return literal }
	case *dsl.Unary:
		operand := e.amount(x.Args[0])
		if syntax.Op == "+" {
			return operand
		}
		return func() amount { return operand().negated() }
	case *dsl.Chain:
		return e.measureArithmetic(x, x.Args, syntax.Links)
	case *dsl.If:
		return choose(e.condition(x.Args[0]), e.measure(x.Args[1]), e.measure(x.Args[2]))
	case *dsl.Iterated:
		return remember(e, x.Uses, e.reduction(x, syntax.Op, e.amount(term(x))))
	case *dsl.Call:
		switch name := syntax.Name.Name; name {
		case "min", "max":
			return extreme(name == "min", e.amounts(x.Args))
		case "abs":
			operand := e.amount(x.Args[0])
			return func() amount {
				a := operand()
				return amount{math.Abs(a.value), a.rounding}
			}
		}
	}
	if x.Symbol != nil && !isIndex(x) {
		return e.paramAmount(x)
	}
	value := e.scalar(x)
	return func() amount { return within(value(), oneRounding) }
}

// amount is number, with the value's rounding.
func (e *expander) amount(x *check.Expr) func() amount {
	measure := e.measure(x)
	if e.isNumeric(x) {
		return measure
	}
	return func() amount {
		a := measure()
		e.asNumber(x, a.value)
		return a
	}
}

func (e *expander) amounts(args []*check.Expr) []func() amount {
	compiled := make([]func() amount, len(args))
	for i, arg := range args {
		compiled[i] = e.amount(arg)
	}
	return compiled
}

func valueOf(measure func() amount) func() float64 { return func() float64 { return measure().value } }

func (e *expander) measureArithmetic(x *check.Expr, args []*check.Expr, links []dsl.Link) func() amount {
	operands := e.amounts(args)
	first, rest := operands[0], operands[1:]
	return func() amount {
		left := first()
		for i, operand := range rest {
			right, op := operand(), links[i].Op
			result := left.apply(op[0], right)
			if !isFinite(result.value) || !isFinite(left.value) || !isFinite(right.value) {
				e.checkUnlimited(x, args[i+1], left.value, op, right.value)
				result.rounding = 0
			}
			left = result
		}
		return left
	}
}

// mayCancel reports whether a number can have lost digits.
func (e *expander) mayCancel(x *check.Expr) bool { return math.IsInf(e.inexactness(x), 1) }

// inexactness bounds the relative rounding of x for all indices at once, which
// spares measuring it. It is infinite for a sum or a power.
func (e *expander) inexactness(x *check.Expr) (relative float64) {
	choices := x.Args
	switch syntax := x.Syntax.(type) {
	case *dsl.Number:
		return within(syntax.Value, oneRounding).rounding / max(math.Abs(syntax.Value), math.SmallestNonzeroFloat64)
	case *dsl.Iterated:
		return math.Inf(1)
	case *dsl.Chain:
		if op := syntax.Links[0].Op; op == "+" || op == "-" || op == "^" {
			return math.Inf(1)
		}
		for _, arg := range x.Args {
			relative += e.inexactness(arg)
		}
		return relative + float64(oneRounding*float64(len(syntax.Links)))
	case *dsl.If:
		choices = x.Args[1:]
	case *dsl.Call:
		if name := syntax.Name.Name; name != "min" && name != "max" && name != "abs" {
			return oneRounding
		}
	}
	if x.Symbol != nil && !isIndex(x) {
		if p := e.entity(x.Symbol).param; p.roundings == nil {
			return max(p.inexactness, oneRounding)
		}
		return math.Inf(1)
	}
	for _, choice := range choices {
		relative = max(relative, e.inexactness(choice))
	}
	return relative
}
