package check

import (
	"fmt"

	"github.com/owac/owac/dsl"
)

// The functions in this file check an expression where one kind is wanted.

func (c *checker) mismatch(x *Expr, wanted string, notes ...string) *Expr {
	switch x.Kind {
	case Invalid:
	case Linear:
		c.fail("variable-not-allowed", firstVariable(x), "expected "+wanted+", which cannot depend on variables",
			"conditions, indices, bounds, parameters and the arguments of functions must be known before solving")
	default:
		c.fail("wrong-type", x, fmt.Sprintf("expected %s, found %s", wanted, x.Kind), notes...)
	}
	return invalid(x.Syntax)
}

func firstVariable(x *Expr) *Expr {
	for _, arg := range x.Args {
		if arg != nil && arg.Kind == Linear {
			return firstVariable(arg)
		}
	}
	return x
}

func (c *checker) scalar(syntax dsl.Expr) *Expr {
	x := c.expr(syntax)
	if !x.Kind.isScalar() {
		return c.mismatch(x, "a number or label")
	}
	return x
}

func (c *checker) number(syntax dsl.Expr) *Expr { return c.asNumber(c.expr(syntax)) }

func (c *checker) asNumber(x *Expr) *Expr {
	switch x.Kind {
	case Number, Scalar:
		markUse(x, Number)
		return x
	case Condition:
		return c.mismatch(x, "a number", "write `if condition then 1 else 0`")
	}
	return c.mismatch(x, "a number")
}

// linear accepts numbers too.
func (c *checker) linear(syntax dsl.Expr) *Expr { return c.asLinear(c.expr(syntax)) }

func (c *checker) asLinear(x *Expr) *Expr {
	if x.Kind == Linear {
		return x
	}
	return c.asNumber(x)
}

func (c *checker) text(syntax dsl.Expr) *Expr {
	x := c.expr(syntax)
	if x.Kind != Text && x.Kind != Scalar {
		return c.mismatch(x, "text")
	}
	markUse(x, Text)
	return x
}

// condition accepts a number too, which holds if it is not zero.
func (c *checker) condition(syntax dsl.Expr) *Expr {
	switch x := c.expr(syntax); x.Kind {
	case Condition:
		return x
	case Number, Scalar:
		return c.asNumber(x)
	default:
		return c.mismatch(x, "a condition")
	}
}

func (c *checker) set(syntax dsl.Expr) *Expr {
	switch x := c.expr(syntax); x.Kind {
	case Set:
		return x
	case Number:
		return c.mismatch(x, "a set", "the whole numbers up to n are written `1..n`")
	default:
		return c.mismatch(x, "a set", "members are listed in braces: `{1, 2}`")
	}
}

// member accepts a label or a tuple of them.
func (c *checker) member(syntax dsl.Expr) *Expr {
	x := c.expr(syntax)
	if x.Kind != Tuple && !x.Kind.isScalar() {
		return c.mismatch(x, "a member of a set")
	}
	markUse(x, Text)
	return x
}

// width counts the components of members. It is unknownArity after a fault.
func width(members ...*Expr) int {
	total := 0
	for _, member := range members {
		if member.Kind == Invalid {
			return unknownArity
		}
		total += max(1, int(member.Arity))
	}
	return total
}

// markUse records that the parameters which x may take its value from are used
// as numbers or, for Text, as labels.
func markUse(x *Expr, as Kind) {
	if x == nil || x.Kind != Scalar && x.Kind != List {
		return
	}
	switch x.Syntax.(type) {
	case *dsl.If:
		markUse(x.Args[1], as)
		markUse(x.Args[2], as)
	case *dsl.List:
		for _, item := range x.Args {
			markUse(item, as)
		}
	case *dsl.Ident, *dsl.Index:
		used := &x.Symbol.AsLabel
		if as == Number {
			used = &x.Symbol.AsNumber
		}
		if !*used {
			*used = true
			markUse(x.Symbol.value, as)
		}
	}
}
