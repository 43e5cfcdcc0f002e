package render

import (
	"strconv"
	"strings"
	"text/template"
	"unicode"
)

// Printable escapes whatever could move a terminal's cursor, change its colours
// or reorder a line: \n, \x1b, \u202e and the like.
func Printable(text string) string { return reveal(text, Hidden) }

// PrintableLines is Printable for a document, which keeps its line ends and tabs.
func PrintableLines(text string) string {
	return reveal(text, func(r rune) bool { return r != '\n' && r != '\r' && r != '\t' && Hidden(r) })
}

// Hidden reports whether r is a control, or a character that is drawn as nothing.
func Hidden(r rune) bool {
	return !unicode.IsGraphic(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Other_Default_Ignorable_Code_Point, r)
}

func html(values ...any) string { return PrintableLines(template.HTMLEscaper(values...)) }

func reveal(text string, hidden func(rune) bool) string {
	if text = strings.ToValidUTF8(text, "\ufffd"); !strings.ContainsFunc(text, hidden) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		if hidden(r) {
			escaped.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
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
