package parser

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind uint8

const (
	endOfText kind = iota
	word
	number
	quoted
	symbol
	comment
	invalid // see describeInvalid
)

// token is small, since a model may hold millions of them.
type token struct {
	start, end int32
	kind       kind
}

// scan returns the first token at or after the offset.
func scan(text string, start int) token {
	for start < len(text) {
		r, size := utf8.DecodeRuneInString(text[start:])
		if !isBlank(r) {
			kind, length := classify(text[start:], r, size)
			return token{int32(start), int32(start + length), kind}
		}
		start += size
	}
	return token{int32(start), int32(start), endOfText}
}

// classify measures the token that rest begins with. Its first character is r.
func classify(rest string, r rune, size int) (kind, int) {
	switch {
	case r == '_' || unicode.IsLetter(r):
		return word, wordLength(rest)
	case isDigit(rest, 0) || r == '.' && isDigit(rest, 1):
		return scanNumber(rest)
	case r == '#':
		return comment, len(firstLine(rest))
	case closingQuotes(r) != "":
		return scanQuoted(rest, closingQuotes(r), size)
	case strings.HasPrefix(rest, "==>"):
		return symbol, 3
	}
	switch rest[:min(2, len(rest))] {
	case "<=", ">=", "==", "!=", "..":
		return symbol, 2
	case "<>", "=<", "=>", "&&", "||", "**", ":=", "//", "/*":
		return invalid, 2
	}
	if strings.ContainsRune("+-*/^<>=,:;()[]{}", r) || plainSymbol(r) != "" {
		return symbol, size
	}
	return invalid, size
}

// isBlank includes the invisible characters that come along with pasted text.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff'
}

func isDigit(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return strings.TrimRight(line, "\r")
}

func wordLength(text string) int {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && (r < utf8.RuneSelf || !unicode.IsMark(r)) {
			return i
		}
	}
	return len(text)
}

func scanNumber(text string) (kind, int) {
	end := skipDigits(text, 0)
	if strings.HasPrefix(text[end:], ".") && !strings.HasPrefix(text[end:], "..") {
		end = skipDigits(text, end+1)
	}
	if end < len(text) && (text[end] == 'e' || text[end] == 'E') {
		digits := end + 1
		if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
			digits++
		}
		if isDigit(text, digits) {
			end = skipDigits(text, digits)
		}
	}
	if attached := wordLength(text[end:]); attached > 0 {
		return invalid, end + attached
	}
	return number, end
}

func skipDigits(text string, i int) int {
	for isDigit(text, i) {
		i++
	}
	return i
}

// closingQuotes lists the characters that may end a string opened by r.
func closingQuotes(r rune) string {
	switch r {
	case '"':
		return `"`
	case '\'':
		return `'`
	case '“', '”', '„':
		return `”“"`
	case '‘', '’', '‚':
		return `’‘'`
	}
	return ""
}

func scanQuoted(text, closers string, opener int) (kind, int) {
	for i := opener; i < len(text) && text[i] != '\n'; {
		r, size := utf8.DecodeRuneInString(text[i:])
		if isEscape(text[i:]) {
			size = 2
		} else if strings.ContainsRune(closers, r) {
			return quoted, i + size
		}
		i += size
	}
	return invalid, len(firstLine(text))
}

// isEscape is false for most backslashes, so that Windows paths can be pasted.
func isEscape(text string) bool {
	return len(text) > 1 && text[0] == '\\' && strings.IndexByte(`\"'`, text[1]) >= 0
}

func unquote(literal string) string {
	_, opener := utf8.DecodeRuneInString(literal)
	_, closer := utf8.DecodeLastRuneInString(literal)
	inner := literal[opener : len(literal)-closer]
	if !strings.Contains(inner, `\`) {
		return inner
	}
	var value strings.Builder
	for i := 0; i < len(inner); i++ {
		if isEscape(inner[i:]) {
			i++
		}
		value.WriteByte(inner[i])
	}
	return value.String()
}

// plainSymbol returns the ASCII spelling of a mathematical sign, or "".
func plainSymbol(r rune) string {
	switch r {
	case '≤', '⩽':
		return "<="
	case '≥', '⩾':
		return ">="
	case '≠':
		return "!="
	case '−':
		return "-"
	case '×', '·', '⋅':
		return "*"
	}
	return ""
}
