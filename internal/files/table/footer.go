package table

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/language/suggest"
)

// Below the header every row is data, but for those that the model skips and a
// footer: last rows without values that a cue or an empty row sets apart.

// footerBytes is how much of the end of a file may be notes that fill their rows.
const footerBytes = 4 << 10

// usualRow describes the first rows of data, against which an odd row stands out.
type usualRow struct {
	numeric  []bool // by column
	first    string // the first row's label
	line     int    // and its line
	list     bool   // most rows have one cell, in the last column
	full     bool   // hardly any row has only one cell
	dense    bool   // few rows follow an empty row, or lack their other cells
	spacing  int    // the empty lines that stand between any two rows
	keyWords int    // the most words in a label that is surely data
}

func (rows sample) usualRow(width int) usualRow {
	u := usualRow{numeric: make([]bool, width)}
	for column := range width {
		u.numeric[column] = rows[:min(len(rows), 16)].holdsNumbers(column)
	}
	if len(rows) == 0 {
		return u
	}
	u.first, u.line = firstFilled(&rows[0]), rows[0].line
	var gaps []int
	for i := 1; i < len(rows); i++ {
		gaps = append(gaps, rows[i].line-rows[i-1].lines-1)
	}
	if len(gaps) > 2 {
		u.spacing = slices.Min(gaps)
	}
	few := max(2, len(rows)/8)
	u.list = width == 1 || 2*count(rows,
		func(row *scanner) bool { return standsAlone(row) && row.filledWidth() == width }) > len(rows)
	u.full = count(rows, standsAlone) <= 1
	u.dense = count(gaps, func(gap *int) bool { return *gap > u.spacing }) <= few &&
		(u.list || count(rows[:(len(rows)+1)/2], standsAlone) == 0 || count(rows, standsAlone) <= few)
	for i := range rows {
		if 2*i < len(rows) || !standsAlone(&rows[i]) && !isSpaced(&rows[i]) {
			u.keyWords = max(u.keyWords, len(strings.Fields(firstFilled(&rows[i]))))
		}
	}
	return u
}

// isData judges a row that is not full, follows an empty row or stands near the end.
func (r *Rows) isData(gap bool) bool {
	t, s := r.t, &r.s
	if label := listedAs(s, t.options.Skip); label != "" {
		r.skip(label)
		return false
	}
	repeats := s.raw(0) == r.corner && sameCells(s, &t.head)
	if !gap && !repeats && !standsAlone(s) && s.pos < len(s.text)-footerBytes || t.keeps(s) {
		return true
	}
	if (repeats || gap && (standsAlone(s) || !t.holdsValues(s))) && r.secondLine == 0 && r.looks > 0 &&
		s.line > t.usual.line {
		r.looks--
		r.lookForSecondTable(gap)
	}
	if r.secondLine != 0 || !t.isRemark(s) {
		return true
	}
	if footer := t.footerFrom(s, gap); footer != nil {
		t.noteRows(footer, "left out as a footer", "keep(...) reads a row as data")
		s.pos = len(s.text)
		return false
	}
	r.judgeRemark(gap)
	return true
}

// isRemark reports whether a row has the shape of a note: one cell, a sentence
// that holds the delimiter, or a label with its text.
func (t *Table) isRemark(row *scanner) bool {
	return standsAlone(row) || isProse(row, &t.head) || isLabelled(row)
}

// hasCue and hasHint count only where the first label does not start in such a way too.
func (t *Table) hasCue(row *scanner) bool {
	label, first := firstFilled(row), t.usual.first
	alike := strings.Contains(first, ": ") && strings.Contains(label, ": ") ||
		strings.HasPrefix(first, "(") && strings.HasPrefix(label, "(c)") ||
		strings.HasPrefix(first, "# ") && strings.HasPrefix(label, "# ")
	return isCue(label) && (t.isShort(row) || !isCue(first) && !alike)
}

// isShort reports whether a row has too few cells to be data.
func (t *Table) isShort(row *scanner) bool { return len(row.fields) < len(t.Header) && !t.workbook }

