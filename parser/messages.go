package parser

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/owac/owac/internal/language/draft"
	"github.com/owac/owac/internal/language/suggest"
)

// statementForm shows how the statement that opens with keyword is written. It
// is empty for any other word.
func statementForm(keyword string) string {
	switch keyword {
	case "set", "scenarios":
		return "`" + keyword + " NAME = MEMBERS;` or `" + keyword + " NAME from \"FILE\";`"
	case "param":
		return "`param NAME[SETS] = VALUE;` or `param NAME[SETS] from \"FILE\";`"
	case "var":
		return "`var NAME[SETS] integer, >= LOWER, <= UPPER;`, where all but the name is optional"
	case "let":
		return "`let NAME[i in SET] = EXPRESSION;`"
	case "subject":
		return "`subject to NAME[i in SET]: LEFT <= RIGHT;`"
	case "weights":
		return "`weights NAME = cvar(0.95);`"
	case "minimize", "maximize":
		return "`" + keyword + " NAME: EXPRESSION;`"
	case "aggregate":
		return "`aggregate groups(5);`"
	case "assert":
		return "`assert[i in SET] CONDITION, \"MESSAGE\";`"
	}
	return ""
}

func (c *cursor) unknownStatement() {
	notes := suggest.Notes(c.peek(), draft.Keywords)
	if advice := c.foreignStatement(); advice != "" {
		notes = []string{advice}
	} else if notes == nil {
		notes = []string{"a statement starts with set, scenarios, param, var, let, subject to, weights, minimize, maximize, aggregate or assert"}
	}
	c.unexpected("a statement", notes...)
}

// misshapen reports that the token under the cursor does not fit the statement.
// Complete says that only the semicolon is missing.
func (c *cursor) misshapen(complete bool) {
	if complete || c.opensStatement(c.at) {
		c.fail("syntax", c.span(c.at-1, c.at-1), "expected `;` after "+c.describe(c.at-1))
		return
	}
	var words []string
	switch c.text(0) {
	case "var":
		words = draft.Attributes
	case "set", "scenarios", "param":
		words = draft.Clauses
	}
	notes := suggest.Notes(c.peek(), words)
	if notes == nil {
		notes = []string{"this statement is written " + statementForm(c.text(0))}
	}
	c.reject("unexpected "+c.describe(c.at), notes...)
}

func (c *cursor) unexpected(wanted string, notes ...string) {
	c.reject(fmt.Sprintf("expected %s, found %s", wanted, c.describe(c.at)), notes...)
}

// close consumes the bracket that matches the token opener.
func (c *cursor) close(opener int, bracket string) {
	if c.accept(bracket) || c.fault != nil {
		return
	}
	line, column := c.span(opener, opener).Position()
	c.unexpected("`"+bracket+"`", fmt.Sprintf("the `%s` at line %d, column %d is still open", c.text(opener), line, column))
}

// reject records a fault at the token under the cursor.
func (c *cursor) reject(message string, notes ...string) {
	if advice := c.foreignOperator(); advice != "" {
		notes = []string{advice}
	}
	switch at := c.span(c.at, c.at); c.token(c.at).kind {
	case invalid:
		code, message, notes := describeInvalid(c.peek())
		c.fail(code, at, message, notes...)
	case endOfText:
		c.fail("syntax", c.span(max(0, c.at-1), c.at-1), message, notes...)
	default:
		c.fail("syntax", at, message, notes...)
	}
}

func (c *cursor) describe(i int) string {
	switch c.token(i).kind {
	case endOfText:
		return "the end of the text"
	case quoted:
		return "text in quotes"
	}
	return "`" + suggest.Shorten(c.text(i)) + "`"
}

func describeInvalid(text string) (code, message string, notes []string) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case closingQuotes(r) != "":
		return "open-string", "this text has no closing quote on its line", nil
	case isDigit(text, 0) || r == '.' && isDigit(text, 1):
		return "bad-number", "`" + suggest.Shorten(text) + "` is not a number",
			[]string{"a product needs its `*`, as in `2 * x`; a label that is not a number needs quotes"}
	case size < len(text) || r < utf8.RuneSelf && unicode.IsPrint(r):
		message = "unexpected `" + text + "`"
	default:
		message = fmt.Sprintf("unexpected character %#U", r)
	}
	if spelling := usualSpelling(text); spelling != "" {
		notes = []string{"did you mean `" + spelling + "`?"}
	}
	if text == "=>" {
		notes = append(notes, "an implication is written `==>`")
	}
	return "bad-character", message, notes
}

// usualSpelling translates the signs of other languages and of typeset text.
func usualSpelling(text string) string {
	for _, entry := range [][2]string{
		{"!=", "<>"}, {"<=", "=<"}, {">=", "=>"}, {"=", ":="}, {"^", "**"}, {"#", "// /*"}, {"mod", "%"},
		{"and", "&& & ∧"}, {"or", "|| | ∨"}, {"not", "! ¬"}, {"-", "– — ‐ ‑"}, {"..", "…"}, {"/", "÷"},
		{"==>", "⇒ ⟹ →"}, {"exists", "∃"}, {"forall", "∀"},
		{"in", "∈"}, {"not in", "∉"}, {"sum", "∑"}, {"union", "∪"}, {"inter", "∩"}, {";", "； \u037e"}, {",", "，"},
	} {
		for foreign := range strings.FieldsSeq(entry[1]) {
			if foreign == text {
				return entry[0]
			}
		}
	}
	return ""
}
