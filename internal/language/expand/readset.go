package expand

import (
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/check"
)

// setReader collects the distinct keys of some columns.
type setReader struct {
	guesser
	statement *check.Statement
	key       []float64
	set       *set
	isLabel   func(int, string) bool
	err       error
}

func (e *expander) readSet(s *check.Statement, later []*check.Statement) *set {
	members := e.readAhead[s]
	if members == nil && s.Table.Columns {
		members = e.readHeader(s.Table)
	} else if members == nil {
		members = e.readKeys(s, later)
	}
	e.reserve(float64(members.entries()))
	e.warnOfOddSet(s, members)
	e.passOnFindings(s.Table)
	return members
}

func (e *expander) readHeader(t *check.Table) *set {
	members := &set{arity: 1}
	for _, heading := range e.setHeadings(t) {
		members.add([]float64{e.keyValue(heading.Key)})
	}
	e.limitSet(float64(members.size), 1, e.running)
	return members
}

func (e *expander) setHeadings(t *check.Table) []table.Heading {
	file := e.open(t)
	return e.headings(file, t, e.keyColumns(file, t, 1), table.Matrix{IsLabel: func(text string) bool { return slices.Contains(t.Keep, text) }})
}

// readKeys reads a set from the rows of its file. The same pass reads the sets
// that the next statements take from that file.
func (e *expander) readKeys(s *check.Statement, later []*check.Statement) *set {
	const lookAhead = 16
	file := e.open(s.Table)
	readers := []*setReader{e.newSetReader(file, s)}
	for _, other := range later[:min(lookAhead, len(later))] {
		if _, isSet := other.Syntax.(*dsl.Set); isSet && other.Table != nil && !other.Table.Columns {
			e.try(func() {
				if e.opened[e.sourceOf(other.Table)] == file {
					readers = append(readers, e.newSetReader(file, other))
				}
			})
		}
	}
	rows := file.Rows()
	for readers[0].err == nil && rows.Next() {
		e.spend(1)
		for _, r := range readers {
			if r.err == nil && !r.guess(rows) {
				e.collect(r, rows)
			}
		}
	}
	if err := rows.Err(); err != nil {
		e.opened[e.sourceOf(s.Table)] = nil
		e.failData("data-file", s.Table.File, err)
	}
	if readers[0].err != nil {
		e.failData("data-key", s.Table.File, readers[0].err)
	}
	if e.readAhead == nil {
		e.readAhead = map[*check.Statement]*set{}
	}
	for _, r := range readers[1:] {
		if r.err == nil {
			e.readAhead[r.statement] = r.set
		}
	}
	return readers[0].set
}

func (e *expander) newSetReader(file *table.Table, s *check.Statement) *setReader {
	columns := e.keyColumns(file, s.Table, 1)
	return &setReader{
		guesser: guesser{columns: columns}, statement: s, key: make([]float64, len(columns)), set: &set{arity: len(columns)},
		isLabel: func(_ int, text string) bool { return slices.Contains(s.Table.Keep, text) },
	}
}

func (e *expander) collect(r *setReader, rows *table.Rows) {
	if r.err = e.readKey(rows, r.columns, r.key, r.isLabel); r.err != nil {
		return
	}
	position, added := r.set.add(r.key)
	if r.learn(rows, position); added {
		e.limitSet(float64(r.set.size), len(r.key), r.statement.Syntax)
	}
}
