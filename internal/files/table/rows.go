package table

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/files/xlsx"
	"github.com/owac/owac/internal/language/suggest"
)

// Rows is one pass over the rows below the header. Columns count from 0.
type Rows struct {
	t   *Table
	s   scanner
	err error

	mark     byte // the decimal mark of the numbers read so far, or 0
	markLine int  // where it was first seen

	corner    string // the header's first cell, as it is written
	flagged   bool   // values may end with Eurostat's flags
	watchFrom int    // the offset from which even a full row is looked at
	looks     int    // how often the pass may still look for a second table

	skipped  map[string]bool // the labels of the rows that the model skips
	skipLine int             // of the first of them
	noteLine int             // of the last row that looked like a note
	// A second table starts on secondLine, at the offset secondStart.
	secondLine, secondStart int
}

// Rows starts a pass. Look the columns up first.
func (t *Table) Rows() *Rows {
	const mostLooks = 200
	r := &Rows{t: t, s: t.body.fork(), mark: t.declared, corner: t.head.raw(0), looks: mostLooks}
	if t.options.Skip == nil {
		r.watchFrom = len(t.text) - footerBytes
	}
	_, period, _ := strings.Cut(strings.ToLower(r.corner), `\`)
	r.flagged = strings.HasPrefix(period, "time") || strings.HasPrefix(period, "geo")
	return r
}

// MaxRows returns a bound on the number of rows, for sizing storage.
func (t *Table) MaxRows() int { return lineEnds(t.text) + 1 }

// Next moves to the next row of data. It returns false at the end, or at a
// fault, which Err then returns.
func (r *Rows) Next() bool {
	for s := &r.s; r.err == nil; {
		above := s.lines
		if !s.next() {
			if s.fault != "" {
				r.err = r.t.Errorf(s.line, -1, "%s", s.fault)
			}
			r.noteSkipped()
			return false
		}
		gap, last := s.line > above+1+r.t.usual.spacing, &s.fields[len(s.fields)-1]
		if !gap && s.pos < r.watchFrom && len(s.fields) == len(r.t.Header) && last.start < last.end && s.raw(0) != r.corner {
			return true
		}
		if r.isData(gap) {
			if len(s.fields) != len(r.t.Header) {
				r.err = r.checkWidth()
			}
			return r.err == nil
		}
	}
	return false
}

// checkWidth refuses a ragged row. Empty cells at its end do not count.
func (r *Rows) checkWidth() error {
	t, have, named := r.t, len(r.s.fields), len(r.t.Header)
	switch width := r.s.filledWidth(); {
	case t.workbook:
	case have < named:
		return r.Errorf(have, "the row %s ends after %d of the header's %d cells", suggest.Quote(r.Text(0)), have, named)
	case width > named && have > len(t.head.fields):
		e := r.Errorf(width-1, "the row %s has %d cells, but the header on line %d has %d", suggest.Quote(r.Text(0)), width,
			t.HeaderLine, named)
		if t.delimiter == ',' {
			e.note("a cell that holds a comma, such as 1,5, must stand in quotes")
		}
		if t.head.withRowsBelow().hasShortHeader() {
			e.note(`if the header has no cell above the row names, as R's write.table leaves it, write key("")`)
		}
		return e
	}
	return nil
}

// Err returns the fault that ended the pass, if any.
func (r *Rows) Err() error { return r.err }

// Line returns the line on which the row starts, or its row number in a sheet.
func (r *Rows) Line() int { return r.s.line }

// Errorf words a fault in a cell of this row, or in all of it if column is -1.
func (r *Rows) Errorf(column int, format string, args ...any) *Error {
	return r.explain(r.t.Errorf(r.s.line, column, format, args...))
}

// Text returns a cell without the spaces around it.
func (r *Rows) Text(column int) string { return r.s.cell(column) }

// Padded returns a quoted cell with the spaces around its text, or "" if it has none.
func (r *Rows) Padded(column int) string {
	if column >= len(r.s.fields) || !r.s.fields[column].quoted || trim(r.s.raw(column)) == r.s.raw(column) {
		return ""
	}
	return strings.ReplaceAll(r.s.raw(column), `""`, `"`)
}

