package dsl

import (
	"strconv"
	"strings"
)

// aligned adds an expression that starts its line when it is too long, so that
// its further lines need no indenting.
func (p *printer) aligned(x Expr) {
	switch x := x.(type) {
	case *Chain:
		p.chain(x, 0)
	case *If:
		p.conditional(x, 0)
	default:
		p.expr(x)
	}
}

func (p *printer) expr(x Expr) {
	switch x := x.(type) {
	case *Ident:
		p.leaf(x.Range, x.Name)
	case *Number:
		p.leaf(x.Range, numberLiteral(x))
	case *Text:
		p.leaf(x.Range, textLiteral(x))
	case *Paren:
		p.block("(", ")", everyGap, func() { p.aligned(x.X) })
	case *Tuple:
		p.arguments("(", x.Items, ")")
	case *List:
		p.collection("[", x.Items, "]")
	case *SetLiteral:
		p.collection("{", x.Items, "}")
	case *SetBuilder:
		p.block("{", "}", asNeeded, func() { p.bindings(x.Domain) })
	case *Interval:
		p.interval(x)
	case *Index:
		p.expr(x.Name)
		p.arguments("[", x.Args, "]")
	case *Call:
		p.expr(x.Name)
		p.arguments("(", x.Args, ")")
	case *Unary:
		p.token(x.Op)
		if _, repeated := x.X.(*Unary); repeated || x.Op == "not" {
			p.space()
		}
		p.expr(x.X)
	case *Chain:
		p.chain(x, 1)
	case *If:
		p.conditional(x, 1)
	case *Iterated:
		p.iterated(x.Op, x.Ends, x.Domain, x.Term)
	case *OWA:
		weighting := []Expr{x.Weights}
		if x.Probabilities != nil {
			weighting = append(weighting, x.Probabilities)
		}
		p.iterated("owa", weighting, x.Domain, x.Term)
	}
}

// numberLiteral leaves no point at either end, where it could run into a "..".
func numberLiteral(x *Number) string {
	switch {
	case x.Literal == "":
		return strconv.FormatFloat(x.Value, 'g', -1, 64)
	case x.Literal[0] == '.':
		return "0" + x.Literal
	}
	return strings.TrimSuffix(x.Literal, ".")
}

// textLiteral puts text in straight double quotes. A backslash is doubled only
// where it would be read as an escape.
func textLiteral(x *Text) string {
	if strings.HasPrefix(x.Literal, `"`) {
		return x.Literal
	}
	literal := []byte{'"'}
	for i, c := range []byte(x.Value) {
		if c == '"' || c == '\\' && (i+1 == len(x.Value) || strings.IndexByte(`\"'`, x.Value[i+1]) >= 0) {
			literal = append(literal, '\\')
		}
		literal = append(literal, c)
	}
	return string(literal) + `"`
}

func (p *printer) interval(x *Interval) {
	p.expr(x.First)
	p.token("..")
	p.expr(x.Last)
	if x.Step != nil {
		p.space()
		p.words("by")
		p.expr(x.Step)
	}
}

// chain breaks before operators. Small operands fill the lines, while sums and
// the sides of a comparison get a line each.
func (p *printer) chain(x *Chain, steps int8) {
	op := x.Links[0].Op
	if op == "^" {
		p.expr(x.First)
		p.token(op)
		p.expr(x.Links[0].X)
		return
	}
	style := asNeeded
	switch op {
	case "<", "<=", "=", "==", "!=", ">=", ">", "==>":
		style = everyGap
	case "+", "-":
		if isLarge(x) {
			style = everyGap
		}
	}
	p.group(style, steps, func() {
		p.expr(x.First)
		for _, link := range x.Links {
			p.gap(" ")
			p.words(link.Op)
			p.expr(link.X)
		}
	})
}

