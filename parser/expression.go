package parser

import (
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/dsl"
)

// level is how tightly an operator binds.
type level int

const (
	noOperator level = iota
	implication
	disjunction
	conjunction
	negation
	comparison
	union
	intersection
	interval
	addition
	multiplication
	sign
	power
)

// infix returns the operator under the cursor.
func (c *cursor) infix() (string, level) {
	switch op := c.peek(); op {
	case "==>":
		return op, implication
	case "or":
		return op, disjunction
	case "and":
		return op, conjunction
	case "==", "=", "!=", "<", "<=", ">", ">=", "in":
		return op, comparison
	case "not":
		if c.text(c.at+1) == "in" {
			return "not in", comparison
		}
	case "union", "diff":
		return op, union
	case "inter":
		return op, intersection
	case "..":
		return op, interval
	case "+", "-":
		return op, addition
	case "*", "/", "mod":
		return op, multiplication
	case "^":
		return op, power
	}
	return "", noOperator
}

// expression = operand { infix operand }, over the operators from loosest up.
func (c *cursor) expression(loosest level) dsl.Expr {
	start := c.at
	x := c.operand(loosest)
	for tightest := power; ; {
		_, next := c.infix()
		if next < loosest || next > tightest {
			return x
		}
		if next == interval {
			x = c.interval(start, x)
		} else {
			x = c.chain(start, x, next)
		}
		tightest = next - 1
	}
}

func (c *cursor) chain(start int, first dsl.Expr, of level) dsl.Expr {
	chain := &dsl.Chain{First: first}
	for op, next := c.infix(); next == of; op, next = c.infix() {
		opStart := c.at
		c.accept("not")
		c.advance()
		link := dsl.Link{Op: op, OpRange: c.since(opStart)}
		if of == power {
			link.X = c.nested(sign)
		} else {
			link.X = c.expression(of + 1)
		}
		chain.Links = push(chain.Links, link)
	}
	chain.Range = c.since(start)
	return chain
}

// interval = first ".." expression [ "by" expression ]
func (c *cursor) interval(start int, first dsl.Expr) dsl.Expr {
	c.advance()
	x := &dsl.Interval{First: first, Last: c.expression(addition)}
	if c.accept("by") {
		x.Step = c.expression(addition)
	}
	x.Range = c.since(start)
	return x
}

func (c *cursor) nested(loosest level) dsl.Expr {
	c.descend()
	defer c.ascend()
	return c.expression(loosest)
}

// within parses a nested expression that is, or is not, the term of an operator.
func (c *cursor) within(term bool, loosest level) dsl.Expr {
	outer := c.inTerm
	c.inTerm = term
	x := c.nested(loosest)
	c.inTerm = outer
	return x
}

func (c *cursor) enclosed() dsl.Expr { return c.within(false, implication) }

func (c *cursor) operand(loosest level) dsl.Expr {
	start, text := c.at, c.peek()
	switch {
	case c.token(start).kind == number:
		return c.number()
	case c.token(start).kind == quoted:
		return c.quoted()
	case text == "-" || text == "+":
		return c.unary(sign)
	case text == "not" && loosest <= negation:
		return c.unary(negation)
	case text == "if":
		return c.conditional()
	case text == "(":
		items := c.items("(", ")", 1)
		if len(items) == 1 {
			return &dsl.Paren{Range: c.since(start), X: items[0]}
		}
		return &dsl.Tuple{Range: c.since(start), Items: items}
	case text == "[":
		items := c.items("[", "]", 0)
		return &dsl.List{Range: c.since(start), Items: items}
	case text == "{" && c.startsBinding(start+1):
		domain := c.domain("{", "}")
		return &dsl.SetBuilder{Range: domain.Range, Domain: domain}
	case text == "{":
		items := c.items("{", "}", 0)
		return &dsl.SetLiteral{Range: c.since(start), Items: items}
	case c.isName(start):
		return c.named()
	}
	c.unexpected("a value")
	return &dsl.Number{}
}

func (c *cursor) number() dsl.Expr {
	x := &dsl.Number{Range: c.span(c.at, c.at), Literal: c.peek()}
	var err error
	if x.Value, err = strconv.ParseFloat(x.Literal, 64); err != nil {
		c.fail("bad-number", x.Range, "this number is too large")
	}
	c.advance()
	return x
}

func (c *cursor) quoted() *dsl.Text {
	if c.token(c.at).kind != quoted {
		c.unexpected("text in quotes")
		return &dsl.Text{}
	}
	x := &dsl.Text{Range: c.span(c.at, c.at), Literal: c.peek(), Value: norm.NFC.String(unquote(c.peek()))}
	c.advance()
	return x
}

func (c *cursor) unary(of level) dsl.Expr {
	start := c.at
	c.advance()
	x := c.nested(of)
	return &dsl.Unary{Range: c.since(start), Op: c.text(start), X: x}
}

