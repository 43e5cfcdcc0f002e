package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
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
	// unit is that of the master's columns for the cost of the recourse.
	unit float64
}

func newLayout(d *decomposition) *layout {
	l := &layout{decomposition: d, scale: scaled.ColumnScales(d.model), place: make([]int32, len(d.model.Columns))}
	number := func(columns []int32) {
		for i, col := range columns {
			l.place[col] = int32(i)
		}
	}
	number(d.first)
	recourse := make([]int32, 0, len(l.place))
	for b := range d.members {
		number(d.members[b].columns)
		recourse = append(recourse, d.members[b].columns...)
	}
	l.unit = l.typicalCost(recourse)
	return l
}

// excerpt returns the model of some rows over the links and then the columns,
// with the scales of those. Only the columns have a cost.
func (l *layout) excerpt(links, columns, rows []int32) (*model.Model, []float64) {
	width, entries := len(links)+len(columns), 0
	m := &model.Model{Columns: make([]model.Column, 0, width), Rows: make([]model.Row, len(rows))}
	scale := make([]float64, 0, width)
	for _, col := range slices.Concat(links, columns) {
		m.Columns = append(m.Columns, l.model.Columns[col])
		scale = append(scale, l.scale[col])
	}
	cost := &m.Objective.Linear
	cost.Cols, cost.Coefs = make([]int32, 0, len(columns)), make([]float64, 0, len(columns))
	for i, col := range columns {
		if l.cost[col] != 0 {
			addEntry(cost, int32(len(links)+i), l.cost[col])
		}
	}
	for _, i := range rows {
		entries += len(l.model.Rows[i].Cols)
	}
	cols, coefs := make([]int32, 0, entries), make([]float64, 0, entries)
	for n, i := range rows {
		row, from := l.model.Rows[i], len(cols)
		isLink := func(col int32) bool { return len(links) > 0 && l.ColumnBlock[col] == firstStage }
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
	b.paths = l.pathsOf(b)
	if !own.integer {
		m.Rows = nil // the scaled ones are all that an LP needs
	}
	return b
}

// firstStage returns the model of the first stage alone, and its scales.
func (l *layout) firstStage() (*model.Model, []float64) {
	var rows []int32
	for i, b := range l.RowBlock {
		if b == firstStage {
			rows = append(rows, int32(i))
		}
	}
	return l.excerpt(nil, l.first, rows)
}

// master returns the first stage with a column for each part, which no cut holds up yet.
func (l *layout) master(parts []part) *scaled.Problem {
	m, scale := l.firstStage()
	m.Objective.Constant = l.constant
	p := scaled.WithScales(m, scale)
	p.AddEstimates(len(parts), l.unit)
	return p
}

// typicalCost returns that of a step of the scaled columns, as a power of two.
func (l *layout) typicalCost(columns []int32) float64 {
	exponents, count := 0, 0
	for _, col := range columns {
		if column := &l.model.Columns[col]; l.cost[col] != 0 && column.Lower < column.Upper {
			exponents += math.Ilogb(l.cost[col] * l.scale[col])
			count++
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
		parts[i] = l.placed(parts[i])
		parts[i].column = int32(len(l.first) + i)
	}
	return parts
}

// placed returns a part over the master's columns, ready to be weighed.
func (l *layout) placed(p part) part {
	placed := part{criterion: p.criterion, losses: make([]float64, len(p.outcomes))}
	for k, o := range p.outcomes {
		first := model.Linear{Constant: o.first.Constant}
		for at, col := range o.first.Cols {
			addEntry(&first, l.place[col], o.first.Coefs[at]*l.scale[col])
		}
		o.first = first
		placed.outcomes = append(placed.outcomes, o)
		placed.order = append(placed.order, int32(k))
		placed.weights = append(placed.weights, 1)
	}
	return placed
}

// placedConstraints returns the constraints over the master's columns.
func (l *layout) placedConstraints() []constraint {
	constraints := slices.Clone(l.constraints)
	for i := range constraints {
		c := &constraints[i]
		c.parts = slices.Clone(c.parts)
		var steps model.Linear // what a step of a scaled column adds
		for n := range c.parts {
			c.parts[n] = l.placed(c.parts[n])
			for _, o := range c.parts[n].outcomes {
				steps.Coefs = append(steps.Coefs, o.first.Coefs...)
				if o.block != firstStage {
					steps.Coefs = append(steps.Coefs, o.share*l.typicalCost(l.members[o.block].columns))
				}
			}
		}
		c.unit = unitOf(steps) / tol.FeasibilityCutScale
	}
	return constraints
}
