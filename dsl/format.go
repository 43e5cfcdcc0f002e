package dsl

import (
	"slices"
	"strings"
)

// Format returns the model in its canonical layout, as UTF-8 with line feeds.
// The result means the same, holds the same comments in the same order, and is
// not changed by formatting it again.
func Format(f *File) []byte {
	p := printer{comments: newCommentCursor(f)}
	var out page
	for _, statement := range f.Statements {
		p.comments.moveTo(statement.Span())
		out.between(p.comments.take(), p.comments.followsEmptyLine())
		p.makeRoom(statement)
		p.statement(statement)
		out.layOut(p.items)
	}
	out.between(p.comments.rest(), false)
	return out.bytes()
}

// printer turns a statement into layout items, and notes between which two
// tokens each comment stands.
type printer struct {
	items    []item
	comments commentCursor
	counting bool // only the last item is kept
	count    int  // of the items added so far
}

// makeRoom empties the items. For a very long statement it counts them first,
// since a list that grows leaves several times its size behind.
func (p *printer) makeRoom(statement Statement) {
	const long = 1 << 14 // bytes
	p.items = p.items[:0]
	if at := statement.Span(); at.End-at.Start > long {
		trial := printer{comments: p.comments, counting: true}
		trial.statement(statement)
		p.items = slices.Grow(p.items, trial.count)
	}
}

func (p *printer) add(it item) {
	if p.count++; p.counting {
		p.items = p.items[:0]
	}
	p.items = append(p.items, it)
}

// token adds the source's next token, in its canonical spelling.
func (p *printer) token(text string) {
	// These hug what they follow, so comments before them move behind them.
	if text != "," && text != ";" && text != ":" {
		p.breakForComments()
	}
	p.add(item{kind: textItem, text: text})
	p.comments.pass(text)
}

// leaf adds a name or literal, whose length in the source is known.
func (p *printer) leaf(at Range, text string) {
	p.comments.moveTo(at)
	p.breakForComments()
	p.add(item{kind: textItem, text: text})
	p.comments.moveTo(Range{Source: at.Source, Start: at.End})
}

// words adds tokens with spaces between and after them.
func (p *printer) words(words string) {
	for word := range strings.FieldsSeq(words) {
		p.token(word)
		p.space()
	}
}

func (p *printer) space() {
	if !p.breakForComments() {
		p.add(item{kind: textItem, text: " "})
	}
}

// gap adds a place where the line may be broken, and otherwise holds filler.
func (p *printer) gap(filler string) {
	p.add(item{kind: gapItem, text: filler, comments: p.comments.take()})
}

func (p *printer) breakForComments() bool {
	comments := p.comments.take()
	if comments != nil {
		p.add(item{kind: gapItem, comments: comments, unplanned: true})
	}
	return comments != nil
}

// group adds what body adds as one unit: on one line if it fits, and otherwise
// with its own gaps broken and the new lines indented by so many steps.
func (p *printer) group(style breaking, steps int8, body func()) {
	p.breakForComments()
	p.add(item{kind: openItem, style: style, steps: steps})
	body()
	p.add(item{kind: closeItem})
}

func (p *printer) statement(statement Statement) {
	p.group(everyGap, 1, func() {
		switch s := statement.(type) {
		case *Set:
			p.declare(choose(s.Scenarios, "scenarios", "set"), s.Name, s.Domain)
			p.definition(s.Value, s.From)
		case *Param:
			p.declare("param", s.Name, s.Domain)
			p.definition(s.Value, s.From)
		case *Var:
			p.declare("var", s.Name, s.Domain)
			p.attributes(s.Attributes)
			if s.From != nil {
				p.definition(nil, s.From)
			}
		case *Let:
			p.declare("let", s.Name, s.Domain)
			p.definition(s.Value, nil)
		case *Weights:
			p.declare("weights", s.Name, nil)
			p.definition(s.Value, nil)
		case *Constraint:
			p.declare("subject to", s.Name, s.Domain)
			p.token(":")
			p.body(s.Body)
		case *Objective:
			p.declare(choose(s.Maximize, "maximize", "minimize"), s.Name, nil)
			p.token(":")
			p.body(s.Value)
		case *Aggregate:
			p.words("aggregate")
			p.expr(s.Method)
		case *Assert:
			p.assertion(s)
		}
		p.token(";")
	})
	for p.comments.pass(";") { // empty statements
	}
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func (p *printer) declare(keyword string, name *Ident, domain *Domain) {
	p.words(keyword)
	p.expr(name)
	if domain != nil {
		p.domain("[", domain, "]")
	}
}

func (p *printer) definition(value Expr, from *From) {
	if from == nil {
		p.space()
		p.token("=")
		p.body(value)
		return
	}
	p.gap(" ")
	p.group(asNeeded, 0, func() {
		p.words("from")
		p.expr(from.File)
		for _, clause := range from.Clauses {
			p.gap(" ")
			p.clause(clause)
		}
	})
}

func (p *printer) clause(clause *Clause) {
	p.token(clause.Word)
	switch clause.Word {
	case "columns", "sparse":
	case "default":
		p.space()
		p.expr(clause.Args[0])
	default:
		p.arguments("(", clause.Args, ")")
	}
}

// body adds what follows the "=" or ":" of a statement. If it is too long, it
// starts on a line of its own, unless it opens with a bracket that can end the first.
func (p *printer) body(x Expr) {
	switch x.(type) {
	case *List, *SetLiteral, *SetBuilder:
		p.space()
	default:
		p.gap(" ")
	}
	p.aligned(x)
}

func (p *printer) attributes(attributes []*Attribute) {
	p.comments.pass(",")
	if len(attributes) == 0 {
		return
	}
	p.gap(" ")
	p.group(asNeeded, 0, func() {
		for i, attribute := range attributes {
			if i > 0 {
				p.token(",")
				p.gap(" ")
			}
			p.token(attribute.Word)
			if attribute.Value != nil {
				p.space()
				p.expr(attribute.Value)
			}
		}
	})
}

func (p *printer) assertion(s *Assert) {
	p.token("assert")
	steps := int8(1)
	if s.Domain == nil {
		p.space()
	} else {
		p.domain("[", s.Domain, "]")
		p.gap(" ")
		steps = 0
	}
	p.group(asNeeded, steps, func() {
		p.expr(s.Condition)
		if s.Message != nil {
			p.token(",")
			p.gap(" ")
			p.expr(s.Message)
		}
	})
}

func allAre(xs []Expr, is func(Expr) bool) bool {
	return !slices.ContainsFunc(xs, func(x Expr) bool { return !is(x) })
}