// conditional = "if" expression "then" expression "else" expression
func (c *cursor) conditional() dsl.Expr {
	start := c.at
	c.advance()
	x := &dsl.If{Condition: c.enclosed()}
	c.expect("then")
	x.Then = c.enclosed()
	c.expect("else", "every `if` needs an `else`, such as `else 0`")
	if c.inTerm {
		x.Else = c.nested(multiplication)
	} else {
		x.Else = c.nested(union)
	}
	x.Range = c.since(start)
	return x
}

// named = name | name "[" items "]" | name "(" items ")" | iterated | owa
func (c *cursor) named() dsl.Expr {
	start := c.at
	name := c.name()
	switch op, bracket := name.Name, c.peek(); {
	case op == "owa" && bracket == "[":
		return c.owa(start)
	case (op == "owa" || op == "sum") && bracket == "{", op == "owa" && bracket == "(":
		c.fail("syntax", c.span(c.at, c.at), "unexpected `"+bracket+"` after `"+op+"`",
			"the forms are `sum(i in I) term` and `owa[weights](s in S) term`")
	case bracket == "(" && (op == "sum" || takesDomain(op) && c.startsBinding(c.at+1)):
		return c.iterated(start, op, nil)
	case bracket == "(":
		args := c.items("(", ")", 0)
		return &dsl.Call{Range: c.since(start), Name: name, Args: args}
	case bracket == "[":
		args := c.items("[", "]", 1)
		if isGraph(op) && c.peek() == "(" && c.startsBinding(c.at+1) {
			return c.iterated(start, op, args)
		}
		return &dsl.Index{Range: c.since(start), Name: name, Args: args}
	}
	return name
}

func isGraph(op string) bool { return op == "tree" || op == "tour" || op == "path" }

func isQuantifier(op string) bool { return op == "exists" || op == "forall" }

// takesDomain reports whether a word is an operator if index names follow it.
// Anywhere else it is a name like any other.
func takesDomain(op string) bool {
	return op == "min" || op == "max" || isGraph(op) || isQuantifier(op)
}

// iterated = name [ "[" items "]" ] "(" domain ")" term, from the domain on.
func (c *cursor) iterated(start int, op string, ends []dsl.Expr) dsl.Expr {
	x := &dsl.Iterated{Op: op, Ends: ends, Domain: c.domain("(", ")")}
	if isQuantifier(op) {
		x.Term = c.within(false, negation)
	} else {
		x.Term = c.within(true, multiplication)
	}
	x.Range = c.since(start)
	return x
}

// owa = "owa" "[" expression [ "," expression ] "]" "(" domain ")" term
func (c *cursor) owa(start int) dsl.Expr {
	opener := c.at
	c.advance()
	x := &dsl.OWA{Weights: c.enclosed()}
	if c.accept(",") {
		x.Probabilities = c.enclosed()
	}
	if c.peek() == "," {
		c.unexpected("`]`", "a list of weights has brackets of its own: `owa[[0.5, 0.3, 0.2]]`")
	}
	c.close(opener, "]")
	x.Domain = c.domain("(", ")")
	x.Term = c.within(true, multiplication)
	x.Range = c.since(start)
	return x
}

// items = open expression { "," expression } close. Where there need be no
// item at all, a comma may also follow the last one.
func (c *cursor) items(open, close string, atLeast int) []dsl.Expr {
	opener := c.at
	c.expect(open)
	var items []dsl.Expr
	for atLeast > 0 || c.peek() != close {
		items = push(items, c.enclosed())
		if !c.accept(",") {
			break
		}
	}
	c.close(opener, close)
	return items
}

// domain = open binding { "," binding } close
func (c *cursor) domain(open, close string) *dsl.Domain {
	opener := c.at
	c.expect(open)
	domain := &dsl.Domain{}
	// Each binding is a loop within the loops before it.
	outer := c.depth
	for more := true; more; more = c.accept(",") {
		domain.Bindings = append(domain.Bindings, c.binding())
		c.descend()
	}
	c.depth = outer
	c.close(opener, close)
	domain.Range = c.since(opener)
	return domain
}

// binding = [ ( name | "(" name { "," name } ")" ) "in" ] expression [ "where" expression ]
func (c *cursor) binding() *dsl.Binding {
	start := c.at
	binding := &dsl.Binding{}
	if c.startsBinding(start) {
		c.accept("(")
		for more := true; more; more = c.accept(",") {
			binding.Names = append(binding.Names, c.name())
		}
		c.accept(")")
		c.expect("in")
	}
	binding.Set = c.within(false, union)
	if c.peek() == ":" {
		c.unexpected("`where`", "a filter is written `i in I where condition`")
	}
	if c.accept("where") {
		binding.Where = c.enclosed()
	}
	binding.Range = c.since(start)
	return binding
}

// startsBinding reports whether index names and "in" stand at token i.
func (c *cursor) startsBinding(i int) bool {
	if c.text(i) != "(" {
		return c.isName(i) && c.text(i+1) == "in"
	}
	for i++; c.isName(i); i += 2 {
		if c.text(i+1) != "," {
			return c.text(i+1) == ")" && c.text(i+2) == "in"
		}
	}
	return false
}
