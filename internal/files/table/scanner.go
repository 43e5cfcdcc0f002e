package table

import (
	"strings"
	"unicode"
)

// maxColumns keeps a line of nothing but delimiters from taking many times its
// size in memory.
const maxColumns = 1 << 22

// field is a cell's place in the text, without its quotes.
type field struct {
	start, end int
	quoted     bool
}

// scanner splits delimited text into records without copying it. Unlike
// encoding/csv it takes a lone CR for a line end and allocates nothing.
type scanner struct {
	text      string
	delimiter byte
	stops     [256]bool // the bytes that end an unquoted run

	pos, lines int // the next record's offset, and the line ends before it
	start, end int // the current record, without its line end
	line       int // where it starts
	fields     []field
	fault      string // why scanning stopped early
}

func newScanner(text string, delimiter byte) scanner {
	s := scanner{text: text, delimiter: delimiter}
	for _, c := range []byte{delimiter, '\n', '\r', '"'} {
		s.stops[c] = true
	}
	return s
}

// fork returns a scanner on the same record that moves independently.
func (s *scanner) fork() scanner {
	twin := *s
	twin.fields = append([]field(nil), s.fields...)
	return twin
}

// next moves to the next record that is not blank.
func (s *scanner) next() bool {
	for s.pos < len(s.text) && s.split() {
		if f := s.fields[0]; f.start < f.end && isPlain(s.text[f.start]) || s.filledWidth() > 0 {
			return true
		}
	}
	return false
}

// split reads one record.
func (s *scanner) split() bool {
	text, fields := s.text, s.fields[:0]
	s.start, s.line = s.pos, s.lines+1
	i := s.pos
	for {
		f := field{start: i}
		for i < len(text) && !s.stops[text[i]] {
			i++
		}
		f.end = i
		if i < len(text) && text[i] == '"' {
			if f, i = s.withQuote(f.start, i); s.fault != "" {
				return false
			}
		}
		if len(fields) == maxColumns {
			s.fault = "the row has millions of cells, more than a table may have"
			return false
		}
		if len(fields) < cap(fields) {
			fields = fields[:len(fields)+1]
		} else {
			fields = append(fields, f)
			s.fields = fields
		}
		fields[len(fields)-1] = f
		if i == len(text) || text[i] != s.delimiter {
			break
		}
		i++
	}
	s.fields, s.end = s.fields[:len(fields)], i
	if i+1 < len(text) && text[i] == '\r' && text[i+1] == '\n' {
		i++
	}
	s.pos = i + 1
	s.lines++
	return true
}

// withQuote reads the field at start, whose first quote is at open, and returns
// it with the offset after it. Only a quote that leads the field is special.
func (s *scanner) withQuote(start, open int) (field, int) {
	text := s.text
	if open == start || trim(text[start:open]) == "" {
		closing := closingQuote(text, open+1)
		if closing < 0 {
			s.fault = "a quote is opened here and never closed"
			return field{}, 0
		}
		end, inside := s.fieldEnd(closing+1), text[open+1:closing]
		if end == closing+1 || trim(text[closing+1:end]) == "" {
			if strings.ContainsFunc(inside, func(r rune) bool { return r < ' ' }) {
				s.lines += lineEnds(inside)
			}
			return field{open + 1, closing, true}, end
		}
		if s.fieldEnd(open) < closing {
			s.fault = "a quoted cell goes on after its closing quote; a quote inside a cell is written twice"
			return field{}, 0
		}
	}
	end := s.fieldEnd(open)
	return field{start: start, end: end}, end
}

// fieldEnd returns the offset of the first delimiter or line end from i on.
func (s *scanner) fieldEnd(i int) int {
	for i < len(s.text) && (!s.stops[s.text[i]] || s.text[i] == '"') {
		i++
	}
	return i
}

// closingQuote returns the offset of the first quote from i on that is not
// doubled, or -1.
func closingQuote(text string, i int) int {
	for ; i < len(text); i++ {
		if text[i] == '"' {
			if i+1 == len(text) || text[i+1] != '"' {
				return i
			}
			i++
		}
	}
	return -1
}

func lineEnds(text string) int {
	count := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		count += returns - strings.Count(text, "\r\n")
	}
	return count
}

// raw returns a cell as it is written; one that the record lacks is empty.
func (s *scanner) raw(column int) string {
	if column >= len(s.fields) {
		return ""
	}
	f := &s.fields[column]
	return s.text[f.start:f.end]
}

// cell returns a cell's text, unescaped and trimmed.
func (s *scanner) cell(column int) string {
	text := trim(s.raw(column))
	if text != "" && s.fields[column].quoted {
		return strings.ReplaceAll(text, `""`, `"`)
	}
	return text
}

// filledWidth returns the number of cells up to the last that is not empty.
func (s *scanner) filledWidth() int {
	width := len(s.fields)
	for width > 0 && trim(s.raw(width-1)) == "" {
		width--
	}
	return width
}

// isPlain reports whether c is a visible ASCII character.
func isPlain(c byte) bool { return c-'!' <= '~'-'!' }

// trim removes spaces of every kind, the invisible ones too.
func trim(text string) string {
	if text == "" || isPlain(text[0]) && isPlain(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\u200E' || r == '\u200F'
	})
}
