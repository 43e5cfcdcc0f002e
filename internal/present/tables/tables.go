// Package tables writes a result as a workbook or as CSV files, in the form in
// which a model reads its data.
package tables

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// The tables that are not named by the modeller.
const summaryName, outcomesName = "summary", "outcomes"

// fileKind makes the summary's row "all columns", which reading a workbook goes by.
const fileKind = "all"

// Table is one sheet or file. Its layout follows from the model alone, so that
// faults are found before the solve.
type Table struct {
	Name   string // in the model
	Title  string // of the sheet, or of the file without its extension
	kind   string // "variable", "shown" or fileKind, or "" for the summary and the outcomes
	header []string
	labels int // how many of the columns hold labels
	size   int // the rows below the header, except in the summary
	rows   func(*solve.Result) iter.Seq[row]
	family *model.Family // of a variable
}

// row holds texts and then numbers. A nil number is an empty cell.
type row struct {
	labels  []string
	numbers []*float64
}

// layOut lists the summary, the outcomes, the variables and the other names shown.
func layOut(m *model.Model, titles titles) []*Table {
	named := variables(m)
	for _, s := range m.Shown {
		if !slices.ContainsFunc(named, func(t *Table) bool { return t.kind != fileKind && t.Name == s.Family.Name }) {
			named = append(named, shown(s))
		}
	}
	own := []*Table{summary(m, named)}
	if term := inspect.LeadingTerm(m); term != nil {
		own = append(own, outcomes(term))
	}
	// The modeller's names have the first claim.
	for _, t := range slices.Concat(named, own) {
		t.Title = titles.claim(t.Name)
	}
	return slices.Concat(own, named)
}

func variables(m *model.Model) (named []*Table) {
	if mipfile.IsWhole(m) {
		return []*Table{fileColumns(m.Variables)}
	}
	sizes, first := map[*model.Family]int{}, 0
	for i := range m.Columns {
		sizes[m.Columns[i].Name.Family]++
	}
	for _, family := range m.Variables {
		named = append(named, variable(family, first, sizes[family]))
		first += sizes[family]
	}
	return named
}

// fileColumns is the one table for the columns of an MPS or LP file.
func fileColumns(columns []*model.Family) *Table {
	rows := func(r *solve.Result) iter.Seq[row] {
		return each(len(columns), func(j int) row { return row{[]string{columns[j].Name}, []*float64{&r.Point[j]}} })
	}
	return &Table{Name: mipfile.ColumnsName, kind: fileKind, header: []string{"name", "value"}, labels: 1, size: len(columns), rows: rows}
}

func variable(family *model.Family, first, size int) *Table {
	t := indexed(family, size, family.Name)
	t.family = family
	t.kind, t.rows = "variable", func(r *solve.Result) iter.Seq[row] {
		return each(size, func(i int) row { return row{family.Index(i), []*float64{&r.Point[first+i]}} })
	}
	return t
}

func shown(s model.Shown) *Table {
	headings := []string{s.Family.Name}
	if s.Rows != nil {
		headings = append(headings, "slack", "dual")
	}
	t := indexed(s.Family, len(s.Members), headings...)
	t.kind, t.rows = "shown", func(r *solve.Result) iter.Seq[row] {
		values := r.Shown[t.Name]
		return each(len(values), func(i int) row {
			v := &values[i]
			return row{v.Index, []*float64{&v.Value, v.Slack, v.Dual}[:len(headings)]}
		})
	}
	return t
}

func outcomes(term *model.Term) *Table {
	t := indexed(term.Scenarios, len(term.Outcomes), outcomesName, "weight")
	t.rows = func(r *solve.Result) iter.Seq[row] {
		return each(len(r.Outcomes), func(i int) row {
			o := &r.Outcomes[i]
			return row{o.Index, []*float64{&o.Value, &o.Weight}}
		})
	}
	return t
}

// indexed starts a table with a column for each index, named after its set, and
// then the given ones. The first of those is the table's name, and never changes.
func indexed(family *model.Family, size int, headings ...string) *Table {
	used := map[string]bool{}
	unique := func(name string) string {
		heading := name
		for n := 2; used[heading]; n++ {
			heading = fmt.Sprintf("%s_%d", name, n)
		}
		used[heading] = true
		return heading
	}
	t := &Table{Name: headings[0], header: make([]string, family.Arity), labels: family.Arity, size: size}
	for _, heading := range headings {
		t.header = append(t.header, unique(heading))
	}
	copy(t.header[:family.Arity], family.Sets)
	for i := range family.Arity {
		t.header[i] = unique(cmp.Or(t.header[i], "index"))
	}
	return t
}

func each(count int, at func(int) row) iter.Seq[row] {
	return func(yield func(row) bool) {
		for i := 0; i < count && yield(at(i)); i++ {
		}
	}
}
