package mipfile

import "strings"

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	nameToken
	numberToken
	signToken
	relationToken
	otherToken
)

type token struct {
	word
	kind       tokenKind
	startsLine bool
}

// scanner splits an LP file into tokens. A copy of it can look ahead.
type scanner struct {
	input string
	token
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func endsName(c byte) bool {
	switch c {
	case '+', '-', '*', '^', '<', '>', '=', ':', '\\', '[', ']':
		return true
	}
	return isBlank(c)
}

func (s *scanner) next() {
	text, i := s.input, s.at+len(s.text)
	s.startsLine = i == 0
	for comment := false; i < len(text); i++ {
		if c := text[i]; c == '\n' {
			s.startsLine, comment = true, false
		} else if comment = comment || c == '\\'; !comment && !isBlank(c) {
			break
		}
	}
	rest, size := text[i:], 1
	switch {
	case rest == "":
		s.kind, size = endOfFile, 0
	case isDigit(rest[0]) || rest[0] == '.' && len(rest) > 1 && isDigit(rest[1]):
		s.kind, size = numberToken, numberSize(rest)
	case !endsName(rest[0]):
		s.kind, size = nameToken, nameSize(rest)
	case strings.HasPrefix(rest, "->") || strings.HasPrefix(rest, "<->"):
		s.kind, size = otherToken, strings.IndexByte(rest, '>')+1
	case rest[0] == '+' || rest[0] == '-':
		s.kind = signToken
	case rest[0] == '<' || rest[0] == '>' || rest[0] == '=':
		if s.kind = relationToken; len(rest) > 1 && (rest[1] == '=' || rest[0] == '=' && (rest[1] == '<' || rest[1] == '>')) {
			size = 2
		}
	default:
		s.kind = otherToken
	}
	s.word = word{rest[:size], i}
}

func (s scanner) peek() scanner {
	s.next()
	return s
}

func numberSize(text string) int {
	i := 0
	for i < len(text) && (isDigit(text[i]) || text[i] == '.') {
		i++
	}
	end := i
	if i < len(text) && text[i]|' ' == 'e' {
		if i++; i < len(text) && (text[i] == '+' || text[i] == '-') {
			i++
		}
		for ; i < len(text) && isDigit(text[i]); i++ {
			end = i + 1
		}
	}
	return end
}

// nameSize takes in an index in square brackets, such as x[1,-2], which some tools write.
func nameSize(text string) int {
	depth := 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '[':
			depth++
		case c == ']' && depth > 0:
			depth--
		case isBlank(c) || depth == 0 && endsName(c):
			return i
		}
	}
	return len(text)
}

// label takes the name and the colon that may begin a row. Nothing else ends in
// a colon, so such a name may hold more than a column's.
func (s *scanner) label() word {
	rest := s.input[s.at:]
	size := 0
	for size < len(rest) && !isBlank(rest[size]) && rest[size] != ':' && rest[size] != '\\' {
		size++
	}
	after := strings.TrimLeft(rest[size:], " \t")
	if size == 0 || !strings.HasPrefix(after, ":") {
		return word{at: s.at}
	}
	name := word{rest[:size], s.at}
	s.text = rest[:len(rest)-len(after)+1]
	s.next()
	return name
}

func (s scanner) atLabel() bool { return s.label().text != "" }