func (t *Table) hasHint(row *scanner) bool {
	label := firstFilled(row)
	return wordCount(row) > 1 && isHint(label) && (letterCase(label) != 0 || !isHint(t.usual.first))
}

func (t *Table) isSentence(row *scanner) bool { return wordCount(row) > max(3, 2*t.usual.keyWords) }

// footerFrom returns the rows from this one on, if they are a footer.
func (t *Table) footerFrom(first *scanner, gap bool) (footer sample) {
	const mostNotes = 100
	gap = gap && first.line > t.usual.line
	apart := gap && t.usual.dense
	if !t.hasCue(first) && !((gap || t.isShort(first)) && t.hasHint(first)) && !(apart && t.isSentence(first)) {
		return nil
	}
	for row := first.fork(); len(footer) < mostNotes; {
		// A legend, such as ":,not available", has words where the table has numbers.
		legend := (gap || len(firstFilled(&row)) == 1) && namesNumbers(&row, t.usual.numeric)
		worded := t.isSentence(&row) || gap &&
			(wordCount(&row) > t.usual.keyWords+1 || strings.HasSuffix(firstFilled(first), ":"))
		note := t.hasCue(&row) && !hasValues(&row) || t.isRemark(&row) && (worded || isHint(firstFilled(&row)))
		if !legend && !note || !standsAlone(&row) && t.holdsValues(&row) || t.keeps(&row) {
			return nil
		}
		footer = append(footer, row.fork())
		if more := row.next(); row.fault != "" {
			return nil
		} else if !more {
			return footer
		}
	}
	return nil
}

// holdsValues reports whether a row has something like 5, $5 or 5 kg where the
// table has numbers. Years may be a header, and a date may be part of a note.
func (t *Table) holdsValues(row *scanner) bool {
	for column := min(1, len(t.Header)-1); column < len(t.Header); column++ {
		cell := row.cell(column)
		short := strings.ContainsAny(cell, "0123456789") && strings.Count(cell, " ") < 2
		if t.usual.numeric[column] && !isPeriod(cell) &&
			(isNumeral(cell) || short && !t.isRemark(row) && letterCase(cell) == 0) {
			return true
		}
	}
	return false
}

// judgeRemark points out a row that is read as data, but looks like a note or a heading.
func (r *Rows) judgeRemark(gap bool) {
	t, s := r.t, &r.s
	label, alone := firstFilled(s), standsAlone(s)
	unusual := alone && !t.usual.list && t.usual.full
	strong := t.hasCue(s) || unusual && (strings.HasSuffix(label, ":") ||
		t.hasHint(s) && letterCase(label) == 0 || t.isSentence(s) && literal.IsDate(t.usual.first))
	heading := s.line == t.usual.line && (namesDates(label) || len(t.Header) > 2 && namesKeys(label))
	weak := alone && (t.hasHint(s) || gap && wordCount(s) > 3 || unusual && t.isSentence(s)) ||
		unusual && (gap || heading)
	if strong || weak {
		r.noteLine = s.line
		t.suspectNote(strong, s)
	}
}

func (t *Table) suspectNote(strong bool, row *scanner) {
	label := firstFilled(row)
	t.suspect(strong, DoubtNote, t.Errorf(row.line, -1, "the row %s is read as data, but looks like a note or a heading",
		suggest.Quote(label)).
		note("leave it out with skip(%s), or write keep(%[1]s) if it is data", suggest.Quote(opening(label))))
}

// IsOdd reports whether the row looks like a note, or belongs to a second table.
func (r *Rows) IsOdd() bool { return r.secondLine != 0 || r.noteLine != 0 && r.noteLine == r.s.line }

// explain adds to a fault in a row what is known about the layout around it.
func (r *Rows) explain(e *Error) *Error {
	switch label := firstFilled(&r.s); {
	case r.secondLine != 0:
		e.note("a second table starts on line %d", r.secondLine).note(secondTableAdvice)
	case r.IsOdd(), r.s.line == r.t.usual.line && namesTier(label):
		e.note("the row looks like a note; leave it out with skip(%s)", suggest.Quote(opening(label)))
	}
	return e
}
