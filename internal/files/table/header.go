package table

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// findHeader finds the delimiter and passes over titles. Taking a header for a
// title would lose a row without a word, while the opposite mistake ends in an
// error; so a row is passed over only on evidence.
func (t *Table) findHeader() error {
	s := t.firstScanner()
	rows := takeSample(&s)
	switch {
	case len(rows) == 0 && s.fault != "":
		return t.Errorf(s.line, -1, "%s", s.fault)
	case len(rows) == 0:
		return t.noteSheets(t.Errorf(0, -1, "the table is empty").note("it needs a header row that names the columns"))
	}
	if t.delimiter == ',' && !t.workbook && statedDelimiter(t.text) == 0 && rows.isColumnOfCommaNumbers() {
		t.delimiter = ';'
		s = t.scanner()
		if rows = takeSample(&s); len(rows) == 0 {
			return t.Errorf(s.line, -1, "%s", s.fault)
		}
	}
	t.top = rows[0]
	switch {
	case t.options.HeaderLine == NoHeader:
		t.numberColumns(rows)
	case t.options.HeaderLine > 0:
		t.setHeader(rows)
	case !t.workbook && rows.lacksCorner():
		t.addCorner(rows[0])
	default:
		t.chooseHeader(rows)
	}
	return nil
}

// chooseHeader passes over the titles, and keeps in mind the rows that could
// still be the header.
func (t *Table) chooseHeader(rows sample) {
	titles := rows.titles(t.workbook)
	if titles > 0 && filled(&rows[titles-1]) == filled(&rows[titles]) && !standsAlone(&rows[titles]) &&
		slices.ContainsFunc(t.options.Names, rows[titles-1].has) && !slices.ContainsFunc(t.options.Names, rows[titles].has) {
		titles-- // the model shows that an empty row follows the header
	}
	upper := rows[:titles].tableAmongTitles()
	if upper >= 0 && t.options.Part > 0 {
		titles, upper = upper, -1
	}
	t.setHeader(rows[titles:])
	if upper >= 0 && t.answers() == 0 {
		t.doubt(DoubtHeader, t.Errorf(rows[upper].line, -1,
			"this looks like a table, but is passed over as titles above the header on line %d", t.HeaderLine).
			note("choose the upper table with table(1), or the lower with header(%d)", t.HeaderLine))
	}
	if titles > 0 && (t.tiers == nil || standsAlone(&t.tiers[0])) && repeatsName(&t.head) &&
		rows[titles-1].lines+1 == t.head.line && rows[titles-1].filledWidth() > 1 {
		t.tiers = append([]scanner{rows[titles-1]}, t.tiers...) // its names span several columns each
	}
	if t.body.line == t.head.line {
		t.suspectHeader(rows[titles:])
	}
}

// setHeader takes the first of the rows for the header.
func (t *Table) setHeader(rows sample) {
	last := rows.withoutMargin().headerRows() - 1
	if kept := slices.IndexFunc(rows[1:last+1], func(row scanner) bool { return t.keeps(&row) }); kept >= 0 {
		last = kept
	}
	t.nameColumns(rows[0])
	t.tiers, t.body = nil, rows[last]
	if last > 0 {
		t.tiers = rows[1 : last+1]
	}
	t.usual = rows[last+1:].usualRow(len(t.Header))
}

func (t *Table) nameColumns(row scanner) {
	t.head, t.HeaderLine, t.survey = row, row.line, nil
	t.Header = make([]string, row.filledWidth())
	for column := range t.Header {
		t.Header[column] = columnName(&row, column)
	}
}

func columnName(row *scanner, column int) string {
	// pandas writes the name that it gave to a column without one.
	if name := row.cell(column); !strings.HasPrefix(name, "Unnamed: ") {
		return strings.Clone(norm.NFC.String(name))
	}
	return ""
}

// numberColumns gives a table without a header the names 1, 2, 3 and so on.
func (t *Table) numberColumns(rows sample) {
	var names []byte
	for column := range max(rows.usualWidth(), rows[0].filledWidth()) {
		names = append(strconv.AppendInt(names, int64(column+1), 10), t.delimiter)
	}
	head := newScanner(string(names[:len(names)-1]), t.delimiter)
	head.next()
	head.line = 0
	t.nameColumns(head)
	t.body, t.usual = rows[0].fork(), rows.usualRow(len(t.Header))
	t.body.pos, t.body.lines = t.body.start, t.body.line-1
}

// lacksCorner reports whether the header has no cell above the row names, as R's
// write.table has it. The quotes tell that from a header that lacks its last name.
func (rows sample) lacksCorner() bool {
	names := rows[0].fields
	if !rows.hasShortHeader() || slices.ContainsFunc(names, func(f field) bool { return !f.quoted }) {
		return false
	}
	counts := true
	for i := 1; i < len(rows); i++ {
		if !rows[i].fields[0].quoted {
			return false
		}
		counts = counts && rows[i].cell(0) == strconv.Itoa(i)
	}
	if counts || len(names) == 1 || rows[1:].startsWithNames() {
		return counts
	}
	// Between commas, the surplus cell may be the decimals of a number.
	for column := 2; rows[0].delimiter == ',' && column <= len(names); column++ {
		if !slices.ContainsFunc(rows[1:], func(row scanner) bool { return !allDigits(row.raw(column)) }) {
			return false
		}
	}
	return true
}

// hasShortHeader reports whether every row has one cell more than the first.
func (rows sample) hasShortHeader() bool {
	width := len(rows[0].fields) + 1
	return slices.ContainsFunc(rows, func(row scanner) bool { return row.filledWidth() == width }) &&
		!slices.ContainsFunc(rows[1:], func(row scanner) bool { return len(row.fields) != width })
}

// addCorner sets a header whose first column has no cell.
func (t *Table) addCorner(row scanner) {
	row.fields = append([]field{{start: row.start, end: row.start}}, row.fields...)
	t.setHeader(row.withRowsBelow())
}

// isColumnOfCommaNumbers reports whether the rows are one name above numbers
// such as 1,5, in which the comma is no delimiter.
func (rows sample) isColumnOfCommaNumbers() bool {
	last, commas := len(rows)-1, false
	for ; last >= 0 && isNumeral(trim(rows[last].text[rows[last].start:rows[last].end])); last-- {
		commas = commas || len(rows[last].fields) > 1
	}
	if !commas || last < 0 || len(rows[last].fields) > 1 {
		return false
	}
	// Higher up there may be titles, but no header of several columns.
	return !slices.ContainsFunc(rows[:last], func(row scanner) bool {
		return row.filledWidth() > 1 && !isSpaced(&row)
	})
}
