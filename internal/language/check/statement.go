package check

import (
	"fmt"

	"github.com/owac/owac/dsl"
)

func (c *checker) statement(syntax dsl.Statement) *Statement {
	s := &Statement{Syntax: syntax}
	switch syntax := syntax.(type) {
	case *dsl.Set:
		c.declareSet(s, syntax)
	case *dsl.Param:
		c.declareParam(s, syntax)
	case *dsl.Var:
		c.declareVar(s, syntax)
	case *dsl.Let:
		s.Domain = c.open(syntax.Domain)
		s.Value = c.linear(syntax.Value)
		s.Symbol = c.declare(syntax.Name, LetName, s.Value.Kind, s.Domain)
		s.Symbol.value = s.Value
	case *dsl.Constraint:
		c.declareRow(syntax.Name)
		s.Domain = c.open(syntax.Domain)
		s.If, s.Value = c.implication(syntax.Body)
	case *dsl.Weights:
		s.Value = c.weights(syntax.Value)
		s.Symbol = c.declare(syntax.Name, WeightsName, Weights, nil)
	case *dsl.Objective:
		c.objective = syntax
		c.declareRow(syntax.Name)
		s.Value = c.linear(syntax.Value)
	case *dsl.Aggregate:
		c.atMostOne(&c.aggregate, syntax, "bad-aggregate", "`aggregate` statement")
		s.Value = c.method(syntax.Method)
	case *dsl.Assert:
		s.Domain = c.open(syntax.Domain)
		s.Value = c.condition(syntax.Condition)
	}
	c.indices, c.closed, c.slots = c.indices[:0], c.closed[:0], 0
	return s
}

func (c *checker) atMostOne(first *dsl.Statement, next dsl.Statement, code, noun string) {
	if *first != nil {
		c.fail(code, next, "a model may have only one "+noun, c.seeAlso("the first is at", *first))
		return
	}
	*first = next
}

func (c *checker) declareSet(s *Statement, syntax *dsl.Set) {
	s.Domain = c.open(syntax.Domain)
	if syntax.Domain != nil && syntax.From != nil {
		c.fail("bad-clause", syntax.From, "an indexed set cannot be read from a file",
			"read the pairs with `set A from FILE key(a, b);`, and write `set "+syntax.Name.Name+"[i in I] = {j in J where (i, j) in A};`")
	}
	kind, arity := Set, 1
	if syntax.From == nil {
		s.Value = c.set(syntax.Value)
		kind, arity = s.Value.Kind, int(s.Value.Arity)
	} else if s.Table = c.table(syntax.From, nil); !s.Table.Columns {
		arity = max(1, len(s.Table.Keys))
	}
	if s.Domain.Arity == unknownArity {
		kind = Invalid
	}
	s.Symbol = c.declare(syntax.Name, SetName, kind, s.Domain)
	s.Symbol.Arity = arity
}

func (c *checker) declareParam(s *Statement, syntax *dsl.Param) {
	s.Domain = c.open(syntax.Domain)
	if syntax.From != nil {
		c.close(s.Domain)
		c.closed = nil
		s.Table = c.table(syntax.From, s.Domain)
		s.Symbol = c.declare(syntax.Name, ParamName, Scalar, s.Domain)
		s.Symbol.value, s.Symbol.read = s.Table.Default, true
		return
	}
	// An indexed parameter is in scope in its definition, for recurrences.
	c.defining, c.draws = &Symbol{Name: syntax.Name.Name}, 0
	if syntax.Domain != nil {
		c.defining = c.declare(syntax.Name, ParamName, Scalar, s.Domain)
	}
	if _, listed := unparen(syntax.Value).(*dsl.List); listed {
		s.Value = c.listing(syntax.Value, len(s.Domain.Bindings))
	} else {
		s.Value = c.scalar(syntax.Value)
	}
	if s.Symbol, c.defining = c.defining, nil; syntax.Domain == nil {
		s.Symbol = c.declare(syntax.Name, ParamName, Scalar, s.Domain)
	}
	if s.Symbol.value = s.Value; s.Value.Kind != List {
		s.Symbol.Kind = s.Value.Kind
	}
}

