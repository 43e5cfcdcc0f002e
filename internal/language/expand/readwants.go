package expand

import (
	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/check"
)

// What all statements want of a file helps to read it for the first of them.

// readersOf returns the statements that read a sheet or file, as far as their
// paths can be evaluated yet.
func (e *expander) readersOf(from source) (readers []*check.Statement) {
	if e.sources == nil {
		e.sources = map[*check.Table]source{}
	}
	for _, s := range e.program.Statements {
		if s.Table == nil {
			continue
		}
		other, known := e.sources[s.Table]
		if !known && e.try(func() { other = e.sourceOf(s.Table) }) {
			e.sources[s.Table] = other
		}
		if other.path == from.path && other.sheet == from.sheet && other.part == from.part && other.header == from.header {
			readers = append(readers, s)
		}
	}
	return readers
}

// addWants tells the table which columns and rows its readers name.
func (e *expander) addWants(o *table.Options, readers []*check.Statement) {
	if e.kept == nil {
		e.kept = map[string]bool{}
	}
	for _, s := range readers {
		t, isParam := s.Table, s.Symbol.Role == check.ParamName
		for _, columns := range [][]check.Column{t.Keys, t.Except} {
			for _, column := range columns {
				o.Names = append(o.Names, column.Name)
			}
		}
		if t.Value != nil || isParam && !t.Columns {
			o.Names = append(o.Names, valueColumn(s).Name)
		}
		o.Several = o.Several || t.Columns || len(t.Keys) > 1 || isParam && s.Symbol.Arity > 0
		o.Matrix = o.Matrix || t.Columns
		o.Keep = append(o.Keep, t.Keep...)
		for _, label := range t.Keep {
			e.kept[label] = true
		}
	}
}

// valueColumn returns the name of the column that a parameter's values come from.
func valueColumn(s *check.Statement) *check.Column {
	if s.Table.Value != nil {
		return s.Table.Value
	}
	return &check.Column{Name: s.Symbol.Name, Range: s.Symbol.Range}
}

// numberColumns tells for each column of a file whether a parameter reads it as numbers.
func (e *expander) numberColumns(file *table.Table, from source) []bool {
	isNumbers := make([]bool, len(file.Header))
	for _, s := range e.readersOf(from) {
		if s.Symbol.Role != check.ParamName || s.Symbol.AsLabel && !s.Symbol.AsNumber {
			continue
		}
		e.try(func() {
			if !s.Table.Columns {
				isNumbers[e.namedColumns(file, *valueColumn(s))[0]] = true
				return
			}
			var wanted *set
			if last := s.Domain.Bindings[len(s.Domain.Bindings)-1].Set; last.Symbol != nil && last.Arity == 1 {
				wanted = e.entities[last.Symbol.ID].set
			}
			keys := e.keyColumns(file, s.Table, s.Symbol.Arity-1)
			for _, heading := range e.headings(file, s.Table, keys, table.Matrix{Name: s.Symbol.Name}) {
				if wanted == nil || wanted.find([]float64{e.keyValue(heading.Key)}) >= 0 {
					isNumbers[heading.Column] = true
				}
			}
		})
	}
	return isNumbers
}
