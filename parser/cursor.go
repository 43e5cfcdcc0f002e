package parser

import (
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/limits"
)

// cursor walks over the tokens of one statement. The last token is the
// semicolon or the end of the text, and the cursor never passes it.
//
// After the first fault the cursor stands on that last token, so the parsing
// functions run out without having to check for errors.
type cursor struct {
	source          *dsl.Source
	tokens          []token
	at              int
	depth, maxDepth int64
	inTerm          bool // directly within the term of sum, min, max or owa
	fault           *dsl.Diagnostic
	faultAt         int // the token on which the cursor stood at the fault
}

func (c *cursor) token(i int) token { return c.tokens[min(i, len(c.tokens)-1)] }

// text returns the token's text, with signs such as ≤ in ASCII.
func (c *cursor) text(i int) string {
	t := c.token(i)
	text := c.source.Text[t.start:t.end]
	if t.kind == symbol && text[0] >= utf8.RuneSelf {
		r, _ := utf8.DecodeRuneInString(text)
		return plainSymbol(r)
	}
	return text
}

func (c *cursor) peek() string { return c.text(c.at) }

func (c *cursor) atEnd() bool { return c.at == len(c.tokens)-1 }

func (c *cursor) advance() {
	if !c.atEnd() {
		c.at++
	}
}

func (c *cursor) accept(text string) bool {
	found := c.peek() == text
	if found {
		c.advance()
	}
	return found
}

func (c *cursor) expect(text string, notes ...string) {
	if !c.accept(text) {
		c.unexpected("`"+text+"`", notes...)
	}
}

// span covers the tokens from first to last.
func (c *cursor) span(first, last int) dsl.Range {
	return dsl.Range{Source: c.source, Start: int(c.token(first).start), End: int(c.token(max(first, last)).end)}
}

// since covers the tokens consumed from first on.
func (c *cursor) since(first int) dsl.Range { return c.span(first, c.at-1) }

func (c *cursor) fail(code string, at dsl.Range, message string, notes ...string) {
	if c.fault == nil {
		c.fault = &dsl.Diagnostic{Code: code, Range: at, Message: message, Notes: notes}
		c.faultAt = c.at
	}
	c.at = len(c.tokens) - 1
}

// descend counts a level of nesting, until the matching ascend.
func (c *cursor) descend() {
	if c.depth++; c.depth > c.maxDepth && c.fault == nil {
		message := limits.Nesting.Exceeded("this expression's nesting", c.maxDepth).Error()
		if c.maxDepth == nestingCeiling {
			message = fmt.Sprintf("this expression's nesting exceeds %d levels, which is the most that can be allowed", nestingCeiling)
		}
		c.fail("limit", c.span(c.at, c.at), message)
	}
}

func (c *cursor) ascend() { c.depth-- }

func isReserved(text string) bool {
	switch text {
	case "if", "then", "else", "and", "or", "not", "in", "where":
		return true
	}
	return false
}

func (c *cursor) isName(i int) bool { return c.token(i).kind == word && !isReserved(c.text(i)) }

func (c *cursor) name() *dsl.Ident {
	name := &dsl.Ident{Range: c.span(c.at, c.at), Name: norm.NFC.String(c.peek())}
	switch {
	case isReserved(name.Name):
		c.fail("syntax", name.Range, fmt.Sprintf("`%s` is a reserved word and cannot be a name", name.Name))
	case !c.isName(c.at):
		c.unexpected("a name")
	}
	c.advance()
	return name
}
