package expand

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/infile"
	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

// modelFile is an MPS or LP file that statements read.
type modelFile struct {
	*mipfile.File
	path    string
	members *set // the columns' names
	costs   []*check.Statement
	copies  []fileCopy
}

// fileCopy is a variable that holds a file's columns.
type fileCopy struct {
	statement *check.Statement
	columns   []int32 // the model's, for each of the file's
	family    *model.Family
	firstRow  int
}

// fromModelFile runs the statement if it reads an MPS or LP file, and reports whether it does.
func (e *expander) fromModelFile(s *check.Statement) bool {
	if s.Table == nil || e.entities[s.Symbol.ID].ready { // by --set
		return false
	}
	path := e.sourceOf(s.Table).path
	if !mipfile.Named(path) {
		if s.RowsName() != "" {
			e.fail("data-file", s.Table.File, path+": a variable is read from a file whose name ends in .mps, .lp, .mps.gz or .lp.gz")
		}
		return false
	}
	switch syntax := s.Syntax.(type) {
	case *dsl.Set:
		if e.refuseClauses(syntax.From, "columns"); !s.Table.Columns {
			e.fail("bad-clause", syntax.From, "a set from an MPS or LP file holds its columns; add `columns`")
		}
		e.define(s, entity{set: e.openModelFile(s.Table, path).members})
	case *dsl.Param:
		e.refuseClauses(syntax.From, "")
		e.readCosts(s, e.openModelFile(s.Table, path))
	case *dsl.Var:
		e.readColumnsAndRows(s, syntax, e.openModelFile(s.Table, path))
	}
	return true
}

func (e *expander) refuseClauses(from *dsl.From, except string) {
	for _, clause := range from.Clauses {
		if clause.Word != except {
			e.fail("bad-clause", clause, "`"+clause.Word+"` is for tables, and this is an MPS or LP file")
		}
	}
}

func (e *expander) openModelFile(t *check.Table, path string) *modelFile {
	if i := slices.IndexFunc(e.modelFiles, func(f *modelFile) bool { return f.path == path }); i >= 0 {
		if e.modelFiles[i].members == nil { // its fault has been reported
			panic(abort{})
		}
		return e.modelFiles[i]
	}
	file := &modelFile{path: path}
	e.modelFiles, e.dataFiles = append(e.modelFiles, file), append(e.dataFiles, path)
	data, err := infile.Read(path, limits.Unpacked, e.options.Limits)
	if err != nil {
		e.failData("data-file", t.File, err, e.explainMissing(err, path, t.File)...)
	}
	// Like a table's, the file's faults are shown at the statement, and begin with their own place.
	placed := func(d dsl.Diagnostic) string {
		if line, _ := d.Range.Position(); line > 0 {
			return fmt.Sprintf("%s:%d: %s", path, line, d.Message)
		}
		return d.Message
	}
	file.File, err = mipfile.Read(e.ctx, path, data, e.options.Limits)
	if faults, ok := errors.AsType[dsl.Diagnostics](err); ok {
		e.fail(faults[0].Code, t.File, placed(faults[0]), faults[0].Notes...)
	}
	e.poll() // any other error is that of ctx
	for _, w := range file.Warnings {
		e.warn(w.Code, t.File, placed(w), w.Notes...)
	}
	e.model.Notes = append(e.model.Notes, file.Model.Notes...)
	size := file.Model.Size()
	e.limitSet(float64(size.Columns), 1, e.running)
	e.spend(size.Columns + size.Nonzeros)
	members := &set{arity: 1}
	for _, family := range file.Model.Variables {
		members.push([]float64{e.intern(family.Name)})
	}
	e.reserve(float64(members.entries()))
	file.members = members
	return file
}

// placesOf returns a declaration's shape, and the place in it of each of the
// file's columns. Its members must be those columns, in any order.
func (e *expander) placesOf(s *check.Statement, file *modelFile) (shape, []int32) {
	const advice = "declare the set with `from FILE columns`"
	if s.Domain.Arity != 1 {
		e.fail("index-count", s.Symbol.Range, "`"+s.Symbol.Name+"` needs one index, for the columns of "+file.path, advice)
	}
	dimensions, key := e.shape(s), []float64{0}
	places := make([]int32, file.members.size)
	for j := range places {
		file.members.load(j, key)
		if places[j] = int32(dimensions.find(key)); places[j] < 0 {
			why, notes := e.whyOutside(dimensions, key)
			e.fail("data-key", s.Table.File, file.path+": the column "+why, append(notes, advice)...)
		}
	}
	for i := 0; int(dimensions.size()) > len(places); i++ {
		if dimensions.load(i, key); file.members.find(key) < 0 {
			e.fail("data-missing", s.Table.File, file.path+": there is no column for "+e.showElement(s.Symbol.Name, key), advice)
		}
	}
	return dimensions, places
}

