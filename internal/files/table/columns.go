package table

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/internal/language/suggest"
)

// Column returns the column that has a name. An exact match comes first; failing
// that, letter case and spaces are forgiven. The name "" is the first column, if
// that has none.
func (t *Table) Column(name string) (int, error) {
	column, err := t.find(name)
	rivals := t.rivals
	t.rivals = nil
	if err == nil {
		return column, nil
	}
	if name == "" && t.head.withRowsBelow().hasShortHeader() {
		t.addCorner(t.head)
		return 0, nil
	}
	// The name may show that the first row was a title.
	for _, rival := range rivals {
		lower := *t
		lower.forgetFindings()
		lower.setHeader(rival.withRowsBelow())
		if column, err := lower.find(name); err == nil {
			*t = lower
			return column, nil
		}
	}
	return 0, err
}

func (t *Table) find(name string) (int, error) {
	name = norm.NFC.String(trim(name))
	if name == "" && t.Header[0] == "" {
		return 0, nil
	}
	column, err := t.findAmong(t.Header, name)
	for i := 0; column < 0 && err == nil && i < len(t.tiers); i++ {
		for _, names := range t.tierNames(&t.tiers[i]) {
			if column < 0 && err == nil {
				column, err = t.findAmong(names, name)
			}
		}
	}
	if column < 0 && err == nil {
		err = t.noSuchColumn(name)
	}
	return max(column, 0), err
}

// findAmong returns the place of a name, or -1.
func (t *Table) findAmong(names []string, name string) (int, error) {
	for _, form := range []func(string) string{trim, suggest.Loose} {
		found, wanted := -1, form(name)
		for column, header := range names {
			if header == "" || form(header) != wanted {
				continue
			}
			if found >= 0 {
				e := t.Errorf(t.HeaderLine, -1, "columns %d and %d both answer to the name %s", found+1, column+1,
					suggest.Quote(name))
				if t.tiers == nil {
					return 0, e.note("rename one of them")
				}
				return 0, e.note("the header has several rows: join the names of two, as in %s, or read a matrix with `columns value(...)`",
					suggest.Quote(t.tierNames(&t.tiers[0])[1][found]))
			}
			found = column
		}
		if found >= 0 {
			return found, nil
		}
	}
	return -1, nil
}

func (t *Table) noSuchColumn(name string) error {
	e := t.Errorf(t.HeaderLine, -1, "there is no column %s", suggest.Quote(name))
	if near, ok := suggest.Nearest(name, t.Header); ok {
		e.note("did you mean %s?", suggest.Quote(near))
	}
	e.note("the header has %s", suggest.List(t.Header))
	if len(t.Header) == 1 && !t.workbook && slices.Contains(strings.Fields(t.Header[0]), name) {
		e.note("spaces separate cells only where the rows have as many as the header; put labels that hold spaces in quotes")
	}
	for _, row := range t.head.withRowsBelow()[1:] {
		if row.has(name) {
			e.note("line %d has that name; if it is the header, write header(%[1]d)", row.line)
			break
		}
	}
	return t.noteSheets(e)
}

// SheetNotes mentions a workbook's other sheets, as the first may be only a cover.
func (t *Table) SheetNotes() []string {
	if t.sheets == nil || t.options.Sheet != "" {
		return nil
	}
	return []string{"only the first sheet was read; sheet(...) can name " + suggest.List(t.sheets)}
}

func (t *Table) noteSheets(e *Error) *Error {
	e.Notes = append(e.Notes, t.SheetNotes()...)
	return e
}

// HoldsNumbers reports whether a column's first values are mostly numbers.
func (t *Table) HoldsNumbers(column int) bool { return t.usual.numeric[column] }
