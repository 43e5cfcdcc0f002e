package check

import (
	"math"

	"github.com/owac/owac/dsl"
)

// IsEquality reports whether op is one of the two spellings of "equals".
func IsEquality(op string) bool { return op == "=" || op == "==" }

func isComparison(op string) bool {
	switch op {
	case "=", "==", "!=", "<", "<=", ">", ">=", "in", "not in":
		return true
	}
	return false
}

func operands(chain *dsl.Chain) []dsl.Expr {
	all := append(make([]dsl.Expr, 0, len(chain.Links)+1), chain.First)
	for _, link := range chain.Links {
		all = append(all, link.X)
	}
	return all
}

func (c *checker) chain(chain *dsl.Chain) *Expr {
	switch chain.Links[0].Op {
	case "==>":
		c.fail("bad-constraint", chain.Links[0].OpRange, "`==>` can only join the two parts of a constraint",
			"in a condition, `a ==> b` is written `not a or b`")
		return invalid(chain)
	case "and", "or":
		return node(chain, Condition, c.each(operands(chain), c.condition)...)
	case "union", "diff", "inter":
		return c.setOperation(chain)
	case "+", "-":
		return arithmetic(chain, c.each(operands(chain), c.linear)...)
	case "*", "/", "mod", "^":
		return c.product(chain)
	}
	return c.comparison(chain)
}

func (c *checker) setOperation(chain *dsl.Chain) *Expr {
	x := node(chain, Set, c.each(operands(chain), c.set)...)
	for _, set := range x.Args {
		if !c.sameArity(set, int(set.Arity), int(x.Arity)) {
			return invalid(chain)
		}
		x.Arity = max(x.Arity, set.Arity)
	}
	return x
}

func (c *checker) product(chain *dsl.Chain) *Expr {
	x := arithmetic(chain, c.each(operands(chain), c.linear)...)
	left := x.Args[0].Kind == Linear
	for i, link := range chain.Links {
		right := x.Args[i+1].Kind == Linear
		what, notes := "", []string(nil)
		switch {
		case link.Op == "*" && left && right:
			what = "a product of variables"
			notes = []string{"to switch a variable off with a binary, write an indicator constraint such as `open[j] = 0 ==> load[j] = 0`"}
		case link.Op == "/" && right:
			what = "a division by a variable"
		case (link.Op == "mod" || link.Op == "^") && (left || right):
			what = "`" + link.Op + "` of a variable"
		}
		if what != "" {
			c.fail("nonlinear", chain, what+" is not linear", notes...)
			return invalid(chain)
		}
		left = left || right
	}
	return x
}

func (c *checker) comparison(chain *dsl.Chain) *Expr {
	for _, link := range chain.Links {
		if link.Op != "in" && link.Op != "not in" {
			continue
		}
		if len(chain.Links) > 1 {
			c.fail("wrong-type", link.OpRange, "`"+link.Op+"` cannot be chained with other comparisons", "join them with `and`")
			return invalid(chain)
		}
		member, set := c.member(chain.First), c.set(link.X)
		c.sameArity(member, width(member), int(set.Arity))
		return node(chain, Condition, member, set)
	}
	x := node(chain, Condition, c.each(operands(chain), c.comparand)...)
	for i := 0; i < len(chain.Links) && x.Kind != Invalid; i++ {
		c.compare(x.Args[i], chain.Links[i], x.Args[i+1])
	}
	return x
}

func (c *checker) comparand(syntax dsl.Expr) *Expr {
	x := c.expr(syntax)
	if x.Kind != Tuple && !x.Kind.isScalar() {
		return c.mismatch(x, "a number or label to compare")
	}
	return x
}

func (c *checker) compare(left *Expr, link dsl.Link, right *Expr) {
	equality := IsEquality(link.Op) || link.Op == "!="
	if !equality && (left.Kind == Tuple || right.Kind == Tuple) {
		c.fail("wrong-type", link.OpRange, "tuples can be compared only with `==` and `!=`")
		return
	}
	c.sameArity(right, width(right), width(left))
	for _, pair := range [][2]*Expr{{left, right}, {right, left}} {
		x, other := pair[0], pair[1]
		literal, _ := other.Syntax.(*dsl.Number)
		switch {
		case other.Kind == Number && !equality, literal != nil && (literal.Value != math.Trunc(literal.Value) || math.IsInf(literal.Value, 0)):
			markUse(x, Number)
		case other.Kind == Text, equality && other.Symbol != nil && other.Symbol.Role == IndexName:
			markUse(x, Text)
		}
	}
}
