package table

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// findSpacedOrPlainHeader is findHeader, except that spaces separate the cells
// if nothing else does and the model needs them to. A list of labels such as
// "Item 1" looks the same, so without that need it stays one column.
func (t *Table) findSpacedOrPlainHeader() error {
	if err := t.findHeader(); err != nil || t.workbook || len(t.Header) > 1 || statedDelimiter(t.text) != 0 {
		return err
	}
	if t.answers() > 0 && t.options.HeaderLine != NoHeader {
		return nil
	}
	const enough = sampleBytes
	end := len(t.text)
	if end-t.start > enough {
		end = afterLine(t.text, t.start+enough)
	}
	trial := t.splitAtSpaces(end)
	if trial == nil {
		return nil
	}
	rows := trial.body.withRowsBelow()[1:]
	width := len(trial.Header)
	quoted := !slices.ContainsFunc(trial.head.fields, func(f field) bool { return !f.quoted && f.start < f.end })
	if width < 2 || len(rows) == 0 || 4*count(rows, func(row *scanner) bool { return len(row.fields) != width }) > len(rows) {
		return nil
	}
	found := trial.answers()
	numbers := count(trial.usual.numeric, func(numeric *bool) bool { return *numeric })
	varies := len(rows) == 1 || slices.ContainsFunc(rows, func(row scanner) bool { return row.cell(0) != rows[0].cell(0) })
	switch {
	case quoted, found > 1, (t.options.Several || found > 0) && numbers > 0 && (varies || width > 2):
		if spaced := t.splitAtSpaces(len(t.text)); spaced != nil {
			*t = *spaced
		}
	case varies && (numbers > 1 || numbers == 1 && rows.mostly(width-1, isFraction) &&
		trial.head.withRowsBelow().startsWithNames()):
		t.suspect(numbers > 1, DoubtHeader,
			t.Errorf(t.HeaderLine, -1, "the file is read as one column, but spaces seem to separate its cells").
				note("write key(%s) to split the lines, or key(%s) to keep them whole", suggest.Quote(trial.Header[0]),
					suggest.Quote(t.Header[0])))
	}
	return nil
}

// answers counts the different columns that the model names and the header has.
func (t *Table) answers() int {
	columns := map[int]bool{}
	for _, name := range t.options.Names {
		if column, _ := t.findAmong(t.Header, name); column >= 0 {
			columns[column] = true
		}
	}
	return len(columns)
}

func isFraction(cell string) bool { return isNumeral(cell) && strings.ContainsAny(cell, ".,") }

// splitAtSpaces returns the table that the text up to end gives when each run of
// spaces between cells is a tab, or nil if it gives none.
func (t *Table) splitAtSpaces(end int) *Table {
	text := make([]byte, 0, end-t.start)
	inCell, inQuotes, pending := false, false, false
	for _, c := range []byte(t.text[t.start:end]) {
		switch {
		case c == '"':
			inQuotes = !inQuotes
		case inQuotes:
		case c == ' ' || c == '\t':
			pending = inCell
			continue
		case c == '\n' || c == '\r':
			text, inCell, pending = append(text, c), false, false
			continue
		}
		if pending {
			text = append(text, '\t')
		}
		text, inCell, pending = append(text, c), true, false
	}
	spaced := *t
	spaced.text, spaced.start = string(text), 0
	spaced.forgetLayout()
	if spaced.findHeader() != nil || spaced.delimiter != '\t' {
		return nil
	}
	// pandas and R print a matrix with nothing above its row names.
	if spaced.head.withRowsBelow().hasShortHeader() &&
		(strings.HasPrefix(t.head.raw(0), "  ") || slices.Contains(t.options.Names, "")) {
		spaced.forgetLayout()
		spaced.addCorner(spaced.head)
	}
	return &spaced
}