// readCosts defines a parameter as the objective's coefficients, with the signs that the file gives them.
func (e *expander) readCosts(s *check.Statement, file *modelFile) {
	dimensions, places := e.placesOf(s, file)
	e.reserve(float64(len(places)))
	costs, objective := &param{values: make([]float64, len(places)), numeric: true}, file.Model.Objective
	for k, j := range objective.Cols {
		costs.values[places[j]] = objective.Coefs[k]
	}
	file.costs = append(file.costs, s)
	e.define(s, entity{shape: dimensions, param: costs})
}

// readColumnsAndRows gives the model a copy of the file's columns and rows.
func (e *expander) readColumnsAndRows(s *check.Statement, syntax *dsl.Var, file *modelFile) {
	dimensions, columns := e.placesOf(s, file)
	m, size := e.model, file.Model.Size()
	e.reserve(float64(size.Columns*(columnEntries+labelEntries) + size.Rows*(rowEntries+labelEntries) + size.Nonzeros))
	first := len(m.Columns)
	variable := &model.Family{Name: s.Symbol.Name, Range: syntax.Name.Range, Arity: 1, Labels: make([]string, len(columns)), Sets: setNames(s.Domain)}
	m.Columns = append(m.Columns, file.Model.Columns...)
	for j, column := range file.Model.Columns {
		place := int(columns[j])
		variable.Labels[place] = e.label(file.members.component(j, 0))
		column.Name = model.Name{Family: variable, Member: place}
		m.Columns[first+place] = column
		columns[j] += int32(first)
	}
	m.Variables = append(m.Variables, variable)
	e.outer.widen(len(m.Columns))
	e.inner.widen(len(m.Columns))

	rows := newFamily(s.RowsName(), syntax.From.Range, 1, size.Rows)
	rows.Sets = []string{"row"}
	file.copies = append(file.copies, fileCopy{s, columns, rows, len(m.Rows)})
	m.Rows = slices.Grow(m.Rows, size.Rows)
	for i, row := range file.Model.Rows {
		e.spend(1 + len(row.Cols)/4)
		rows.Labels = append(rows.Labels, row.Name.Family.Name)
		row.Name, row.Linear = model.Name{Family: rows, Member: i}, renumbered(row.Linear, columns)
		m.Rows = append(m.Rows, row)
	}
	e.define(s, entity{shape: dimensions, column: int32(first)})
}

// renumbered returns l with each column j replaced by columns[j].
func renumbered(l model.Linear, columns []int32) model.Linear {
	cols := make([]int32, len(l.Cols))
	for k, j := range l.Cols {
		cols[k] = columns[j]
	}
	if slices.IsSorted(cols) {
		return model.Linear{Cols: cols, Coefs: l.Coefs}
	}
	order := make([]int, len(cols))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(cols[a], cols[b]) })
	coefs := make([]float64, len(cols))
	for k, from := range order {
		coefs[k] = l.Coefs[from]
	}
	slices.Sort(cols)
	return model.Linear{Cols: cols, Coefs: coefs}
}

// showFileRows gives the finished model the values of the rows that a variable brought.
func (e *expander) showFileRows(s *check.Statement) {
	for _, file := range e.modelFiles {
		for _, c := range file.copies {
			if c.statement == s {
				e.reserve(float64(len(c.family.Labels)) * (linearEntries + 4))
				e.model.Shown = append(e.model.Shown, shownRows(e.model, c.family, c.firstRow, len(c.family.Labels)))
			}
		}
	}
}

func shownRows(m *model.Model, family *model.Family, first, count int) model.Shown {
	shown := model.Shown{Family: family, Members: make([]model.Expression, count), Rows: make([]model.ShownRow, count)}
	for i := range count {
		shown.Members[i], shown.Rows[i] = m.Rows[first+i].Expression, model.ShownRow{Row: first + i, Shift: 1}
	}
	return shown
}
