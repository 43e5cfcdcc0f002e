package sparse

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/lu"
	"github.com/owac/owac/internal/system/kernel"
)

// row is one of the problem's rows, or a cut.
type row struct {
	lp.Row
	line int32 // in the matrix of dense rows, or none
	cutState
}

// matrix holds the rows that the simplex works on: the problem's own, and then
// the active cuts. Dense rows are kept apart, for the vector instructions.
type matrix struct {
	n, firstSlack, static int
	rows                  []*row

	byRow, columns lu.Lines // of the problem's sparse rows
	// The sparse cuts' entries form a list for each column, the newest first.
	links     []link
	firstLink []int32

	dense       kernel.Matrix
	denseRows   []int32 // in order
	denseLines  []int32 // of the same
	staticLines int

	// Scratch, for a sum of dense rows or their activities.
	sumLines   []int32
	sumFactors []float64
	nonzeros   []int32
}

type link struct {
	row, next int32
	coef      float64
}

// isDense reports whether a row is faster to handle with its zeros.
func (m *matrix) isDense(coefs []float64) bool {
	const vectorSpeed, shortest = 6, 32
	missing := max(m.n/vectorSpeed, shortest)
	if len(coefs) < missing {
		return false
	}
	for _, coef := range coefs {
		if coef != 0 {
			if missing--; missing == 0 {
				return true
			}
		}
	}
	return false
}

func newMatrix(p *lp.Problem) matrix {
	n := len(p.Cost)
	m := matrix{n: n, firstSlack: kernel.Pad(n), static: len(p.Rows), rows: make([]*row, len(p.Rows)), firstLink: slices.Repeat([]int32{none}, n)}
	m.nonzeros = make([]int32, m.firstSlack)
	rows, nonzeros := make([]row, m.static), 0
	for i := range rows {
		r := &rows[i]
		if m.rows[i], r.Row, r.line = r, p.Rows[i], none; m.isDense(r.Coefs) {
			r.line = int32(len(m.denseRows))
			m.denseRows, m.denseLines = append(m.denseRows, int32(i)), append(m.denseLines, r.line)
		} else {
			nonzeros += len(r.Cols)
		}
	}
	m.staticLines = len(m.denseRows)
	m.dense = kernel.NewMatrix(m.staticLines, n)
	byRow := &m.byRow
	byRow.Entries = make([]lu.Entry, 0, nonzeros)
	byRow.Reset()
	for _, r := range m.rows {
		for i, col := range r.Cols {
			if r.line != none {
				m.dense.Row(int(r.line))[col] = r.Coefs[i]
			} else if r.Coefs[i] != 0 {
				byRow.Add(col, r.Coefs[i])
			}
		}
		byRow.End()
	}
	m.columns.Transpose(byRow, n)
	return m
}

func (m *matrix) slack(row int32) int32 { return int32(m.firstSlack) + row }

// pushRow makes a cut the last row.
func (m *matrix) pushRow(r *row) {
	r.number = int32(len(m.rows))
	m.rows = append(m.rows, r)
	if r.line != none {
		m.denseRows, m.denseLines = append(m.denseRows, r.number), append(m.denseLines, r.line)
		return
	}
	for i, col := range r.Cols {
		m.links = append(m.links, link{r.number, m.firstLink[col], r.Coefs[i]})
		m.firstLink[col] = int32(len(m.links) - 1)
	}
}

// popRows leaves the given number of rows.
func (m *matrix) popRows(count int) {
	for _, r := range slices.Backward(m.rows[count:]) {
		if r.number = none; r.line != none {
			last := len(m.denseRows) - 1
			m.denseRows, m.denseLines = m.denseRows[:last], m.denseLines[:last]
			continue
		}
		first := len(m.links) - len(r.Cols)
		for i, col := range r.Cols {
			m.firstLink[col] = m.links[first+i].next
		}
		m.links = m.links[:first]
	}
	m.rows = m.rows[:count]
}

// addColumn adds factor times a variable's column to v.
func (m *matrix) addColumn(v *lu.Vector, variable int32, factor float64) {
	if int(variable) >= m.n {
		v.Add(variable-int32(m.firstSlack), -factor)
		return
	}
	for _, entry := range m.columns.Line(int(variable)) {
		v.Add(entry.Index, factor*entry.Value)
	}
	for at := m.firstLink[variable]; at != none; at = m.links[at].next {
		v.Add(m.links[at].row, factor*m.links[at].coef)
	}
	for i, line := range m.denseLines {
		if coef := m.dense.Data[int(line)*m.dense.Stride+int(variable)]; coef != 0 {
			v.Add(m.denseRows[i], factor*coef)
		}
	}
}

// isFew reports whether to visit some of a matrix's lines, at a mispredicted
// branch for each, and not to sweep all its entries.
func isFew(some, lines, entries int) bool {
	const lineCost = 12
	return float64(some)*float64(lineCost*lines+entries) < float64(lines)*float64(entries)
}

// subtractRows takes the sum of rows that v gives from dst, which is by column.
func (m *matrix) subtractRows(dst []float64, v *lu.Vector) {
	values := v.Values
	if isFew(len(v.Index), m.static, len(m.byRow.Entries)) {
		for _, i := range v.Index {
			if int(i) < m.static {
				kernel.Sweep(dst, values, m.byRow.Line(int(i)), kernel.Forward)
			}
		}
	} else {
		kernel.Sweep(dst, values, m.byRow.Entries, kernel.Forward)
	}
	for i, r := range m.rows[m.static:] {
		if value := values[m.static+i]; value != 0 && r.line == none {
			lp.Multiplier{Row: &r.Row, Value: value}.SubtractFrom(dst)
		}
	}
	m.sumLines, m.sumFactors = m.sumLines[:0], m.sumFactors[:0]
	for i, row := range m.denseRows {
		if values[row] != 0 {
			m.sumLines, m.sumFactors = append(m.sumLines, m.denseLines[i]), append(m.sumFactors, -values[row])
		}
	}
	m.dense.Combine(dst[:m.firstSlack], m.sumLines, m.sumFactors)
}

// activities sets dst to the rows' values at x, which must be padded.
func (m *matrix) activities(dst, x []float64) {
	clear(dst[:m.static])
	if nonzeros := kernel.Nonzeros(m.nonzeros, x[:m.firstSlack], 0); isFew(len(nonzeros), m.n, len(m.columns.Entries)) {
		for _, col := range nonzeros {
			kernel.Sweep(dst, x, m.columns.Line(int(col)), kernel.Forward)
		}
	} else {
		kernel.Sweep(dst, x, m.columns.Entries, kernel.Forward)
	}
	for i, negated := range dst[:m.static] {
		dst[i] = -negated
	}
	for i, r := range m.rows[m.static:] {
		if r.line == none {
			dst[m.static+i] = r.At(x)
		}
	}
	m.sumFactors = slices.Grow(m.sumFactors[:0], len(m.denseLines))[:len(m.denseLines)]
	m.dense.Dots(m.sumFactors, m.denseLines, x[:m.firstSlack])
	for i, row := range m.denseRows {
		dst[row] = m.sumFactors[i]
	}
}

// activity returns the row's value at x, which must be padded.
func (m *matrix) activity(r *row, x []float64) float64 {
	if r.line != none {
		return kernel.Dot(m.dense.Row(int(r.line)), x)
	}
	return r.At(x)
}
