package expand

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
)

func (e *expander) condition(x *check.Expr) func() bool {
	if x.Kind != check.Condition {
		number := e.number(x)
		return func() bool { return number() != 0 }
	}
	switch syntax := x.Syntax.(type) {
	case *dsl.Iterated:
		return e.quantifier(x, syntax.Op == "exists")
	case *dsl.Call:
		return e.known(x.Args[0])
	case *dsl.Unary:
		holds := e.condition(x.Args[0])
		return func() bool { return !holds() }
	case *dsl.If:
		return choose(e.condition(x.Args[0]), e.condition(x.Args[1]), e.condition(x.Args[2]))
	}
	switch op := x.Operator(1).Op; op {
	case "and":
		return e.all(x.Args)
	case "or":
		tests := e.conditions(x.Args)
		return func() bool { return slices.ContainsFunc(tests, func(holds func() bool) bool { return holds() }) }
	case "in", "not in":
		e.compareDates(x)
		member, of, wanted := e.key(x.Args[0]), e.set(x.Args[1]), op == "in"
		return func() bool { return (of().find(member()) >= 0) == wanted }
	}
	return e.comparisons(x)
}

// quantifier compiles exists, which ends at the first member that passes, or
// forall, which ends at the first that does not.
func (e *expander) quantifier(x *check.Expr, exists bool) func() bool {
	holds := e.condition(term(x))
	search := e.levels(x.Domain, term(x), func() { e.leaving = holds() == exists })
	return remember(e, x.Uses, func() bool {
		search()
		found := e.leaving
		e.leaving = false
		return found == exists
	})
}

func (e *expander) conditions(args []*check.Expr) []func() bool {
	tests := make([]func() bool, len(args))
	for i, arg := range args {
		tests[i] = e.condition(arg)
	}
	return tests
}

func (e *expander) all(args []*check.Expr) func() bool {
	tests := e.conditions(args)
	return func() bool { return !slices.ContainsFunc(tests, func(holds func() bool) bool { return !holds() }) }
}

// comparisons compiles a chain such as a < b <= c.
func (e *expander) comparisons(x *check.Expr) func() bool {
	relations := make([]relation, len(x.Args)-1)
	for i := range relations {
		relations[i] = relationOf(x.Operator(i + 1).Op)
	}
	if len(relations) == 1 && x.Args[0].Kind != check.Tuple {
		left, right, only := e.scalar(x.Args[0]), e.scalar(x.Args[1]), relations[0]
		return func() bool { return e.relates(x, left(), only, right()) }
	}
	operands := make([]func() []float64, len(x.Args))
	for i, arg := range x.Args {
		operands[i] = e.key(arg)
	}
	return func() bool {
		left := operands[0]()
		for i, r := range relations {
			right := operands[i+1]()
			if len(left) > 1 && equal(left, right) != (r == same) || len(left) == 1 && !e.relates(x, left[0], r, right[0]) {
				return false
			}
			left = right
		}
		return true
	}
}

// relation is the set of the orders in which a comparison holds.
type relation uint8

const (
	less relation = 1 << iota
	same
	greater
)

// mirrored returns the relation with its sides swapped.
func (r relation) mirrored() relation { return r&same | r&less<<2 | r&greater>>2 }

func relationOf(op string) relation {
	switch op {
	case "<":
		return less
	case "<=":
		return less | same
	case ">":
		return greater
	case ">=":
		return greater | same
	case "!=":
		return less | greater
	}
	return same
}

func (e *expander) relates(at *check.Expr, a float64, r relation, b float64) bool {
	if r == same || r == less|greater {
		return (identity(a) == identity(b)) == (r == same)
	}
	sign, ok := cmp.Compare(a, b), true
	if isText(a) || isText(b) {
		sign, ok = e.order(a, b)
	}
	if !ok {
		e.failUnordered(at, a, b)
	}
	return r&(1<<(sign+1)) != 0
}

func (e *expander) failUnordered(at *check.Expr, a, b float64) {
	e.fail("wrong-type", at, fmt.Sprintf("%s and %s have no order: one is a number and the other is text", e.show(a), e.show(b)),
		"`ord(i, S)` gives a member's place in its set")
}
