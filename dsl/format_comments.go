package dsl

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// remark is a comment as the layout needs it.
type remark struct {
	text       string
	afterCode  bool // on its line
	afterEmpty bool // an empty line stands above it
}

// commentCursor follows the printer through the source, token by token, and
// gathers the comments that it passes. The tree has no place for punctuation,
// so only this tells on which side of a bracket or keyword a comment stands.
type commentCursor struct {
	source *Source
	text   string
	at     int // the start of the next token
	ahead  []Comment
	passed []remark
}

func newCommentCursor(f *File) commentCursor {
	c := commentCursor{source: f.Source, ahead: f.Comments}
	if f.Source != nil {
		c.text = f.Source.Text
	}
	return c
}

// moveTo goes to the first token at or after the start of a range.
func (c *commentCursor) moveTo(to Range) {
	if to.Source == c.source {
		c.advance(max(to.Start-c.at, 0))
	}
}

// pass steps over a token, if it is the next, and reports whether it was.
func (c *commentCursor) pass(token string) bool {
	rest := c.text[c.at:]
	switch r, size := utf8.DecodeRuneInString(rest); {
	case strings.HasPrefix(rest, token):
		c.advance(len(token))
	case size > 1 && !unicode.IsLetter(r) && strings.ContainsAny(token, "<>!-*"): // such as ≤
		c.advance(size)
	default:
		return false
	}
	return true
}

func (c *commentCursor) advance(bytes int) {
	c.at += bytes
	for {
		c.at = len(c.text) - len(strings.TrimLeftFunc(c.text[min(c.at, len(c.text)):], isSpace))
		if len(c.ahead) == 0 || c.ahead[0].Start > c.at {
			return
		}
		c.gather()
	}
}

func (c *commentCursor) gather() {
	comment := c.ahead[0]
	c.ahead = c.ahead[1:]
	lineEnds, first := c.spaceBefore(comment.Start)
	c.passed = append(c.passed, remark{
		text:       strings.TrimRightFunc(comment.Text, unicode.IsSpace),
		afterCode:  lineEnds == 0 && !first,
		afterEmpty: lineEnds > 1,
	})
	c.at = max(c.at, min(comment.End, len(c.text)))
}

// spaceBefore counts the line ends in the space before an offset, and reports
// whether nothing else precedes it.
func (c *commentCursor) spaceBefore(offset int) (lineEnds int, first bool) {
	before := c.text[:min(offset, len(c.text))]
	code := strings.TrimRightFunc(before, isSpace)
	return strings.Count(before[len(code):], "\n"), code == ""
}

func (c *commentCursor) followsEmptyLine() bool {
	lineEnds, _ := c.spaceBefore(c.at)
	return lineEnds > 1
}

// take hands over the comments passed since the last call.
func (c *commentCursor) take() []remark {
	passed := c.passed
	c.passed = nil
	return passed
}

// rest hands over all comments that are left.
func (c *commentCursor) rest() []remark {
	for len(c.ahead) > 0 {
		c.gather()
	}
	return c.take()
}

// isSpace includes the invisible characters that may stand between tokens.
func isSpace(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
