package xlsx

import (
	"bytes"
	"encoding/xml"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// newDecoder reads a part in UTF-8, in UTF-16, or in the code page that it declares.
func newDecoder(part []byte) *xml.Decoder {
	var text io.Reader = bytes.NewReader(part)
	wide := true
	switch string(part[:min(2, len(part))]) {
	case "\xff\xfe", "<\x00":
		text = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(text)
	case "\xfe\xff", "\x00<":
		text = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(text)
	default:
		wide = false
	}
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(declared string, rest io.Reader) (io.Reader, error) {
		// .NET declares UTF-16 for any XML that passed through a string.
		if wide || strings.HasPrefix(strings.ToLower(declared), "utf-16") {
			return rest, nil
		}
		page, err := htmlindex.Get(declared)
		if err != nil {
			return nil, err
		}
		return page.NewDecoder().Reader(rest), nil
	}
	return decoder
}

func unmarshal[T any](part []byte, into *T) error { return newDecoder(part).Decode(into) }

// unescape reads each _xHHHH_ as that unit of UTF-16. A text that only looks
// like one has its first underscore escaped, so no result is read again.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for text != "" {
		var units []uint16
		for unit, found := escapeAt(text); found; unit, found = escapeAt(text) {
			units, text = append(units, unit), text[escapeLength:]
		}
		if units == nil {
			plain.WriteByte(text[0])
			text = text[1:]
		}
		plain.WriteString(string(utf16.Decode(units)))
	}
	return plain.String()
}

const escapeLength = len("_x0041_")

func escapeAt(text string) (unit uint16, found bool) {
	if len(text) < escapeLength || !strings.HasPrefix(text, "_x") || text[escapeLength-1] != '_' {
		return 0, false
	}
	number, err := strconv.ParseUint(text[2:escapeLength-1], 16, 16)
	return uint16(number), err == nil
}
