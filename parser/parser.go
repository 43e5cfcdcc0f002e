// Package parser turns the text of a .owa model into a syntax tree.
package parser

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/system/limits"
)

// Options caps the size of the input. Zero stands for the default.
type Options struct{ MaxBytes, MaxNesting int64 }

const (
	maxErrors = 20
	// These ceilings hold whatever the options say: tokens have 32-bit offsets,
	// and every later stage recurses over the tree.
	byteCeiling    = math.MaxInt32 / 4
	nestingCeiling = 50_000
)

// Parse reads a model in UTF-8, UTF-16 or Windows-1252. Name is what messages
// call it. Syntax errors come as dsl.Diagnostics, one for each faulty statement.
func Parse(name string, text []byte, o Options) (*dsl.File, error) {
	c, err := newCursor(name, text, o)
	if err != nil {
		return nil, err
	}
	file := &dsl.File{Source: c.source}
	grammar := newGrammar(c)
	var faults dsl.Diagnostics
	for offset := 0; len(faults) < maxErrors; {
		file.Comments = c.load(offset, file.Comments)
		if !c.outlineFits() {
			return nil, shortage(name)
		}
		last := c.tokens[len(c.tokens)-1]
		offset = int(last.end)
		if !c.atEnd() {
			if statement := c.parseStatement(grammar); statement != nil {
				file.Statements = append(file.Statements, statement)
			} else {
				offset = c.resume(offset)
				faults = append(faults, *c.fault)
			}
		} else if last.kind == endOfText {
			break
		}
	}
	if faults != nil {
		return nil, faults
	}
	return file, nil
}

// ParseExpr reads one expression, such as the value of a command-line flag.
func ParseExpr(name, text string, o Options) (dsl.Expr, error) {
	c, err := newCursor(name, []byte(text), o)
	if err != nil {
		return nil, err
	}
	c.load(0, nil)
	x := c.expression(implication)
	if c.token(c.at).kind != endOfText {
		c.unexpected("the end of the expression")
	}
	if c.fault != nil {
		return nil, dsl.Diagnostics{*c.fault}
	}
	return x, nil
}

func newCursor(name string, data []byte, o Options) (*cursor, error) {
	if allowed := min(limits.Source.Or(o.MaxBytes), byteCeiling); int64(len(data)) > allowed {
		return nil, dsl.Diagnostics{{Code: "limit", Message: limits.Source.Exceeded(name, allowed).Error()}}
	}
	text, err := textenc.Decode(data)
	if fault, ok := errors.AsType[*textenc.Error](err); ok {
		return nil, dsl.Diagnostics{{Code: "encoding", Message: fmt.Sprintf("%s:%d: %s", name, fault.Line, fault.Cause)}}
	} else if err != nil {
		return nil, err
	}
	if !fitsInMemory(text) {
		return nil, shortage(name)
	}
	return &cursor{
		source:   &dsl.Source{Name: name, Text: replaceBareReturns(text)},
		maxDepth: min(limits.Nesting.Or(o.MaxNesting), nestingCeiling),
	}, nil
}

// replaceBareReturns makes a line feed of each carriage return that ends a line by itself.
func replaceBareReturns(text string) string {
	if strings.Count(text, "\r") == strings.Count(text, "\r\n") {
		return text
	}
	return strings.NewReplacer("\r\n", "\r\n", "\r", "\n").Replace(text)
}

// load puts the cursor on the statement that starts at offset, and adds the
// comments before and within it to those given.
func (c *cursor) load(offset int, comments []dsl.Comment) []dsl.Comment {
	c.tokens, c.at, c.fault = c.tokens[:0], 0, nil
	for text := c.source.Text; ; {
		t := scan(text, offset)
		offset = int(t.end)
		if t.kind == comment {
			at := dsl.Range{Source: c.source, Start: int(t.start), End: offset}
			comments = append(comments, dsl.Comment{Range: at, Text: text[t.start:t.end]})
			continue
		}
		c.tokens = push(c.tokens, t)
		if t.kind == endOfText || text[t.start] == ';' {
			return comments
		}
	}
}

// parseStatement returns nil if it records a fault.
func (c *cursor) parseStatement(grammar *participle.Parser[statementRule]) dsl.Statement {
	if statementForm(c.peek()) == "" {
		c.unknownStatement()
		return nil
	}
	tokens, _ := lexer.Upgrade(&outline{cursor: c}) // the outline never fails
	rule, err := grammar.ParseFromLexer(tokens)
	c.at = len(c.tokens) - 1
	if located, ok := errors.AsType[participle.Error](err); ok {
		c.at = located.Position().Offset
	}
	if err != nil || c.token(c.at).kind == endOfText {
		c.misshapen(err == nil)
	}
	if c.fault != nil {
		return nil
	}
	return c.statement(rule)
}

// resume returns where to go on after a fault: at the next line that opens like
// a statement, in case the semicolon is missing, and otherwise at end.
func (c *cursor) resume(end int) int {
	for i := max(1, c.faultAt); i < len(c.tokens); i++ {
		if c.opensStatement(i) {
			return int(c.tokens[i].start)
		}
	}
	return end
}

func (c *cursor) opensStatement(i int) bool {
	if i == 0 || statementForm(c.text(i)) == "" || c.token(i+1).kind != word && c.text(i) != "assert" {
		return false
	}
	return strings.Contains(c.source.Text[c.token(i-1).end:c.token(i).start], "\n")
}

// push is append with a doubling capacity, which leaves far less garbage behind
// a list of millions.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}
