package parser

import (
	"context"
	"slices"
	"unicode/utf8"

	"github.com/owac/owac/internal/language/draft"
)

// A draft ends early after so many faulty statements, since wording a fault may
// take a pass over the text, or after missing semicolons have made it read so
// many tokens again.
const (
	maxBroken = 200
	maxReread = 1 << 20
)

// ParseDraft is [Parse] for the language server: it keeps what it can of a
// statement with a syntax error. Its result is of a type that only owac can use.
func ParseDraft(ctx context.Context, name string, text []byte, o Options) (*draft.Model, error) {
	c, err := newCursor(name, text, o)
	if err != nil {
		return nil, err
	}
	m := &draft.Model{Source: c.source, Tokens: draftTokens(c.source.Text)}
	grammar := newGrammar(c)
	for offset, broken, reread := 0, 0, 0; broken < maxBroken && reread < maxReread && ctx.Err() == nil; {
		m.Comments = c.load(offset, m.Comments)
		if !c.outlineFits() {
			return nil, shortage(name)
		}
		last := c.tokens[len(c.tokens)-1]
		offset = int(last.end)
		if c.atEnd() {
			if last.kind == endOfText {
				break
			}
		} else if syntax := c.parseStatement(grammar); syntax != nil {
			m.Statements = append(m.Statements, draft.Parsed(c.text(0), syntax))
		} else {
			// A fault beyond a missing semicolon is met again in its own statement.
			if n := len(m.Faults); n == 0 || n < maxErrors && m.Faults[n-1].Range != c.fault.Range {
				m.Faults = append(m.Faults, *c.fault)
			}
			loaded := len(c.tokens)
			offset = c.endAtNextStatement(offset)
			reread += loaded - len(c.tokens)
			for len(m.Comments) > 0 && m.Comments[len(m.Comments)-1].Start >= offset {
				m.Comments = m.Comments[:len(m.Comments)-1]
			}
			m.Statements = append(m.Statements, c.salvage())
			broken++
		}
	}
	return m, ctx.Err()
}

func draftTokens(text string) (tokens []draft.Token) {
	kinds := [invalid + 1]draft.Kind{word: draft.Word, number: draft.Number, quoted: draft.Text, comment: draft.Comment}
	for t := scan(text, 0); t.kind != endOfText; t = scan(text, int(t.end)) {
		kind := kinds[t.kind]
		if first, _ := utf8.DecodeRuneInString(text[t.start:]); closingQuotes(first) != "" {
			kind = draft.Text
		}
		tokens = push(tokens, draft.Token{Start: t.start, End: t.end, Kind: kind})
	}
	return tokens
}

// endAtNextStatement drops the tokens from the first line that opens like a
// statement, and returns where that starts, or else end. Unlike resume, it also
// looks before the fault: an unfinished line takes the next keyword for a name.
func (c *cursor) endAtNextStatement(end int) int {
	for i := range c.tokens {
		if c.opensStatement(i) {
			start := c.tokens[i].start
			c.tokens = append(c.tokens[:i], token{start, start, endOfText})
			return int(start)
		}
	}
	return end
}

// salvage reads the loaded statement again, going on after each fault.
func (c *cursor) salvage() *draft.Statement {
	last := len(c.tokens) - 1
	if c.tokens[last].kind == endOfText {
		last--
	}
	s := &draft.Statement{Range: c.span(0, last), Keyword: c.text(0)}
	c.at, c.fault = 0, nil
	c.advance()
	if s.Keyword == "subject" {
		c.accept("to")
	}
	// After a misspelt keyword, a name shows by what follows it.
	named := statementForm(s.Keyword) != "" || slices.Contains([]string{"=", "[", "from"}, c.text(c.at+1))
	if named && s.Keyword != "assert" && s.Keyword != "aggregate" && c.isName(c.at) {
		s.Name = c.name()
	}
	if c.peek() == "[" {
		s.Domain = c.domain("[", "]")
	}
	for faults := 0; faults < maxErrors; {
		if c.fault != nil {
			c.at, c.fault = c.faultAt, nil
			c.advance()
			faults++
		}
		switch text := c.peek(); {
		case c.atEnd():
			return s
		case text == "from" && s.Values == nil:
			s.From = int(c.token(c.at).start)
			return s
		case c.isName(c.at) || text == "if" || text == "(" || text == "[" || text == "{":
			s.Values = append(s.Values, c.expression(implication))
		default:
			c.advance()
		}
	}
	return s
}
