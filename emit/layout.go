package emit

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/files/naming"
	"github.com/owac/owac/model"
)

// layout is a model restated in the part of a format that all its readers
// agree on. It shares the model's coefficients.
type layout struct {
	name, objective string
	maximize        bool
	constant        float64 // only where the format has a safe place for it
	columns         []column
	rows            []row
	notes           []string
}

type column struct {
	name               string
	cost, lower, upper float64
	integer            bool
	entries            int // in the rows
	inInequality       bool
}

type row struct {
	name  string
	cols  []int32
	coefs []float64
	sense byte // 'L', 'G' or 'E'
	side  float64
	span  float64 // if not 0, how far a 'G' row may exceed its side
}

// The names of what an export adds. No family's name begins with a digit, so
// they are free.
const (
	constantColumn = naming.AuxiliaryColumn + "1"
	constantRow    = naming.AuxiliaryRow + "1"
	slackColumn    = naming.AuxiliaryColumn + "0"
	slackRow       = naming.AuxiliaryRow + "0"
)

func layOut(m *model.Model, f Format) *layout {
	l := &layout{
		name:      cmp.Or(naming.Word(m.Name), "model"),
		objective: "obj",
		maximize:  m.Objective.Maximize,
		constant:  m.Objective.Constant,
		columns:   make([]column, 0, len(m.Columns)+2),
		rows:      make([]row, 0, len(m.Rows)+2),
	}
	if family := m.Objective.Name.Family; family != nil && family.Name != "" {
		l.objective += "_" + naming.Word(family.Name)
	}
	if l.maximize && f == MPS {
		l.notes = append(l.notes, "The model maximises. Its objective is negated here: minimise it, and negate the result.")
	}
	columnNames, rowNames := naming.Columns(m), naming.Rows(m)
	for i := range m.Rows {
		l.addRow(rowNames.Names[i], &m.Rows[i], f)
	}
	for j := range m.Columns {
		l.addColumn(columnNames.Names[j], &m.Columns[j])
	}
	for i, col := range m.Objective.Cols {
		l.columns[col].cost = m.Objective.Coefs[i]
	}
	if l.constant != 0 && f != LPSolve {
		l.addConstant()
	}
	for i := range l.rows {
		inequality := l.rows[i].sense != 'E'
		for _, col := range l.rows[i].cols {
			l.columns[col].entries++
			l.columns[col].inInequality = l.columns[col].inInequality || inequality
		}
	}
	l.addSlack(f)
	for _, j := range columnNames.Obscure {
		l.explain(columnNames.Names[j], m.Columns[j].Name)
	}
	for _, i := range rowNames.Obscure {
		l.explain(rowNames.Names[i], m.Rows[i].Name)
	}
	return l
}

func (l *layout) explain(exported string, name model.Name) {
	l.notes = append(l.notes, exported+" is "+name.String())
}

func (l *layout) addRow(name string, r *model.Row, f Format) {
	add := func(name string, sense byte, side, span float64) {
		l.rows = append(l.rows, row{name, r.Cols, r.Coefs, sense, side, span})
	}
	span := r.Upper - r.Lower
	switch hasLower, hasUpper := r.Lower > -infinity, r.Upper < infinity; {
	case !hasLower && !hasUpper:
	case !hasUpper:
		add(name, 'G', r.Lower, 0)
	case !hasLower:
		add(name, 'L', r.Upper, 0)
	case span == 0:
		add(name, 'E', r.Lower, 0)
	case f == MPS && span > 0 && span < infinity && r.Lower+span == r.Upper:
		add(name, 'G', r.Lower, span)
	default:
		add(naming.Lower+name, 'G', r.Lower, 0)
		add(naming.Upper+name, 'L', r.Upper, 0)
	}
}

func (l *layout) addColumn(name string, c *model.Column) {
	lower, upper := c.Lower, c.Upper
	if c.Integer {
		lower, upper = math.Ceil(lower), math.Floor(upper)
	}
	if lower <= -infinity {
		lower = math.Inf(-1)
	}
	if upper >= infinity {
		upper = math.Inf(1)
	}
	if lower > upper { // as bounds, these are an unreadable file and not an infeasible one
		l.rows = append(l.rows, row{naming.Upper + name, []int32{int32(len(l.columns))}, []float64{1}, 'L', upper, 0})
		upper = lower
	}
	l.columns = append(l.columns, column{name: name, lower: lower, upper: upper, integer: c.Integer})
}

// addConstant turns the objective's constant into the cost of a column held at 1.
func (l *layout) addConstant() {
	l.rows = append(l.rows, row{constantRow, []int32{int32(len(l.columns))}, []float64{1}, 'E', 1, 0})
	l.columns = append(l.columns, column{name: constantColumn, cost: l.constant, upper: math.Inf(1)})
	l.constant = 0
	l.notes = append(l.notes, constantColumn+" is held at 1 and carries the objective's constant.")
}

// addSlack adds, where it is needed, a row that a free column always satisfies.
// Some readers want a row and a column. lp_solve misses that a costed column in
// no row is unbounded, and its search skips better solutions unless each costed
// continuous column is in an inequality.
func (l *layout) addSlack(f Format) {
	var cols []int32
	searched := slices.ContainsFunc(l.columns, func(c column) bool { return c.integer })
	for j := range l.columns {
		c := &l.columns[j]
		if f != LP && c.cost != 0 && (c.entries == 0 || searched && !c.integer && !c.inInequality) {
			cols = append(cols, int32(j))
			c.entries++
		}
	}
	if len(cols) == 0 && len(l.rows) > 0 && len(l.columns) > 0 {
		return
	}
	cols = append(cols, int32(len(l.columns)))
	l.rows = append(l.rows, row{slackRow, cols, slices.Repeat([]float64{1}, len(cols)), 'G', 0, 0})
	l.columns = append(l.columns, column{name: slackColumn, lower: math.Inf(-1), upper: math.Inf(1), entries: 1})
	l.notes = append(l.notes, slackRow+" restricts nothing, since "+slackColumn+" is free. Some solvers need such a row.")
}
