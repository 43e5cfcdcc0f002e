package table

import (
	"fmt"
	"strings"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/language/suggest"
)

// survey is a pass that looks ahead for cells that prove their decimal mark. It
// goes no further than it must. A later cell with the other mark is refused
// when it is read.
type survey struct {
	rows  *Rows
	own   []marks // the first that each column shows
	ended bool
	// These hold all that are shown, but in the first column, whose 1.2 may be a
	// label: by the columns that the model reads as numbers, and by the others.
	trusted, hinted marks
	isNumbers       []bool // by column; nil if all are
	witness         int    // the first column that gave a hint
}

// settledMark returns the decimal mark for an ambiguous cell that holds the
// character written, or 0 if nothing tells it.
func (r *Rows) settledMark(column int, written byte) byte {
	t := r.t
	switch {
	case r.isStored(column):
		return '.'
	case t.declared != 0:
		return t.declared
	}
	commaSeparated := t.delimiter == ',' && !t.workbook
	if t.survey == nil {
		// Between commas, only a cell in quotes can hold one.
		ended := commaSeparated && !strings.Contains(t.text, `"`)
		t.survey = &survey{rows: t.Rows(), own: make([]marks, len(t.Header)), ended: ended}
		if t.ReadAsNumbers != nil && !ended {
			t.survey.isNumbers = t.ReadAsNumbers()
		}
	}
	s := t.survey
	for s.own[column] == 0 && !s.ended {
		s.step()
	}
	switch {
	case s.own[column] != 0:
		return s.own[column].only()
	case commaSeparated && written == '.' && (s.trusted|s.hinted)&comma == 0:
		return '.' // the custom wherever commas separate cells
	case commaSeparated && written == '.' && s.trusted != point:
		return 0
	case s.trusted != 0:
		return s.trusted.only()
	}
	mark := s.hinted.only()
	if mark != 0 && !t.doubted[DoubtDecimal] && !t.suspected[DoubtDecimal] {
		customary := (mark == ',') == (t.delimiter == ';')
		t.suspect(!customary, DoubtDecimal, r.ambiguity(column, fmt.Sprintf(`only the column %s, which the model does not read as numbers, suggests the decimal mark "%c"`,
			suggest.Quote(t.Header[s.witness]), mark)))
	}
	return mark
}

func (s *survey) step() {
	if s.ended = !s.rows.Next(); s.ended {
		return
	}
	for column := range min(len(s.own), len(s.rows.s.fields)) {
		shown := s.rows.shownMark(column)
		if s.own[column] == 0 {
			s.own[column] = shown
		}
		// 10.100.100.100 has no say in other columns, as it may be an address.
		switch raw := s.rows.s.raw(column); {
		case shown == 0 || column == 0 || strings.Count(raw, ".") >= 3:
		case s.isNumbers == nil || s.isNumbers[column]:
			s.trusted |= shown
		case s.hinted&shown == 0 && !isMonth(trim(raw)):
			if s.hinted == 0 {
				s.witness = column
			}
			s.hinted |= shown
		}
	}
}

// isMonth reports whether a numeral is written like 10.2024.
func isMonth(cell string) bool {
	month, year, _ := strings.Cut(cell, ".")
	return len(month) == 2 && month <= "12" && literal.SpellsYear(year)
}

// shownMark returns the decimal mark that a cell proves, if any.
func (r *Rows) shownMark(column int) marks {
	raw := r.s.raw(column)
	switch _, mark, ambiguous, ok := plainDecimal(raw); {
	case r.isStored(column), ok && (ambiguous || mark == 0), !ok && isPlainWord(raw) && !isDigit(raw[0]):
		return 0
	case ok && mark == '.':
		return point
	}
	if fits := read(r.unflagged(trim(raw))).fits; fits != point|comma {
		return fits
	}
	return 0
}
