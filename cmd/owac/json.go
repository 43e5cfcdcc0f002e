package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"
)

// writeJSON writes value as indented JSON.
func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(indenter{w})
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// indenter lays out the whole compact value that each write gives it. The
// encoder's own indenting would hold the longer text in memory too.
type indenter struct{ w io.Writer }

func (in indenter) Write(compact []byte) (int, error) {
	out := bufio.NewWriterSize(in.w, 64<<10) // Flush reports a failure
	depth := 0
	breakLine := func() {
		out.WriteByte('\n')
		for range depth {
			out.WriteString("  ")
		}
	}
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; c {
		case '"':
			i += copyString(out, compact[i:]) - 1
		case '{', '[':
			out.WriteByte(c)
			if next := compact[i+1]; next == '}' || next == ']' {
				out.WriteByte(next)
				i++
			} else {
				depth++
				breakLine()
			}
		case '}', ']':
			depth--
			breakLine()
			out.WriteByte(c)
		case ',':
			out.WriteByte(c)
			breakLine()
		case ':':
			out.WriteString(": ")
		default:
			out.WriteByte(c)
		}
	}
	return len(compact), out.Flush()
}

// copyString copies the string that begins text, and returns its length. It escapes
// the controls beyond ASCII's first 32, which the encoder leaves and terminals obey.
func copyString(out *bufio.Writer, text []byte) int {
	out.WriteByte('"')
	i := 1
	for text[i] != '"' {
		r, size := utf8.DecodeRune(text[i:])
		if r == '\\' {
			size++
		}
		if r > '~' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(out, `\u%04x`, r)
		} else {
			out.Write(text[i : i+size])
		}
		i += size
	}
	out.WriteByte('"')
	return i + 1
}
