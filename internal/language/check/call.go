package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/owa"
)

type function struct {
	name, parameters string
	least, most      int
}

var functions = []function{
	{"abs", "x", 1, 1}, {"floor", "x", 1, 1}, {"ceil", "x", 1, 1}, {"round", "x, digits", 1, 2},
	{"sqrt", "x", 1, 1}, {"exp", "x", 1, 1}, {"log", "x", 1, 1},
	{"min", "a, b, ...", 1, math.MaxInt}, {"max", "a, b, ...", 1, math.MaxInt},
	{"card", "S", 1, 1}, {"first", "S", 1, 1}, {"last", "S", 1, 1},
	{"prev", "x, S", 2, 2}, {"next", "x, S", 2, 2}, {"ord", "x, S", 2, 2},
	{"sorted", "S", 1, 1}, {"known", "p[i]", 1, 1},
	{"uniform", "a, b", 2, 2}, {"normal", "mean, sd", 2, 2}, {"randint", "a, b", 2, 2},
}

func (c *checker) call(call *dsl.Call) *Expr {
	name := call.Name.Name
	found := slices.IndexFunc(functions, func(f function) bool { return f.name == name })
	if name == "regret" {
		return c.misplacedRegret(call)
	} else if found < 0 {
		c.unknownFunction(call.Name)
		return invalid(call)
	}
	if f := functions[found]; len(call.Args) < f.least || len(call.Args) > f.most {
		c.fail("bad-call", call, fmt.Sprintf("`%s` cannot take %s", name, Count(len(call.Args), "argument", "arguments")),
			fmt.Sprintf("it is written `%s(%s)`", name, f.parameters))
		return invalid(call)
	}
	switch name {
	case "card", "first", "last", "prev", "next", "ord":
		return c.setFunction(call)
	case "uniform", "normal", "randint":
		return c.draw(call)
	case "sorted":
		x := node(call, Set, c.set(call.Args[0]))
		x.Arity = x.Args[0].Arity
		return x
	case "known":
		return c.known(call)
	}
	x := arithmetic(call, c.each(call.Args, c.linear)...)
	if name == "abs" || name == "min" || name == "max" {
		return c.piecewise(x, name)
	} else if x.Kind == Linear {
		c.fail("nonlinear", call, "`"+name+"` of a variable is not linear")
		return invalid(call)
	}
	return x
}

func (c *checker) unknownFunction(name *dsl.Ident) {
	notes := suggest.Notes(name.Name, Functions())
	if c.lookup(name.Name) != nil {
		notes = []string{"an index stands in square brackets, and a product needs its `*`"}
	} else if slices.Contains(owa.Names(), name.Name) {
		notes = []string{"these are weights, which stand in `owa[...]` or in a `weights` statement"}
	}
	c.fail("unknown-name", name, fmt.Sprintf("unknown function `%s`", suggest.Shorten(name.Name)), notes...)
}

// setFunction checks a call whose last argument is a set.
func (c *checker) setFunction(call *dsl.Call) *Expr {
	last := len(call.Args) - 1
	args := append(c.each(call.Args[:last], c.member), c.set(call.Args[last]))
	arity := args[last].Arity
	if !c.sameArity(args[0], width(args[:last]...), int(arity)) {
		return invalid(call)
	}
	switch {
	case call.Name.Name == "card" || call.Name.Name == "ord":
		return node(call, Number, args...)
	case arity <= 1:
		return node(call, Scalar, args...)
	}
	x := node(call, Tuple, args...)
	x.Arity = arity
	return x
}

func (c *checker) known(call *dsl.Call) *Expr {
	cell := c.expr(call.Args[0])
	switch {
	case cell.Kind == Invalid:
	case cell.Symbol == nil || !cell.Symbol.read:
		c.fail("wrong-type", cell, "`known` takes a value of a parameter that is read with `from`", "it is written `known(p[i])`")
		return invalid(call)
	default:
		cell.Symbol.Asked = true
	}
	return node(call, Condition, cell)
}

func (c *checker) draw(call *dsl.Call) *Expr {
	if c.defining == nil {
		c.fail("random-placement", call, "`"+call.Name.Name+"` may stand only in the value of a parameter",
			"declare a `param` for the draws, and use it here")
		return invalid(call)
	}
	draw := &Draw{Param: c.defining.Name, Place: c.draws, Slots: c.slots}
	c.draws++
	x := node(call, Number, c.each(call.Args, c.number)...)
	x.Draw, x.Uses = draw, Below(c.slots)
	return x
}

// method checks an aggregation method.
func (c *checker) method(syntax dsl.Expr) *Expr {
	methods := Methods()
	syntax = unparen(syntax)
	name, args := Callee(syntax)
	known := slices.Index(methods, name)
	switch {
	case known < 0:
		notes := append(suggest.Notes(name, methods), "the methods are "+strings.Join(methods, ", "))
		c.fail("bad-aggregate", syntax, "unknown aggregation method", notes...)
	case known < 2 && len(args) > 0:
		c.fail("bad-aggregate", syntax, "`"+name+"` takes no argument")
	case known >= 2 && len(args) != 1:
		c.fail("bad-aggregate", syntax, "`"+name+"` takes one argument")
	default:
		return node(syntax, Number, c.each(args, c.number)...)
	}
	return invalid(syntax)
}

// Callee splits "name" or "name(args)". The name is "" for any other expression.
func Callee(syntax dsl.Expr) (name string, args []dsl.Expr) {
	switch syntax := syntax.(type) {
	case *dsl.Ident:
		return syntax.Name, nil
	case *dsl.Call:
		return syntax.Name.Name, syntax.Args
	}
	return "", nil
}
