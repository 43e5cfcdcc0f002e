package table

import "strings"

// survey is a pass that looks ahead for cells that prove their decimal mark. It
// goes no further than it must. A later cell with the other mark is refused
// when it is read.
type survey struct {
	rows   *Rows
	own    []marks // the first that each column shows
	others marks   // all that are shown, but in the first column, whose 1.2 may be a label
	ended  bool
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
	}
	s := t.survey
	for s.own[column] == 0 && !s.ended {
		s.step()
	}
	switch {
	case s.own[column] != 0:
		return s.own[column].only()
	case !commaSeparated || written == ',':
		return s.others.only()
	case s.others&comma == 0:
		return '.' // the custom wherever commas separate cells
	}
	return 0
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
		if shown != 0 && column > 0 && strings.Count(s.rows.s.raw(column), ".") < 3 {
			s.others |= shown
		}
	}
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
	if fits := read(trim(raw)).fits; fits != point|comma {
		return fits
	}
	return 0
}
