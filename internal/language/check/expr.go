package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/dsl"
)

func invalid(syntax dsl.Expr) *Expr { return &Expr{Syntax: syntax} }

// node returns an expression of the given kind, or an invalid one if an operand is.
func node(syntax dsl.Expr, kind Kind, args ...*Expr) *Expr {
	x := &Expr{Syntax: syntax, Kind: kind, Args: args}
	for _, arg := range args {
		if arg == nil {
			continue
		}
		x.Uses |= arg.Uses
		x.HasOWA = x.HasOWA || arg.HasOWA
		if arg.Kind == Invalid {
			x.Kind = Invalid
		}
	}
	return x
}

// arithmetic is node for a result that holds variables if an operand does.
func arithmetic(syntax dsl.Expr, args ...*Expr) *Expr {
	if slices.ContainsFunc(args, func(arg *Expr) bool { return arg.Kind == Linear }) {
		return node(syntax, Linear, args...)
	}
	return node(syntax, Number, args...)
}

func unparen(syntax dsl.Expr) dsl.Expr {
	for {
		paren, ok := syntax.(*dsl.Paren)
		if !ok {
			return syntax
		}
		syntax = paren.X
	}
}

func (c *checker) each(items []dsl.Expr, check func(dsl.Expr) *Expr) []*Expr {
	checked := make([]*Expr, len(items))
	for i, item := range items {
		checked[i] = check(item)
	}
	return checked
}

func (c *checker) expr(syntax dsl.Expr) *Expr {
	switch syntax := unparen(syntax).(type) {
	case *dsl.Number:
		return node(syntax, Number)
	case *dsl.Text:
		return node(syntax, Text)
	case *dsl.Ident:
		if c.isInfinity(syntax) {
			return node(&dsl.Number{Range: syntax.Range, Literal: syntax.Name, Value: math.Inf(1)}, Number)
		}
		return c.reference(syntax, syntax, nil)
	case *dsl.Index:
		return c.reference(syntax, syntax.Name, syntax.Args)
	case *dsl.Call:
		return c.call(syntax)
	case *dsl.Unary:
		if syntax.Op == "not" {
			return node(syntax, Condition, c.condition(syntax.X))
		}
		return arithmetic(syntax, c.linear(syntax.X))
	case *dsl.Chain:
		return c.chain(syntax)
	case *dsl.If:
		return c.conditional(syntax)
	case *dsl.Iterated:
		return c.iterated(syntax)
	case *dsl.OWA:
		return c.owa(syntax)
	case *dsl.Tuple:
		x := node(syntax, Tuple, c.each(syntax.Items, c.member)...)
		x.Arity = int32(width(x.Args...))
		return x
	case *dsl.Interval:
		x := node(syntax, Set, c.number(syntax.First), c.number(syntax.Last), c.optionalNumber(syntax.Step))
		x.Arity = 1
		return x
	case *dsl.SetLiteral:
		return c.setLiteral(syntax)
	case *dsl.SetBuilder:
		x := c.closeOver(node(syntax, Set), c.open(syntax.Domain))
		if x.Arity = int32(x.Domain.Arity); x.Arity == unknownArity {
			return invalid(syntax)
		}
		return x
	default:
		return node(syntax, List)
	}
}

// isInfinity reports whether a name is the built-in one, as it is unless the model has its own.
func (c *checker) isInfinity(name *dsl.Ident) bool {
	return name.Name == "infinity" && !c.ownsInfinity && c.lookup(name.Name) == nil
}

func (c *checker) optionalNumber(syntax dsl.Expr) *Expr {
	if syntax == nil {
		return nil
	}
	return c.number(syntax)
}

// reference checks a name with the given index, which may be empty.
func (c *checker) reference(syntax dsl.Expr, name *dsl.Ident, index []dsl.Expr) *Expr {
	symbol := c.resolve(name)
	args := c.each(index, c.member)
	if symbol == nil || symbol.Kind == Invalid || symbol.Arity == unknownArity {
		return invalid(syntax)
	}
	x := node(syntax, symbol.Kind, args...)
	x.Symbol = symbol
	wanted := symbol.Arity
	switch symbol.Role {
	case SetName:
		x.Arity, wanted = int32(symbol.Arity), symbol.Domain.Arity
	case IndexName:
		x.Uses = 1 << min(symbol.ID, 63)
	case LetName:
		x.HasOWA = symbol.value.HasOWA
	}
	if given := width(args...); given != wanted && given != unknownArity {
		c.fail("index-count", syntax, fmt.Sprintf("`%s` takes %s, not %d", name.Name, Count(wanted, "index", "indices"), given),
			c.seeAlso("it is declared at", symbol.Range))
		return invalid(syntax)
	}
	return x
}

func (c *checker) setLiteral(syntax *dsl.SetLiteral) *Expr {
	x := node(syntax, Set, c.each(syntax.Items, c.member)...)
	if x.Kind == Invalid || len(x.Args) == 0 {
		return x
	}
	x.Arity = int32(width(x.Args[0]))
	for _, item := range x.Args {
		if !c.sameArity(item, width(item), int(x.Arity)) {
			return invalid(syntax)
		}
	}
	return x
}

// sameArity reports a fault unless members of the two arities can be compared.
func (c *checker) sameArity(at dsl.Node, given, wanted int) bool {
	if given > 0 && wanted > 0 && given != wanted {
		c.fail("index-count", at, fmt.Sprintf("expected %s, found %d", Count(wanted, "component", "components"), given))
		return false
	}
	return true
}

func (c *checker) conditional(syntax *dsl.If) *Expr {
	condition, yes, no := c.condition(syntax.Condition), c.expr(syntax.Then), c.expr(syntax.Else)
	kind := yes.Kind
	switch {
	case yes.Kind == Invalid || no.Kind == Invalid:
	case yes.Kind == Linear || no.Kind == Linear:
		kind, yes, no = Linear, c.asLinear(yes), c.asLinear(no)
	case yes.Kind == no.Kind:
		if !c.sameArity(no, int(no.Arity), int(yes.Arity)) {
			kind = Invalid
		}
	case yes.Kind.isScalar() && no.Kind.isScalar():
		kind = Scalar
	default:
		no = c.mismatch(no, yes.Kind.String()+", as after `then`")
	}
	x := node(syntax, kind, condition, yes, no)
	x.Arity = max(yes.Arity, no.Arity)
	return x
}

func (c *checker) iterated(syntax *dsl.Iterated) *Expr {
	switch {
	case isGraph(syntax):
		c.fail("bad-constraint", syntax, "`"+syntax.Op+"` can only be a whole constraint")
		return invalid(syntax)
	case syntax.Op == "exists" || syntax.Op == "forall":
		return c.quantifier(syntax)
	}
	domain := c.open(syntax.Domain)
	term := c.linear(syntax.Term)
	if syntax.Op != "sum" {
		term = c.piecewise(term, syntax.Op)
	}
	return c.closeOver(arithmetic(syntax, term), domain)
}

func (c *checker) quantifier(syntax *dsl.Iterated) *Expr {
	outer := len(c.indices)
	domain := c.open(syntax.Domain)
	for _, index := range c.indices[outer:] {
		index.quantified = true
	}
	return c.closeOver(node(syntax, Condition, c.condition(syntax.Term)), domain)
}