// isLarge reports whether x is, or joins, an operator with a domain or a condition.
func isLarge(x Expr) bool {
	switch x := x.(type) {
	case *Iterated, *OWA, *If:
		return true
	case *Paren:
		return isLarge(x.X)
	case *Unary:
		return isLarge(x.X)
	case *Chain:
		for _, link := range x.Links {
			if isLarge(link.X) {
				return true
			}
		}
		return isLarge(x.First)
	}
	return false
}

// isAtom reports whether x is a name, a literal, or a few of them that are read as one.
func isAtom(x Expr) bool {
	switch x := x.(type) {
	case *Ident, *Number, *Text:
		return true
	case *Unary:
		return isAtom(x.X)
	case *Tuple:
		return areFewAtoms(x.Items)
	}
	return false
}

func areFewAtoms(xs []Expr) bool { return len(xs) <= 4 && allAre(xs, isAtom) }

// conditional gives each branch of an "else if" ladder a line.
func (p *printer) conditional(x *If, steps int8) {
	p.group(everyGap, steps, func() {
		var last Expr
		for more := true; more; x, more = last.(*If) {
			p.group(everyGap, 1, func() {
				p.words("if")
				p.expr(x.Condition)
				p.space()
				p.token("then")
				p.gap(" ")
				p.aligned(x.Then)
			})
			p.gap(" ")
			p.words("else")
			last = x.Else
		}
		p.expr(last)
	})
}

func (p *printer) iterated(op string, bracketed []Expr, domain *Domain, term Expr) {
	p.group(everyGap, 1, func() {
		p.token(op)
		if bracketed != nil {
			p.arguments("[", bracketed, "]")
		}
		p.domain("(", domain, ")")
		p.gap(" ")
		p.aligned(term)
	})
}

func (p *printer) domain(open string, domain *Domain, close string) {
	p.token(open)
	p.group(asNeeded, 2, func() { p.bindings(domain) })
	p.token(close)
}

func (p *printer) bindings(domain *Domain) {
	for i, binding := range domain.Bindings {
		if i > 0 {
			p.token(",")
			p.gap(" ")
		}
		p.indexNames(binding.Names)
		p.expr(binding.Set)
		if binding.Where != nil {
			p.gap(" ")
			p.words("where")
			p.expr(binding.Where)
		}
	}
}

func (p *printer) indexNames(names []*Ident) {
	switch len(names) {
	case 0:
		return
	case 1:
		p.comments.pass("(")
		p.expr(names[0])
		p.comments.pass(")")
	default:
		tuple := make([]Expr, len(names))
		for i, name := range names {
			tuple[i] = name
		}
		p.arguments("(", tuple, ")")
	}
	p.space()
	p.words("in")
}

// arguments adds a list that keeps its brackets beside its items.
func (p *printer) arguments(open string, xs []Expr, close string) {
	p.token(open)
	if areFewAtoms(xs) {
		p.separated(xs, p.space)
	} else {
		p.group(asNeeded, 1, func() { p.separated(xs, func() { p.gap(" ") }) })
	}
	p.token(close)
}

// collection adds a list or set. If it is too long, its values fill the lines
// between the brackets, and the rows of a matrix get a line each.
func (p *printer) collection(open string, xs []Expr, close string) {
	p.block(open, close, choose(len(xs) > 0 && allAre(xs, isAtom), asNeeded, everyGap), func() {
		p.separated(xs, func() { p.gap(" ") })
	})
}

// block adds brackets that get lines of their own when the inside is too long.
func (p *printer) block(open, close string, style breaking, inside func()) {
	p.group(everyGap, 1, func() {
		p.token(open)
		p.gap("")
		before := p.count
		if style == everyGap {
			inside()
		} else {
			p.group(style, 0, inside)
		}
		if p.count > before {
			p.gap("")
		}
		p.items[len(p.items)-1].outdented = true
		p.token(close)
	})
}

func (p *printer) separated(xs []Expr, separate func()) {
	for i, x := range xs {
		if i > 0 {
			p.token(",")
			separate()
		}
		p.expr(x)
	}
	p.comments.pass(",") // one after the last item is dropped
}