// Spelling returns a cell as it is written, which is quicker than Text. Cells of
// a column that are spelled alike give the same key.
func (r *Rows) Spelling(column int) string {
	if column >= len(r.s.fields) {
		return ""
	}
	f := &r.s.fields[column]
	if f.quoted {
		return r.s.text[f.start-1 : f.end+1]
	}
	return r.s.text[f.start:f.end]
}

// Empty reports whether a cell holds nothing but spaces.
func (r *Rows) Empty(column int) bool { return trim(r.s.raw(column)) == "" }

// Missing reports whether a cell is empty, or holds a mark for no value such as NA.
func (r *Rows) Missing(column int) bool { return isBlank(r.unflagged(r.Text(column))) }

// Key is a member of a set: text if Text is not "", and otherwise the integer
// Int. Cells that mean the same member give equal keys.
type Key struct {
	Int  int64
	Text string
}

// Key reads a cell as a key. 7, 7.0, 1,000 and 1e+05 are integers; 007, 7a and 1.5 are
// text, with accents composed. An empty cell is an error, as is one like #N/A.
func (r *Rows) Key(column int) (Key, error) {
	raw := r.s.raw(column)
	if n, whole := plainInteger(raw); whole {
		return Key{Int: n}, nil
	}
	if isPlainWord(raw) {
		return Key{Text: raw}, nil
	}
	cell := r.Text(column)
	switch {
	case cell == "":
		return Key{}, r.Errorf(column, "the key is empty")
	case literal.IsErrorValue(cell):
		return Key{}, r.missing(column, cell)
	}
	if n, whole, err := r.wholeNumber(column, cell); whole || err != nil {
		return Key{Int: n}, err
	}
	return Key{Text: norm.NFC.String(cell)}, nil
}

// isPlainWord reports whether raw is its own key beyond doubt: it is ASCII, needs
// no trimming or unescaping, and is neither a number nor an error value.
func isPlainWord(raw string) bool {
	if raw == "" || raw[0] < '0' || raw[len(raw)-1] == ' ' {
		return false
	}
	for i := range len(raw) {
		if c := raw[i]; c-' ' > '~'-' ' || c == '"' {
			return false
		}
	}
	if isDigit(raw[0]) {
		return strings.Trim(raw, "0123456789.,' eE+") != ""
	}
	return !literal.IsErrorValue(raw)
}

// Value is a parameter's value: a label if Label is not "", and otherwise Number.
type Value struct {
	Number float64
	Label  string
}

// Value reads a cell that may hold a number or a label. A label is what Key
// makes of the cell, so 007 stays text.
func (r *Rows) Value(column int) (Value, error) {
	number, err := r.Number(column)
	if err != nil {
		if e, ok := err.(*Error); ok && e.IsText {
			return Value{Label: norm.NFC.String(r.Text(column))}, nil
		}
		return Value{}, err
	}
	if cell := trim(r.s.raw(column)); cell[0] == '0' && len(cell) > 1 && allDigits(cell) {
		return Value{Label: cell}, nil
	}
	return Value{Number: number}, nil
}

// isBlank reports whether cell is empty, or what programs and statistical
// offices write for a value that they do not have.
func isBlank(cell string) bool {
	if len(cell) > len("null") || cell != "" && isDigit(cell[0]) {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "na", "n/a", "n.a.", "<na>", "nan", "null", `\n`, ".", "..", "...", "…", ":":
		return true
	}
	return false
}

// isMissing reports whether cell is a common way to write "no finite value".
func isMissing(cell string) bool {
	switch strings.ToLower(strings.TrimLeft(cell, "+-")) {
	case "", "?", "none", "inf", "infinity":
		return true
	}
	return isBlank(cell) || literal.IsErrorValue(cell)
}

func (r *Rows) missing(column int, cell string) *Error {
	if cell == xlsx.Uncalculated {
		return r.Errorf(column, "the cell holds a formula without a stored value").
			note("open the workbook in a spreadsheet program and save it")
	}
	return r.Errorf(column, "%s stands for a missing or failed value", suggest.Quote(cell))
}
