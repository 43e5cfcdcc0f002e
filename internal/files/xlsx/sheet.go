package xlsx

import (
	"encoding/xml"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
)

// The size of a sheet in the .xlsx format.
const sheetRows, sheetColumns = 1 << 20, 1 << 14

// Uncalculated stands in a sheet's text for a formula without a stored value.
const Uncalculated = "#UNCALCULATED!"

// sheet is a worksheet's XML, with what its cells refer to.
type sheet struct {
	name     string
	others   []string // the names of the other worksheets
	xml      []byte
	strings  []string
	isDate   []bool // for each style
	from1904 bool
	pending  bool // the workbook asks to be calculated when it is opened
}

// richText is a string as a workbook stores it, whole or in formatted runs.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (r richText) String() string {
	var text strings.Builder
	text.WriteString(unescape(r.Whole))
	for _, run := range r.Runs {
		text.WriteString(unescape(run))
	}
	return text.String()
}

type storedCell struct {
	Place   string   `xml:"r,attr"`
	Kind    string   `xml:"t,attr"`
	Style   uint     `xml:"s,attr"`
	Formula *formula `xml:"f"`
	Value   *string  `xml:"v"`
	Inline  richText `xml:"is"`
}

type place struct{ row, column int } // from 1

// parsePlace reads a reference such as B7.
func parsePlace(reference string) (p place, ok bool) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := reference[:len(reference)-len(digits)]
	for _, letter := range letters {
		p.column = min(26*p.column+int(letter-'A')+1, sheetColumns+1)
	}
	p.row, _ = strconv.Atoi(digits)
	return p, p.column > 0 && p.row > 0
}

// placedCell is a cell as it stands in the sheet's text.
type placedCell struct {
	place
	text string
}

// text writes the sheet as comma-separated text with a line for each row.
// Stored numbers stand bare, and all else in quotes.
func (s *sheet) text(allowed int64) (string, error) {
	cells, err := s.cells(allowed)
	if err != nil {
		return "", err
	}
	// The gaps between cells take no room in the file, but they do here.
	return measureThenKeep(func(w io.Writer) error {
		at, size := place{1, 1}, int64(0)
		var piece []byte
		for _, cell := range cells {
			for piece = piece[:0]; at.row < cell.row; at = (place{at.row + 1, 1}) {
				piece = append(piece, '\n')
			}
			for ; at.column < cell.column; at.column++ {
				piece = append(piece, ',')
			}
			piece = append(piece, cell.text...)
			if size += int64(len(piece)); size > allowed {
				return s.tooLarge(allowed)
			}
			w.Write(piece)
		}
		_, err := w.Write([]byte{'\n'})
		return err
	})
}

func (s *sheet) tooLarge(allowed int64) error {
	return limits.Unpacked.Exceeded("the sheet "+suggest.Quote(s.name), allowed)
}

// cells returns the filled cells in reading order.
func (s *sheet) cells(allowed int64) ([]placedCell, error) {
	var cells []placedCell
	var merged []string
	var at place
	var ranges formulaRanges
	for decoder := newDecoder(s.xml); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			if cells, err = s.fillUncalculated(cells, ranges.empty, allowed); err != nil {
				return nil, err
			}
			return s.fillMerged(cells, merged, allowed)
		}
		start, _ := token.(xml.StartElement)
		ok := err == nil
		switch start.Name.Local {
		case "row":
			ok = at.enterRow(attribute(start, "r"))
		case "c":
			var stored storedCell
			ok = decoder.DecodeElement(&stored, &start) == nil && at.enterCell(stored.Place)
			if !ok {
				break
			}
			var text string
			if text, ok = s.cellText(&stored); ranges.lacksResult(at, &stored, s.pending) {
				text = Uncalculated
			}
			if text != "" {
				if cells, err = memory.Append(wholeWorkbook, cells, placedCell{at, text}); err != nil {
					return nil, err
				}
			}
		case "mergeCell":
			merged = append(merged, attribute(start, "ref"))
		}
		if !ok {
			return nil, errNotWorkbook
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// enterRow moves on to the row with a number, or to the next if it has none.
func (p *place) enterRow(number string) bool {
	before := p.row
	*p = place{row: before + 1}
	if number != "" {
		p.row, _ = strconv.Atoi(number)
	}
	return before < p.row && p.row <= sheetRows
}

// enterCell moves on within the row, to the next cell if there is no reference.
func (p *place) enterCell(reference string) bool {
	to, ok := place{p.row, p.column + 1}, p.row > 0
	if reference != "" {
		to, ok = parsePlace(reference)
	}
	ok = ok && to.row == p.row && p.column < to.column && to.column <= sheetColumns
	*p = to
	return ok
}

func (s *sheet) cellText(c *storedCell) (text string, ok bool) {
	value := ""
	if c.Value != nil {
		value = *c.Value
	}
	switch {
	case c.Kind == "inlineStr" && c.Inline.String() != "":
		return quotedCell(c.Inline.String()), true
	case value == "":
		return "", true
	case c.Kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(s.strings) {
			return "", false
		}
		return s.strings[index], true
	case c.Kind == "e" && !literal.IsErrorValue(value):
		return "#N/A", true
	case c.Kind == "d":
		return quotedCell(strings.Replace(strings.TrimSuffix(strings.TrimSuffix(value, "Z"), "T00:00:00"), "T", " ", 1)), true
	case c.Kind == "str" || c.Kind == "e":
		return quotedCell(unescape(value)), true
	case c.Kind == "b": // whatever its style
		truth, err := strconv.ParseBool(strings.TrimSpace(value))
		if truth {
			return "1", true
		}
		return "0", err == nil
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if c.Style < uint(len(s.isDate)) && s.isDate[c.Style] && number >= 0 && number < 3e6 {
		return s.date(number), err == nil
	}
	if size := math.Abs(number); size >= 1e21 || size < 1e-6 {
		return strconv.FormatFloat(number, 'g', -1, 64), err == nil
	}
	return strconv.FormatFloat(number, 'f', -1, 64), err == nil
}

// quotedCell keeps a text on one line, so that lines and rows have the same numbers.
func quotedCell(text string) string {
	for _, pair := range [...][2]string{{"\r", ""}, {"\n", " "}, {`"`, `""`}} {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return `"` + text + `"`
}

// date writes a number of days as ISO 8601 does, whatever the cell displays.
func (s *sheet) date(days float64) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if s.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel counts a 29 February 1900
		epoch = epoch.AddDate(0, 0, 1)
	}
	whole, part := math.Modf(days)
	when := epoch.AddDate(0, 0, int(whole)).Add(time.Duration(part * float64(24*time.Hour))).Round(time.Millisecond)
	switch {
	case whole == 0:
		return when.Format("15:04:05.999")
	case when.Equal(when.Truncate(24 * time.Hour)):
		return when.Format(time.DateOnly)
	}
	return when.Format("2006-01-02 15:04:05.999")
}

// byteCounter is a writer that keeps nothing but the length.
type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

// measureThenKeep calls write twice, and takes memory for the text only when the
// first call has succeeded.
func measureThenKeep(write func(io.Writer) error) (string, error) {
	var size byteCounter
	if err := write(&size); err != nil {
		return "", err
	}
	if err := memory.Room("the unpacked file", float64(size)); err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(size))
	err := write(&text)
	return text.String(), err
}