// listing checks the values of a parameter, in lists nested depth deep.
func (c *checker) listing(syntax dsl.Expr, depth int) *Expr {
	list, isList := unparen(syntax).(*dsl.List)
	if isList != (depth > 0) {
		wanted := "a list"
		if isList {
			wanted = "a single value, not a list"
		}
		c.fail("list-shape", syntax, "expected "+wanted, "a parameter takes one level of brackets for each of its sets")
		return invalid(syntax)
	}
	if !isList {
		return c.scalar(syntax)
	}
	x := &Expr{Syntax: list, Kind: List, Args: make([]*Expr, len(list.Items))}
	for i, item := range list.Items {
		if x.Args[i] = c.listing(item, depth-1); x.Args[i].Kind == Invalid {
			return invalid(syntax)
		}
	}
	return x
}

func (c *checker) declareVar(s *Statement, syntax *dsl.Var) {
	s.Domain = c.open(syntax.Domain)
	seen := map[string]bool{}
	for _, attribute := range syntax.Attributes {
		settles := []string{"a lower bound", "an upper bound"}
		switch attribute.Word {
		case ">=":
			settles = settles[:1]
		case "<=":
			settles = settles[1:]
		case "binary", "integer":
			settles = []string{"a type"}
		}
		for _, property := range settles {
			if seen[property] {
				c.fail("bad-attribute", attribute, fmt.Sprintf("`%s` already has %s", syntax.Name.Name, property))
			}
			seen[property] = true
		}
		var bound *Expr
		if attribute.Value != nil {
			bound = c.number(attribute.Value)
		}
		s.Bounds = append(s.Bounds, bound)
	}
	s.Symbol = c.declare(syntax.Name, VarName, Linear, s.Domain)
	if syntax.From != nil {
		c.varFromFile(s, syntax)
	}
}

func (c *checker) constraint(body dsl.Expr) *Expr {
	switch body := unparen(body).(type) {
	case *dsl.Iterated:
		if isGraph(body) {
			return c.graph(body)
		}
	}
	return c.relation(body)
}

// relation checks a constraint that compares linear expressions.
func (c *checker) relation(body dsl.Expr) *Expr {
	chain, _ := unparen(body).(*dsl.Chain)
	if chain == nil || !isComparison(chain.Links[0].Op) {
		c.fail("bad-constraint", body, "a constraint must compare two expressions with `<=`, `>=` or `=`")
		return invalid(body)
	}
	x := node(chain, Condition, c.each(operands(chain), c.linear)...)
	for i, link := range chain.Links {
		switch {
		case link.Op == "<" || link.Op == ">":
			c.fail("bad-constraint", link.OpRange, "a constraint cannot be a strict inequality", "did you mean `"+link.Op+"=`?")
		case link.Op != "<=" && link.Op != ">=" && !IsEquality(link.Op):
			c.fail("bad-constraint", link.OpRange, "a constraint cannot use `"+link.Op+"`", "use `<=`, `>=` or `=`")
		case i > 1 || i == 1 && (link.Op != chain.Links[0].Op || IsEquality(link.Op)):
			c.fail("bad-constraint", link.OpRange, "a two-sided constraint is written `a <= b <= c` or `a >= b >= c`")
		case x.HasOWA && IsEquality(link.Op):
			c.fail("owa-placement", firstOWA(x), "`owa` cannot stand in an equality", "which outcome is the worst depends on the direction: use `<=` or `>=`")
		case x.HasOWA && i == 1:
			c.fail("owa-placement", firstOWA(x), "`owa` cannot stand in a two-sided constraint", "write each side as a constraint of its own")
		default:
			continue
		}
		break
	}
	return x
}

// firstOWA returns the first owa in x, or the first name that stands for one.
func firstOWA(x *Expr) *Expr {
	for _, arg := range x.Args {
		if arg != nil && arg.HasOWA {
			return firstOWA(arg)
		}
	}
	return x
}
