// Package textenc turns bytes, as editors and spreadsheets save them, into
// UTF-8 text.
package textenc

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const bom = "\uFEFF"

// Error is a place where the bytes are no text in any encoding that we read.
type Error struct {
	Line  int // from 1
	Cause string
	// OtherCodePage says that DecodeAs could read the text, given its encoding.
	OtherCodePage bool
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Decode returns data as UTF-8 without a byte-order mark. It reads UTF-8,
// UTF-16, marked UTF-32 and Windows-1252. Line ends are left as they are. An
// error is an *Error.
func Decode(data []byte) (string, error) { return DecodeString(string(data)) }

// DecodeString is Decode for bytes held in a string. It does not copy UTF-8.
func DecodeString(raw string) (string, error) {
	text, err := toUTF8(raw)
	if err != nil {
		return "", err
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", fault(text[:at], "this is not a text file: it holds a zero byte")
	}
	// DOS programs end a file with Ctrl-Z, and some tools mark a file twice.
	return strings.TrimSuffix(strings.TrimLeft(text, bom), "\x1a"), nil
}

func toUTF8(raw string) (string, error) {
	if name, wide := wideEncoding(raw); wide != nil {
		text, err := wide.NewDecoder().String(raw)
		if before, _, damaged := strings.Cut(text, "\uFFFD"); damaged || err != nil {
			return "", fault(before, "the "+name+" text is damaged or cut short")
		}
		return text, nil
	}
	if utf8.ValidString(raw) {
		return raw, nil
	}
	return fromWindows1252(raw)
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and unmarked UTF-16
// by the zero halves of its ASCII characters.
func wideEncoding(raw string) (string, encoding.Encoding) {
	var zeros [2]int
	head := raw[:min(len(raw), 512)]
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"):
		return "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return "UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\xff\xfe"):
		return "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(raw, "\xfe\xff"):
		return "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return "", nil
}

// longestAccentRun is the most accented letters that stand in a row in a
// western language. Longer runs are words of another alphabet.
const longestAccentRun = 4

// fromWindows1252 decodes raw, which is not valid UTF-8, unless it shows signs
// of being something else.
func fromWindows1252(raw string) (string, error) {
	if at := strings.IndexByte(raw, 0); at >= 0 {
		return raw, nil // the caller reports it as binary
	}
	valid, invalid, firstInvalid, foreign, run := 0, 0, -1, -1, 0
	for i := 0; i < len(raw); {
		r, size := utf8.DecodeRuneInString(raw[i:])
		switch {
		case r < utf8.RuneSelf:
			run = 0
		case size > 1:
			valid++
		default:
			if invalid++; invalid == 1 {
				firstInvalid = i
			}
			run++
			if foreign < 0 && (run > longestAccentRun || charmap.Windows1252.DecodeByte(raw[i]) == utf8.RuneError) {
				foreign = i
			}
		}
		i += size
	}
	switch {
	case valid >= invalid || strings.HasPrefix(raw, bom):
		return "", fault(raw[:firstInvalid], fmt.Sprintf("the file is UTF-8, but the byte 0x%02X here is not; retype the character and save the file as UTF-8", raw[firstInvalid]))
	case foreign >= 0:
		return "", otherCodePage(raw[:foreign])
	}
	return charmap.Windows1252.NewDecoder().String(raw)
}

// fault places cause at the end of before.
func fault(before, cause string) *Error {
	ends := strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	return &Error{Line: ends + 1, Cause: cause}
}
