// Package analysis finds what the rows of a problem say. Each fact is found on
// first use and then shared, so that no technique needs a detector of its own.
package analysis

import (
	"math"
	"sync"

	"github.com/owac/owac/internal/reformulate/chance"
	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/model"
)

// Facts is what is known of some linear rows. It is safe for concurrent use.
type Facts struct {
	rows         []lp.Row
	lower, upper []float64
	integer      []bool

	columns        func() lp.Columns
	variableBounds func() variableBounds
	switches       func() [][]Switch
	graphs         func() *Graphs
	pickOnes       func() *pickOnes
	cliques        func() *clique.Table
	implications   func() []Implication
	chanceFamilies func() []chance.Family
}

// OfRows analyses rows over columns with the given bounds.
func OfRows(rows []lp.Row, lower, upper []float64, integer []bool) *Facts {
	f := &Facts{rows: rows, lower: lower, upper: upper, integer: integer}
	f.columns = sync.OnceValue(func() lp.Columns { return lp.Transpose(rows, len(lower)) })
	f.variableBounds = sync.OnceValue(f.findVariableBounds)
	f.switches = sync.OnceValue(f.findSwitches)
	f.graphs = sync.OnceValue(f.findGraphs)
	f.pickOnes = sync.OnceValue(f.findPickOnes)
	f.cliques = sync.OnceValue(f.findCliques)
	f.implications = sync.OnceValue(f.findImplications)
	f.chanceFamilies = sync.OnceValue(f.findChanceFamilies)
	return f
}

// OfModel analyses a model in its own columns, rows and units. A row with OWA terms counts as empty and free.
func OfModel(m *model.Model) *Facts {
	count := len(m.Columns)
	lower, upper, integer := make([]float64, count), make([]float64, count), make([]bool, count)
	for j := range m.Columns {
		column := &m.Columns[j]
		lower[j], upper[j], integer[j] = column.Lower, column.Upper, column.Integer
	}
	rows := make([]lp.Row, len(m.Rows))
	for i := range m.Rows {
		row := &m.Rows[i]
		if len(row.Terms) > 0 {
			rows[i] = lp.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
			continue
		}
		rows[i] = lp.Row{Cols: row.Cols, Coefs: row.Coefs, Rounding: row.Rounding}
		rows[i].Lower, rows[i].Upper = row.Lower-row.Constant, row.Upper-row.Constant
	}
	return OfRows(rows, lower, upper, integer)
}

// Column returns a column's entries, by rising row.
func (f *Facts) Column(col int32) []lp.Entry { return f.columns().Of(col) }

// IsBinary reports whether a column can only be 0 or 1.
func (f *Facts) IsBinary(col int32) bool {
	return f.integer[col] && f.lower[col] >= 0 && f.upper[col] <= 1
}

// Side is one finite side of a row, read as Sign · activity <= Limit.
type Side struct {
	*lp.Row
	Index       int32
	Sign, Limit float64
}

// Sides yields those of all rows. A limit does not include its row's rounding.
func (f *Facts) Sides(yield func(Side) bool) {
	for i := range f.rows {
		row := &f.rows[i]
		if !math.IsInf(row.Upper, 1) && !yield(Side{row, int32(i), 1, row.Upper}) {
			return
		}
		if !math.IsInf(row.Lower, -1) && !yield(Side{row, int32(i), -1, -row.Lower}) {
			return
		}
	}
}
