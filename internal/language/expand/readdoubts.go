package expand

import (
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/check"
)

// CodeTableNote is the code of the notes on how a table was read.
const CodeTableNote = "table-note"

// passOnFindings passes on the doubts and notes that a table has after a statement read it.
func (e *expander) passOnFindings(t *check.Table) {
	file := e.open(t)
	for _, d := range file.Doubts() {
		message := d.Summary()
		if !e.isNews(message) {
			continue
		}
		switch d.Kind {
		case table.DoubtHeader:
			e.warn("doubtful-header", t.File, message, d.Notes...)
		case table.DoubtNote:
			e.warn("note-as-data", t.File, message, d.Notes...)
		case table.DoubtSecondTable:
			e.warn("second-table", t.File, message, d.Notes...)
		case table.DoubtDecimal:
			e.warn("doubtful-decimal", t.File, message, d.Notes...)
		case table.DoubtEncoding:
			e.warn("doubtful-encoding", t.File, message, d.Notes...)
		case table.DoubtKey:
			e.warn("no-key-column", t.File, message, d.Notes...)
		}
	}
	for _, note := range file.Notes() {
		e.noteTable(t, note)
	}
}

func (e *expander) noteTable(t *check.Table, note string) {
	if e.isNews(note) {
		e.model.Notes = append(e.model.Notes, note)
		e.notes = append(e.notes, dsl.Diagnostic{Code: CodeTableNote, Range: t.File.Span(), Message: note})
	}
}

// isNews reports whether a message is yet to be passed on. Several statements
// read a file, and one with other clauses opens it again.
func (e *expander) isNews(message string) bool {
	if e.told == nil {
		e.told = map[string]bool{}
	}
	known := e.told[message]
	e.told[message] = true
	return !known
}

// warnOfOddSet points out a table without data, and totals that are read as members.
func (e *expander) warnOfOddSet(s *check.Statement, members *set) {
	part, clause := "row", "skip"
	if s.Table.Columns {
		part, clause = "column", "except"
	}
	file := e.open(s.Table)
	if members.size == 0 {
		e.warn("empty-table", s.Table.File, fmt.Sprintf("%s has no %s of data, so `%s` is empty", file.Name, part, s.Symbol.Name), file.SheetNotes()...)
	}
	totals := e.totalsIn(s.Table, members)
	if totals == nil {
		return
	}
	first := e.show(e.intern(totals[0]))
	message := fmt.Sprintf("%s: the %s %s is read as a member of `%s`", file.Name, part, first, s.Symbol.Name)
	if len(totals) > 1 {
		message += ", and so is " + e.show(e.intern(totals[1]))
	}
	if len(totals) > 2 {
		message += fmt.Sprintf(", and %d more", len(totals)-2)
	}
	e.warn("total-as-member", s.Table.File, message,
		fmt.Sprintf("it looks like a total or an average: leave it out with `%s(...)`, or write keep(%s) if it is data", clause, first))
}

// totalsIn returns the labels in a set that almost surely stand for totals. A large
// table is read again only if a label near one of its ends suggests one.
func (e *expander) totalsIn(t *check.Table, members *set) []string {
	const atEachEnd = 1000
	file := e.open(t)
	if members.size < 2 {
		return nil
	}
	if t.Columns {
		return file.TotalColumns(e.setHeadings(t))
	}
	labels, near := members.members, min(atEachEnd, len(members.members))
	suggests := func(v float64) bool { return isText(v) && table.MayNameTotal(e.label(v)) }
	if !file.IsSmall() && !slices.ContainsFunc(labels[:near], suggests) &&
		!slices.ContainsFunc(labels[len(labels)-near:], suggests) {
		return nil
	}
	return file.TotalRows(e.keyColumns(file, t, 1))
}
