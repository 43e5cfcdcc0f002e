package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/model"
)

// layout makes the master and the blocks of a decomposition. All have the scales
// of the whole model, so a link has the same value in each.
type layout struct {
	*decomposition
	scale []float64
	// place is each column's number among those of its block, or of the first stage.
	place []int32
}

func newLayout(d *decomposition) *layout {
	l := &layout{d, scaled.ColumnScales(d.model), make([]int32, len(d.model.Columns))}
	number := func(columns []int32) {
		for i, col := range columns {
			l.place[col] = int32(i)
		}
	}
	number(d.first)
	for b := range d.members {
		number(d.members[b].columns)
	}
	return l
}

// excerpt returns the model of some rows over the links and then the columns,
// with the scales of those. Only the columns have a cost.
func (l *layout) excerpt(links, columns, rows []int32) (*model.Model, []float64) {
	width, entries := len(links)+len(columns), 0
	m, scale := &model.Model{Columns: make([]model.Column, 0, width), Rows: make([]model.Row, len(rows))}, make([]float64, 0, width)
	for _, col := range slices.Concat(links, columns) {
		m.Columns, scale = append(m.Columns, l.model.Columns[col]), append(scale, l.scale[col])
	}
	cost := &m.Objective.Linear
	cost.Cols, cost.Coefs = make([]int32, 0, len(columns)), make([]float64, 0, len(columns))
	for i, col := range columns {
		if l.cost[col] != 0 {
			cost.Cols, cost.Coefs = append(cost.Cols, int32(len(links)+i)), append(cost.Coefs, l.cost[col])
		}
	}
	for _, i := range rows {
		entries += len(l.model.Rows[i].Cols)
	}
	cols, coefs := make([]int32, 0, entries), make([]float64, 0, entries)
	for n, i := range rows {
		row, from := l.model.Rows[i], len(cols)
		isLink := func(col int32) bool { return len(links) > 0 && l.columnBlock[col] == firstStage }
		for at, col := range row.Cols {
			if isLink(col) {
				link, _ := slices.BinarySearch(links, col)
				cols, coefs = append(cols, int32(link)), append(coefs, row.Coefs[at])
			}
		}
		for at, col := range row.Cols {
			if !isLink(col) {
				cols, coefs = append(cols, int32(len(links))+l.place[col]), append(coefs, row.Coefs[at])
			}
		}
		row.Cols, row.Coefs = slices.Clip(cols[from:]), slices.Clip(coefs[from:])
		m.Rows[n] = row
	}
	return m, scale
}

func (l *layout) block(number int) *block {
	own := &l.members[number]
	m, scale := l.excerpt(own.links, own.columns, own.rows)
	// The absolute gap of an integer block must be small beside its costs.
	unit := 1.0
	if _, largest := lp.SizeRange(m.Objective.Coefs); 0 < largest && largest < 1 {
		unit = lp.PowerOfTwo(largest)
	}
	for at := range m.Objective.Coefs {
		m.Objective.Coefs[at] /= unit
	}
	places := make([]int32, len(own.links))
	for i, col := range own.links {
		places[i] = l.place[col]
	}
	b := newBlock(scaled.WithScales(m, scale), own, places, unit)
	if b.paths = l.pathsOf(b); !own.integer {
		m.Rows = nil // the scaled ones are all that an LP needs
	}
	return b
}

// firstStage returns the model of the first stage alone, and its scales.
func (l *layout) firstStage() (*model.Model, []float64) {
	var rows []int32
	for i, b := range l.rowBlock {
		if b == firstStage {
			rows = append(rows, int32(i))
		}
	}
	return l.excerpt(nil, l.first, rows)
}

// master returns the first stage with a column for each part, which no cut holds up yet.
func (l *layout) master(parts []part) *scaled.Problem {
	m, scale := l.firstStage()
	cost, unit := &m.Objective.Linear, l.costUnit()
	cost.Constant = l.constant
	for _, p := range parts {
		m.Columns, scale = append(m.Columns, model.Column{Lower: math.Inf(-1), Upper: math.Inf(1)}), append(scale, unit)
		cost.Cols, cost.Coefs = append(cost.Cols, p.column), append(cost.Coefs, 1)
	}
	return scaled.WithScales(m, scale)
}

// costUnit returns the typical cost of a step of a scaled recourse column.
func (l *layout) costUnit() float64 {
	exponents, count := 0, 0
	for j, cost := range l.cost {
		if column := &l.model.Columns[j]; cost != 0 && l.columnBlock[j] != firstStage && column.Lower < column.Upper {
			exponents, count = exponents+math.Ilogb(cost*l.scale[j]), count+1
		}
	}
	return math.Ldexp(1, exponents/max(1, count))
}

// maxSums caps the master's columns for the blocks that count linearly. More of
// them take fewer rounds of cuts, and make each round dearer.
const maxSums = 32

// parts returns the pieces of the cost, over the master's columns.
func (l *layout) parts() []part {
	parts := slices.Clone(l.terms)
	sums := min(len(l.sum), maxSums)
	if len(parts) == 0 {
		sums = max(1, sums) // a master needs some column
	}
	for i := range sums {
		parts = append(parts, part{outcomes: l.sum[i*len(l.sum)/sums : (i+1)*len(l.sum)/sums]})
	}
	for i := range parts {
		p := &parts[i]
		p.column, p.outcomes, p.losses = int32(len(l.first)+i), slices.Clone(p.outcomes), make([]float64, len(p.outcomes))
		for k := range p.outcomes {
			p.order, p.weights = append(p.order, int32(k)), append(p.weights, 1)
			first := &p.outcomes[k].first
			first.Cols, first.Coefs = slices.Clone(first.Cols), slices.Clone(first.Coefs)
			for at, col := range first.Cols {
				first.Cols[at], first.Coefs[at] = l.place[col], first.Coefs[at]*l.scale[col]
			}
		}
	}
	return parts
}
