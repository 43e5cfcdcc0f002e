package render

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable escapes whatever could move a terminal's cursor, change its colours
// or reorder a line: \n, \x1b, \u202e and the like.
func Printable(text string) string {
	hidden := func(r rune) bool { return !unicode.IsGraphic(r) }
	if text = strings.ToValidUTF8(text, "\ufffd"); !strings.ContainsFunc(text, hidden) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		if hidden(r) {
			escaped.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// markdown escapes text for a paragraph, a list item or a table cell of
// GitHub's Markdown.
func markdown(text string) string {
	text = strings.TrimLeft(Printable(text), " ")
	digits := len(text) - len(strings.TrimLeft(text, "0123456789"))
	var escaped strings.Builder
	for i, r := range text {
		beforeSpace := i+1 == len(text) || text[i+1] == ' '
		switch {
		case strings.ContainsRune("\\`*_[]<>|&~#$@", r),
			i == 0 && strings.ContainsRune("-+=", r), // a list, a rule or a heading
			i == digits && beforeSpace && (r == '.' || r == ')'),
			r == ':' && !beforeSpace, // a link or an emoji
			r == '.' && i >= 3 && strings.EqualFold(text[i-3:i], "www"):
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(r)
	}
	return escaped.String()
}

// latex escapes text for LaTeX's text mode.
func latex(text string) string {
	var escaped strings.Builder
	previous := ' '
	for _, r := range Printable(text) {
		switch at := strings.IndexRune("\\^~<>|`", r); {
		case at >= 0:
			names := [...]string{"backslash", "asciicircum", "asciitilde", "less", "greater", "bar", "asciigrave"}
			escaped.WriteString(`\text` + names[at] + "{}")
		case r == '"':
			escaped.WriteString(`\texttt{"}`)
		case strings.ContainsRune("{}$&#_%", r):
			escaped.WriteString(`\` + string(r))
		case r == previous && strings.ContainsRune("-',", r): // a pair would print as one sign
			escaped.WriteString("{}" + string(r))
		default:
			escaped.WriteRune(r)
		}
		previous = r
	}
	return escaped.String()
}
