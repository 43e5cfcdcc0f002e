package expand

import (
	"fmt"
	"math"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
)

// Throughout this package a product is wrapped in float64(...) where a sum may
// follow. That forbids a fused multiply-add, whose result differs between CPUs.

func constant(v float64) func() float64 { return func() float64 { return v } }

// scalar compiles an expression whose value is a number or text.
func (e *expander) scalar(x *check.Expr) func() float64 {
	switch syntax := x.Syntax.(type) {
	case *dsl.Number:
		return constant(syntax.Value)
	case *dsl.Text:
		return constant(e.intern(syntax.Value))
	case *dsl.Call:
		return e.call(x, syntax.Name.Name)
	case *dsl.Unary:
		operand := e.number(x.Args[0])
		if syntax.Op == "+" {
			return operand
		}
		return func() float64 { return 0 - operand() }
	case *dsl.Chain:
		return e.arithmetic(x, x.Args, syntax.Links)
	case *dsl.If:
		return choose(e.condition(x.Args[0]), e.scalar(x.Args[1]), e.scalar(x.Args[2]))
	case *dsl.Iterated:
		value := e.number(term(x))
		return valueOf(remember(e, x.Uses, e.reduction(x, syntax.Op, func() amount { return amount{value: value()} })))
	}
	if isIndex(x) {
		slot := &e.slots[x.Symbol.ID]
		return func() float64 { return *slot }
	}
	return e.paramValue(x)
}

// number compiles an expression whose value must not be text.
func (e *expander) number(x *check.Expr) func() float64 {
	value := e.scalar(x)
	if e.isNumeric(x) {
		return value
	}
	return func() float64 { return e.asNumber(x, value()) }
}

// isNumeric reports whether x is known never to be text.
func (e *expander) isNumeric(x *check.Expr) bool {
	return x.Kind == check.Number && x.Symbol == nil || x.Symbol != nil && !isIndex(x) && e.entity(x.Symbol).param.numeric
}

func (e *expander) asNumber(at dsl.Node, v float64) float64 {
	if isText(v) {
		e.fail("wrong-type", at, "expected a number, found the text "+e.show(v))
	}
	return v
}

func (e *expander) numbers(args []*check.Expr) []func() float64 {
	compiled := make([]func() float64, len(args))
	for i, arg := range args {
		compiled[i] = e.number(arg)
	}
	return compiled
}

// arithmetic compiles args joined by the links' operators.
func (e *expander) arithmetic(x *check.Expr, args []*check.Expr, links []dsl.Link) func() float64 {
	operands := e.numbers(args)
	first, rest := operands[0], operands[1:]
	return func() float64 {
		left := first()
		for i, operand := range rest {
			right, op := operand(), links[i].Op
			result := apply(op[0], left, right)
			if !isFinite(result) || !isFinite(left) || !isFinite(right) {
				e.checkUnlimited(x, args[i+1], left, op, right)
			}
			left = result
		}
		return left
	}
}

// apply takes the first letter of an arithmetic operator.
func apply(op byte, a, b float64) float64 {
	switch op {
	case '+':
		return a + b
	case '-':
		return a - b
	case '*':
		return float64(a * b)
	case '/':
		return a / b
	case '^':
		return math.Pow(a, b)
	}
	remainder := math.Mod(a, b)
	if remainder != 0 && (remainder < 0) != (b < 0) {
		remainder += b
	}
	return remainder
}

// checkUnlimited is for a calculation that takes or gives a number that is not
// finite. It passes only if it shifts or scales what already is no limit.
func (e *expander) checkUnlimited(x, divisor *check.Expr, a float64, op string, b float64) {
	if b == 0 && (op == "/" || op == "mod") {
		e.fail("division-by-zero", divisor, "division by zero")
	}
	calculation := fmt.Sprintf("%s %s %s", e.show(a), op, e.show(b))
	if isFinite(a) && isFinite(b) {
		e.notFinite(x, calculation)
	}
	if op == "^" || !isInfinite(apply(op[0], a, b)) {
		e.fail("not-finite", x, calculation+" has no value", infinityAdvice)
	}
}

func (e *expander) notFinite(x *check.Expr, calculation string) {
	e.fail("not-finite", x, calculation+" is not a finite number")
}

// reduction compiles sum, min or max over numbers.
func (e *expander) reduction(x *check.Expr, op string, value func() amount) func() amount {
	var result, start amount
	var unlimited bool // a term was infinite
	next := func() amount {
		a := value()
		unlimited = unlimited || isInfinite(a.value)
		return a
	}
	add := func() { result = result.plus(next()) }
	switch op {
	case "min":
		start.value, add = math.Inf(1), func() { result = result.extreme(true, next()) }
	case "max":
		start.value, add = math.Inf(-1), func() { result = result.extreme(false, next()) }
	}
	run := e.loop(x.Domain, term(x), add)
	return func() amount {
		result, unlimited = start, false
		run()
		switch {
		case isFinite(result.value):
		case unlimited && isInfinite(result.value):
			result.rounding = 0
		case op == "sum":
			e.notFinite(x, "this sum")
		default:
			e.fail("empty-set", x, "`"+op+"` over an empty set has no value")
		}
		return result
	}
}

func (e *expander) call(x *check.Expr, name string) func() float64 {
	switch name {
	case "card":
		of := e.set(x.Args[0])
		return func() float64 { return float64(of().size) }
	case "first", "last", "prev", "next", "ord":
		place := e.placeInSet(x, name)
		return func() float64 {
			s, position := place()
			if name == "ord" {
				return float64(position + 1)
			}
			return s.component(position, 0)
		}
	case "uniform", "normal", "randint":
		return e.draw(x, name)
	case "min", "max":
		return valueOf(e.measure(x))
	case "floor", "ceil":
		argument, function := e.amount(x.Args[0]), mathFunction(name)
		return func() float64 {
			a := argument()
			return function(wholeWithin(a.value, a.rounding))
		}
	}
	argument, function := e.number(x.Args[0]), mathFunction(name)
	if len(x.Args) == 2 {
		digits := e.whole(x.Args[1])
		function = func(v float64) float64 { return roundTo(v, digits()) }
	}
	return func() float64 {
		v := argument()
		result := function(v)
		if isInfinite(v) && name != "abs" && name != "round" {
			e.fail("not-finite", x, name+"("+e.show(v)+") has no value", infinityAdvice)
		} else if isFinite(v) && !isFinite(result) {
			e.notFinite(x, name+"("+e.show(v)+")")
		}
		return result
	}
}

func extreme(least bool, operands []func() amount) func() amount {
	return func() amount {
		result := operands[0]()
		for _, operand := range operands[1:] {
			result = result.extreme(least, operand())
		}
		return result
	}
}

func mathFunction(name string) func(float64) float64 {
	switch name {
	case "abs":
		return math.Abs
	case "floor":
		return math.Floor
	case "ceil":
		return math.Ceil
	case "round":
		return math.Round
	case "sqrt":
		return math.Sqrt
	case "exp":
		return math.Exp
	}
	return math.Log
}

func roundTo(v, digits float64) float64 {
	scale := math.Pow10(int(min(308, math.Abs(digits))))
	if digits < 0 {
		return math.Round(v/scale) * scale
	}
	if math.Abs(v)*scale >= exactLimit {
		return v
	}
	return math.Round(v*scale) / scale
}
