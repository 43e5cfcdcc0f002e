package expand

import (
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/check"
	"github.com/owac/owac/internal/table"
)

// setReader collects the distinct keys of some columns.
type setReader struct {
	statement *check.Statement
	columns   []int
	key       []float64
	members   finder
	err       error
}

// finder searches a set, guessing first that the keys come in the set's order.
type finder struct {
	*set
	last int
}

func (f *finder) guess(key []float64) bool {
	if f.step != 0 || f.size == 0 {
		return false
	}
	if equal(key, f.members[f.last*f.arity:]) {
		return true
	}
	if f.last++; f.last == f.size {
		f.last = 0
	}
	return equal(key, f.members[f.last*f.arity:])
}

func (e *expander) readSet(s *check.Statement, later []*check.Statement) *set {
	members := e.readAhead[s]
	if members == nil && s.Table.Columns {
		members = e.readHeader(s.Table)
	} else if members == nil {
		members = e.readKeys(s, later)
	}
	e.reserve(float64(members.entries()))
	return members
}

func (e *expander) readHeader(t *check.Table) *set {
	file, members := e.open(t), &set{arity: 1}
	for _, heading := range e.headings(file, t, e.keyColumns(file, t, 1)) {
		members.add([]float64{e.keyValue(heading.Key)})
	}
	e.limitSet(float64(members.size), 1, e.running)
	return members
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
			e.collect(r, rows)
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
			e.readAhead[r.statement] = r.members.set
		}
	}
	return readers[0].members.set
}

func (e *expander) newSetReader(file *table.Table, s *check.Statement) *setReader {
	columns := e.keyColumns(file, s.Table, 1)
	return &setReader{statement: s, columns: columns, key: make([]float64, len(columns)), members: finder{set: &set{arity: len(columns)}}}
}

func (e *expander) collect(r *setReader, rows *table.Rows) {
	if r.err != nil {
		return
	}
	if r.err = e.readKey(rows, r.columns, r.key); r.err != nil || r.members.guess(r.key) {
		return
	}
	added := false
	if r.members.last, added = r.members.add(r.key); added {
		e.limitSet(float64(r.members.size), len(r.key), r.statement.Syntax)
	}
}
