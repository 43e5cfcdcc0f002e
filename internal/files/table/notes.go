package table

import (
	"fmt"
	"slices"

	"github.com/owac/owac/internal/language/suggest"
)

// Doubt is a reading of the file that is allowed, but almost surely not meant.
type Doubt struct {
	Kind DoubtKind
	*Error
}

// DoubtKind is what a doubt is about.
type DoubtKind uint8

// The kinds of doubt.
const (
	DoubtHeader DoubtKind = iota
	DoubtNote
	DoubtSecondTable
	DoubtDecimal
	DoubtEncoding
	DoubtKey
	DoubtTotal
	doubtKinds
)

// findings is what a table has to tell. It has at most one doubt, and one
// weaker suspicion, of each kind.
type findings struct {
	doubts             []Doubt
	notes              []string
	doubted, suspected [doubtKinds]bool
}

// Doubts returns the doubts that have arisen so far.
func (t *Table) Doubts() []Doubt { return t.doubts }

func (t *Table) doubt(kind DoubtKind, e *Error) {
	if !t.doubted[kind] {
		t.doubted[kind] = true
		t.doubts = append(t.doubts, Doubt{kind, e})
	}
}

// suspect raises a doubt on strong evidence, and otherwise leaves a note.
func (t *Table) suspect(strong bool, kind DoubtKind, e *Error) {
	if strong {
		t.doubt(kind, e)
	} else if !t.suspected[kind] {
		t.suspected[kind] = true
		t.addNote(e)
	}
}

func (t *Table) addNote(e *Error) {
	if note := e.Error() + "."; !slices.Contains(t.notes, note) {
		t.notes = append(t.notes, note)
	}
}

// Notes names the rows and columns that have so far been left out or taken into
// the header, and the readings that are only slightly in doubt.
func (t *Table) Notes() []string {
	var titles, tiers sample
	for row := t.top.fork(); row.line <= t.body.line && row.start < t.body.pos; {
		switch {
		case row.line == t.HeaderLine:
		case slices.ContainsFunc(t.tiers, func(tier scanner) bool { return tier.line == row.line }):
			tiers = append(tiers, row.fork())
		default:
			titles = append(titles, row.fork())
		}
		if !row.next() {
			break
		}
	}
	if t.linesAbove > 0 {
		t.addNote(t.Errorf(t.linesAbove+1, -1, "all above this line is left out, as header(...) or table(...) says"))
	}
	if t.endLine > 0 {
		t.addNote(t.Errorf(t.endLine, -1, "another table starts here, and is left out with all below it"))
	}
	t.noteRows(titles, fmt.Sprintf("left out above the header %s on line %d", suggest.Quote(firstFilled(&t.head)),
		t.HeaderLine),
		"header(...) states the header's line")
	t.noteRows(tiers, "taken into the header", "keep(...) reads a row as data")
	return t.notes
}

func (t *Table) noteRows(rows sample, fate, advice string) {
	var labels []string
	for i := range rows {
		labels = append(labels, firstFilled(&rows[i]))
	}
	if labels != nil {
		t.addNote(t.Errorf(rows[0].line, -1, "%s %s", subject("row", labels), fate).note("%s", advice))
	}
}

// NoteColumns notes that some columns are left out, and why. It passes over
// those that the model names, and so reads or excepts.
func (t *Table) NoteColumns(names []string, why string) {
	named := map[string]bool{}
	for _, name := range t.options.Names {
		named[suggest.Loose(name)] = true
	}
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return named[suggest.Loose(name)] })
	if len(names) > 0 {
		t.addNote(t.Errorf(t.HeaderLine, -1, "%s left out %s", subject("column", names), why))
	}
}

// subject starts a sentence, as in `the rows "a", "b" are`.
func subject(noun string, names []string) string {
	const most = 100
	if len(names) == 1 {
		return fmt.Sprintf("the %s %s is", noun, suggest.Quote(names[0]))
	}
	return fmt.Sprintf("the %ss %s are", noun, suggest.ListUpTo(names, most))
}
