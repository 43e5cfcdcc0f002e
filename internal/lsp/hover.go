package lsp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/draft"
)

// maxQuoted caps the bytes of a declaration, and of its comment, in a hover.
const maxQuoted = 600

func (q query) hover() *hover {
	m, found := q.meaningAtCursor()
	var code, words string
	switch {
	case !found:
	case m.index != nil:
		code, words = shorten(q.quote(m.index.binding), maxQuoted), "An index."
		if set, named := m.index.binding.Set.(*dsl.Ident); named {
			if of, _ := q.meaningAt(set.Start); of.statement != nil && q.size(of.statement) != "" {
				words = "An index over " + q.size(of.statement)
			}
		}
	case m.statement != nil:
		code, words = q.commented(m.statement), q.size(m.statement)
	default:
		code, words = help(m.word.Name)
	}
	if code == "" {
		return nil
	}
	text := "```owa\n" + strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(code) + "\n```\n" + words
	return &hover{Contents: markup{Kind: "markdown", Value: strings.TrimSpace(text)}, Range: q.place(m.word)}
}

// commented returns a statement with the lines of comment right above it, and the comment beside it.
func (a *analysis) commented(s *draft.Statement) string {
	var above []string
	for i := a.tokensBefore(s.Start) - 1; i >= 0 && a.Tokens[i].Kind == draft.Comment; i-- {
		if a.linesAfter(i) != 1 || i > 0 && a.linesAfter(i-1) == 0 {
			break
		}
		above = append(above, a.spelling(a.Tokens[i]))
	}
	text := shorten(a.quote(s), maxQuoted)
	if slices.Reverse(above); above != nil {
		text = shorten(strings.Join(above, "\n"), maxQuoted) + "\n" + text
	}
	if next := a.tokensBefore(s.End); next < len(a.Tokens) && a.Tokens[next].Kind == draft.Comment && a.linesAfter(next-1) == 0 {
		text += " " + shorten(a.spelling(a.Tokens[next]), maxQuoted)
	}
	return text
}

// linesAfter counts the line ends between a token and the next.
func (a *analysis) linesAfter(token int) int {
	return strings.Count(a.Source.Text[a.Tokens[token].End:a.Tokens[token+1].Start], "\n")
}

// size words what a statement came to. It is "" until that statement's data has been loaded.
func (q query) size(s *draft.Statement) string {
	size, known := q.sizes.byStatement[q.quote(s)]
	if !known {
		return ""
	}
	noun := "value"
	switch isSet := s.Keyword == "set" || s.Keyword == "scenarios"; {
	case isSet && s.Domain == nil:
		noun = "member"
	case isSet:
		noun = "set"
	case s.Keyword == "var":
		noun = "variable"
	case s.Keyword == "let":
		noun = "expression"
	case s.Keyword == "subject":
		noun = "constraint"
	}
	text := check.Count(int(size.Count), noun, noun+"s")
	if size.Value != "" {
		text = "The value is `" + strings.ReplaceAll(size.Value, "`", "'") + "`"
	} else if len(size.Factors) > 1 {
		var factors []string
		for _, n := range size.Factors {
			factors = append(factors, strconv.Itoa(n))
		}
		text += " (" + strings.Join(factors, " × ") + ")"
	}
	if q.sizes.of != q.analysis {
		text += ", before the latest edits"
	}
	return text + "."
}
