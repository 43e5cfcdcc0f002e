package expand

import (
	"fmt"
	"slices"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/check"
)

// warnOfDoubts passes on what the table has come to doubt while a statement read it.
func (e *expander) warnOfDoubts(t *check.Table) {
	for _, d := range e.open(t).TakeDoubts() {
		// A file that is read with other clauses is opened again, and has the same doubts.
		message := d.Summary()
		if e.doubted[message] {
			continue
		}
		if e.doubted == nil {
			e.doubted = map[string]bool{}
		}
		switch e.doubted[message] = true; d.Kind {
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
		}
	}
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
	message := fmt.Sprintf("%s: the %s %s is read as a member of `%s`", file.Name, part, e.show(totals[0]), s.Symbol.Name)
	if len(totals) > 1 {
		message += ", and so is " + e.show(totals[1])
	}
	if len(totals) > 2 {
		message += fmt.Sprintf(", and %d more", len(totals)-2)
	}
	e.warn("total-as-member", s.Table.File, message, fmt.Sprintf("it looks like a total or an average: leave it out with `%s(...)`, or write keep(%s) if it is data", clause, e.show(totals[0])))
}

// totalsIn returns the labels in a set that almost surely stand for totals. The
// name alone tells it only at the end, or where there are no numbers to ask.
func (e *expander) totalsIn(t *check.Table, members *set) (totals []float64) {
	const atEachEnd = 1000 // members whose names are judged; subtotals recur
	type candidate struct {
		label       float64
		name        table.TotalName
		first, last bool
	}
	var candidates []candidate
	file := e.open(t)
	labels, seen := map[string]bool{}, map[uint64]bool{}
	for p := members.size - 1; p >= 0 && members.size > 1; p-- {
		if p < members.size-atEachEnd {
			p = min(p, atEachEnd)
		}
		for i := range members.arity {
			v := members.component(p, i)
			if !isText(v) || seen[identity(v)] || file.Keeps(e.label(v)) {
				continue
			}
			seen[identity(v)] = true
			if name := table.NamesTotal(e.label(v)); name != table.NoTotal {
				candidates, labels[e.label(v)] = append(candidates, candidate{v, name, p == 0, p == members.size-1}), true
			}
		}
	}
	if candidates == nil {
		return e.unnamedTotal(t, members)
	}
	proven := e.proveTotals(t, labels)
	for _, c := range slices.Backward(candidates) {
		if proven[e.label(c.label)] || c.name == table.CertainTotal || c.name == table.LikelyTotal && (c.last || c.first && proven == nil) {
			totals = append(totals, c.label)
		}
	}
	return totals
}

// unnamedTotal returns the first or last member if its numbers alone show it to be a total.
func (e *expander) unnamedTotal(t *check.Table, members *set) []float64 {
	if members.arity > 1 || members.size < 4 || !e.open(t).IsSmall() {
		return nil
	}
	for _, p := range []int{members.size - 1, 0} {
		v := members.component(p, 0)
		if label := e.label(v); isText(v) && !e.open(t).Keeps(label) && e.proveTotals(t, map[string]bool{label: true})[label] {
			return []float64{v}
		}
	}
	return nil
}

func (e *expander) proveTotals(t *check.Table, labels map[string]bool) map[string]bool {
	file := e.open(t)
	if t.Columns {
		return file.TotalColumns(e.setHeadings(t), labels)
	}
	return file.TotalRows(e.keyColumns(file, t, 1), labels)
}
