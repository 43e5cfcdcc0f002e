package table

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/literal"
)

// footerBytes is how much of the end of a file may be notes that fill their rows.
const footerBytes = 4 << 10

// layout is what a pass knows about the rows that are no data.
type layout struct {
	corner    string // the header's first cell, as it is written
	watchFrom int    // the offset from which even a full row is looked at
	flagged   bool   // values may end with Eurostat's flags
	looks     int    // how often the pass may still look at an odd row

	noteLine int // of the last row that looked like a note
	// A second table starts on secondLine, at the offset secondStart.
	secondLine, secondStart int
}

func (t *Table) newLayout() layout {
	const mostLooks = 200
	l := layout{corner: t.head.raw(0), watchFrom: len(t.text) - footerBytes, looks: mostLooks, noteLine: t.usual.wordsLine}
	if t.options.Skip != nil {
		l.watchFrom = 0
	}
	_, period, _ := strings.Cut(strings.ToLower(l.corner), `\`)
	l.flagged = strings.HasPrefix(period, "time") || strings.HasPrefix(period, "geo")
	return l
}

// isData judges a row that is not full, follows an empty row or stands near the
// end. It leaves out what the model skips and the notes that close the file, and
// doubts other rows that look like no data.
func (r *Rows) isData(gap bool) bool {
	t, s := r.t, &r.s
	if t.options.Skip != nil && isListed(s, t.options.Skip) {
		return false
	}
	alone, repeats := standsAlone(s), s.raw(0) == r.corner && sameCells(s, &t.head)
	nearEnd := s.pos >= len(s.text)-footerBytes
	odd := gap && !t.holdsValues(s) || alone && (gap || !t.usual.list) || repeats
	if !odd && !nearEnd || isListed(s, t.options.Keep) {
		return true
	}
	if odd && (gap || repeats) && r.secondLine == 0 && r.looks > 0 && s.line > t.usual.firstLine {
		r.looks--
		r.lookForSecondTable(gap)
	}
	if r.secondLine != 0 {
		return true
	}
	first := firstFilled(s)
	sentence := alone || isProse(s, &t.head) || strings.HasSuffix(first, ":") && !hasValues(s)
	if !sentence {
		return true
	}
	said := !t.usual.noted && strings.ContainsAny(first, " :：©_=-") && saysItIsNote(first)
	if said && (gap || !t.usual.list) && (alone || !t.holdsValues(s)) && t.onlyNotesFollow(s, gap) {
		s.pos = len(s.text)
		return false
	}
	namesKeys := s.line == t.usual.firstLine && isHeadingWord(first) && t.usual.full && len(t.Header) > 2 && t.usual.numeric[1]
	if said || alone && (namesKeys || t.looksLikeNote(first, gap)) {
		if r.noteLine = s.line; !t.doubted[DoubtNote] {
			t.doubtNote(s)
		}
	}
	return true
}

func (t *Table) doubtNote(row *scanner) {
	t.doubt(DoubtNote, t.Errorf(row.line, -1, "the row %s is read as data, but looks like a note or a heading", quote(firstFilled(row))).
		note("leave it out with skip(%s), or write keep(%[1]s) if it is data", quote(opening(firstFilled(row)))))
}

// looksLikeNote judges the only cell of a row.
func (t *Table) looksLikeNote(cell string, gap bool) bool {
	words := strings.Count(cell, " ") + 1
	if words > 1 && (t.usual.dated && !strings.ContainsAny(cell, "0123456789") || !t.usual.list && t.usual.numeric[0] && !isNumeral(cell)) {
		return true
	}
	if t.usual.list {
		return words > t.usual.keyWords+1 && footnoteSign().MatchString(cell) || gap && t.usual.dense && words > 2*t.usual.keyWords+2
	}
	return words > max(3, 2*t.usual.keyWords) && t.usual.keyWords > 0 || strings.HasSuffix(cell, ":") || words > 1 && footnoteSign().MatchString(cell) ||
		gap && t.usual.dense && (words > t.usual.keyWords || t.usual.full && !isNumeral(cell) && !literal.IsDate(cell))
}

// holdsValues reports whether a row has a number where the table has its values,
// and is no header of years.
func (t *Table) holdsValues(row *scanner) bool {
	for column := min(1, len(t.Header)-1); column < len(t.Header); column++ {
		if cell := row.cell(column); t.usual.numeric[column] && isNumeral(cell) && !literal.SpellsYear(cell) {
			return true
		}
	}
	return false
}

// hasDigitsInValues reports whether a row has something like $5 or 5 kg where the table has its values.
func (t *Table) hasDigitsInValues(row *scanner) bool {
	for column := 1; column < len(t.Header); column++ {
		if cell := row.cell(column); t.usual.numeric[column] && strings.ContainsAny(cell, "0123456789") && strings.Count(cell, " ") < 2 {
			return true
		}
	}
	return false
}

// onlyNotesFollow reports whether no row below the scanner's could be data. Where
// no empty row sets the notes apart, a few words may be a member without values.
func (t *Table) onlyNotesFollow(row *scanner, gap bool) bool {
	const mostNotes = 100
	numbers := slices.Contains(t.usual.numeric[1:], true)
	s, mostKeyWords := row.fork(), t.usual.keyWords+1
	if !gap {
		mostKeyWords = max(4, 2*t.usual.keyWords)
	}
	for range mostNotes {
		if !s.next() {
			return s.fault == ""
		}
		first, words := firstFilled(&s), wordCount(&s)
		legend := numbers && (gap || len(first) == 1) && !standsAlone(&s) && namesNumbers(&s, t.usual.numeric) && !hasValues(&s) && !t.hasDigitsInValues(&s)
		sentence := (standsAlone(&s) || isProse(&s, &t.head) && !t.holdsValues(&s)) && (words > mostKeyWords || footnoteSign().MatchString(first))
		if !legend && !sentence && (!saysItIsNote(first) || hasValues(&s)) {
			return false
		}
	}
	return false
}

// IsOdd reports whether the row looks like a note, or belongs to a second table.
func (r *Rows) IsOdd() bool { return r.secondLine != 0 || r.noteLine != 0 && r.noteLine == r.s.line }

// explain adds to a fault in a row what is known about the layout around it.
func (r *Rows) explain(e *Error) *Error {
	switch {
	case r.secondLine != 0:
		e.note("a second table starts on line %d", r.secondLine).note(secondTableAdvice)
	case r.IsOdd():
		e.note("the row looks like a note; leave it out with skip(%s)", quote(opening(firstFilled(&r.s))))
	}
	return e
}
