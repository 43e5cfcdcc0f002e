package local

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// definition gives a column its best value from other columns: sign times the largest of
// floor and the pieces, rounded up if the column is integer. Such are maxima, slacks,
// totals, and binaries that say whether something is used.
type definition struct {
	col         int32
	sign, floor float64
	pieces      []model.Linear
	rows        []int32 // those that then hold by themselves
	level       int     // exceeds that of each dependent column in the pieces
}

// definer finds the definitions.
type definer struct {
	*model.Model
	lower, upper []float64
	columns      lp.Columns
	// Whether the objective or a row with terms can gain when a column falls, or rises.
	wantsLess, wantsMore []bool
	defined, taken       []bool // by column and by row
	found                []definition
	looks                int // that are left for rivals, as each column of a long row may scan it
}

// define returns definitions without a cycle, each after those that it uses.
func define(m *model.Model, lower, upper []float64) []definition {
	const looksPerNonzero = 100
	count := len(m.Columns)
	d := &definer{
		Model: m, lower: lower, upper: upper, wantsLess: make([]bool, count), wantsMore: make([]bool, count),
		defined: make([]bool, count), taken: make([]bool, len(m.Rows)), looks: looksPerNonzero * m.Size().Nonzeros,
	}
	d.notePressure(m.Objective.Expression, m.Objective.Sign())
	rows := make([]lp.Row, len(m.Rows))
	for i := range m.Rows {
		switch row := &m.Rows[i]; {
		case len(row.Terms) == 0:
			rows[i] = lp.Row{Cols: row.Cols, Coefs: row.Coefs}
		case math.IsInf(row.Upper, 1):
			d.notePressure(row.Expression, -1)
		default:
			d.notePressure(row.Expression, 1)
		}
	}
	d.columns = lp.Transpose(rows, count)
	for _, construct := range m.Constructs {
		if maximum, ok := construct.(*model.Maximum); ok && len(maximum.Contenders) > 0 {
			d.defineSelected(maximum)
		}
	}
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Lower == row.Upper && len(row.Terms) == 0 && !d.taken[i] {
			d.defineByEquation(int32(i))
		}
	}
	// What follows from other columns is mostly continuous, and declared after them.
	for _, integer := range []bool{false, true} {
		for col := int32(count) - 1; col >= 0; col-- {
			if m.Columns[col].Integer == integer && d.isOpen(col) && !d.defineByLimits(col, 1) {
				d.defineByLimits(col, -1)
			}
		}
	}
	return inOrder(d.found, count)
}

func (d *definer) isOpen(col int32) bool { return !d.defined[col] && d.lower[col] < d.upper[col] }

func (d *definer) add(def definition) {
	d.defined[def.col] = true
	for _, row := range def.rows {
		d.taken[row] = true
	}
	d.found = append(d.found, def)
}

// notePressure takes in an expression that, times the sign, should be small.
func (d *definer) notePressure(e model.Expression, sign float64) {
	note := func(l model.Linear, sign float64) {
		for at, col := range l.Cols {
			d.wantsLess[col] = d.wantsLess[col] || sign*l.Coefs[at] > 0
			d.wantsMore[col] = d.wantsMore[col] || sign*l.Coefs[at] < 0
		}
	}
	note(e.Linear, sign)
	for _, term := range e.Terms {
		for _, outcome := range term.Outcomes {
			note(outcome, sign*term.Factor)
		}
	}
}

// wants reports whether something gains when a column moves in the direction of a sign.
func (d *definer) wants(col int32, direction float64) bool {
	if direction > 0 {
		return d.wantsMore[col]
	}
	return d.wantsLess[col]
}

// defineSelected defines a maximum that binaries hold down. The model completes those.
func (d *definer) defineSelected(maximum *model.Maximum) {
	def := definition{col: maximum.Column, sign: 1, floor: math.Inf(-1), pieces: maximum.Pieces}
	for _, col := range append([]int32{maximum.Column}, maximum.Selectors...) {
		for _, e := range d.columns.Of(col) {
			if row := &d.Rows[e.Row]; row.Name.IsHelper() && row.Cols[len(row.Cols)-1] == col {
				def.rows = append(def.rows, e.Row)
			}
		}
	}
	for _, selector := range maximum.Selectors {
		d.lower[selector], d.upper[selector] = 0, 0
	}
	for _, piece := range maximum.Pieces {
		d.notePressure(model.Expression{Linear: piece}, 1)
		d.notePressure(model.Expression{Linear: piece}, -1)
	}
	d.add(def)
}

// solveFor returns sign times the value of a column at which a row has the given activity.
func solveFor(row model.Linear, activity float64, col int32, sign float64) model.Linear {
	at, _ := slices.BinarySearch(row.Cols, col)
	factor := sign / row.Coefs[at]
	piece := model.Linear{Constant: factor * (activity - row.Constant)}
	for k, other := range row.Cols {
		if k != at {
			piece.Cols, piece.Coefs = append(piece.Cols, other), append(piece.Coefs, -factor*row.Coefs[k])
		}
	}
	return piece
}

// fits reports whether the column can take every value of the piece, bounds aside.
func (d *definer) fits(col int32, piece model.Linear) bool {
	if !d.Columns[col].Integer {
		return true
	}
	for at, other := range piece.Cols {
		if !d.Columns[other].Integer || !tol.Whole(piece.Coefs[at]) {
			return false
		}
	}
	return tol.Whole(piece.Constant)
}

// isSlack reports whether a column stands in one row only, and is best at its lower bound.
func (d *definer) isSlack(col int32) bool {
	return d.isOpen(col) && len(d.columns.Of(col)) == 1 && !d.wantsMore[col] && !math.IsInf(d.lower[col], -1)
}

// defineByEquation looks for a column that plays another part than the rest of the row.
func (d *definer) defineByEquation(index int32) {
	row := &d.Rows[index]
	var slacks, continuous, positive, negative []int
	for at, col := range row.Cols {
		if d.lower[col] == d.upper[col] {
			continue
		}
		if d.isSlack(col) {
			slacks = append(slacks, at)
		}
		if !d.Columns[col].Integer {
			continuous = append(continuous, at)
		}
		if row.Coefs[at] > 0 {
			positive = append(positive, at)
		} else {
			negative = append(negative, at)
		}
	}
	if len(slacks) == 2 && row.Coefs[slacks[0]]*row.Coefs[slacks[1]] < 0 && d.defineSlacks(index, slacks) {
		return
	}
	for _, kind := range [][]int{slacks, continuous, negative, positive} {
		if len(kind) != 1 || !d.isOpen(row.Cols[kind[0]]) {
			continue
		}
		col := row.Cols[kind[0]]
		if piece := solveFor(row.Linear, row.Lower, col, 1); d.fits(col, piece) {
			d.add(definition{col: col, sign: 1, floor: math.Inf(-1), pieces: []model.Linear{piece}, rows: []int32{index}})
			return
		}
	}
}

// defineSlacks defines the shortfall and the excess of an equation, one of which is at its bound.
func (d *definer) defineSlacks(index int32, places []int) bool {
	row := &d.Rows[index]
	var pair [2]definition
	for k, at := range places {
		col, other := row.Cols[at], places[1-k]
		rest := model.Linear{
			Cols:     slices.Delete(slices.Clone(row.Cols), other, other+1),
			Coefs:    slices.Delete(slices.Clone(row.Coefs), other, other+1),
			Constant: row.Constant + row.Coefs[other]*d.lower[row.Cols[other]],
		}
		piece := solveFor(rest, row.Lower, col, 1)
		if !d.fits(col, piece) {
			return false
		}
		pair[k] = definition{col: col, sign: 1, floor: d.lower[col], pieces: []model.Linear{piece}, rows: []int32{index}}
	}
	d.add(pair[0])
	d.add(pair[1])
	return true
}

// defineByLimits defines a column that may as well be as low as its rows let it be,
// or as high if the sign is -1. It reports whether it could.
func (d *definer) defineByLimits(col int32, sign float64) bool {
	if d.wants(col, sign) {
		return false
	}
	def := definition{col: col, sign: sign, floor: min(sign*d.lower[col], sign*d.upper[col])}
	var limits []float64
	for _, e := range d.columns.Of(col) {
		row := &d.Rows[e.Row]
		limit, other := row.Lower, row.Upper
		if sign*e.Coef < 0 {
			limit, other = other, limit
		}
		if math.IsInf(limit, 0) {
			continue
		}
		if d.taken[e.Row] || !math.IsInf(other, 0) {
			return false
		}
		def.rows, limits = append(def.rows, e.Row), append(limits, limit)
	}
	if len(def.rows) == 0 || slices.ContainsFunc(def.rows, func(row int32) bool { return d.hasRival(&d.Rows[row], col) }) {
		return false
	}
	for k, row := range def.rows {
		def.pieces = append(def.pieces, solveFor(d.Rows[row].Linear, limits[k], col, sign))
	}
	d.add(def)
	return true
}

// hasRival reports whether another column has as good a claim to meet a one-sided row,
// so that which of them does is a decision.
func (d *definer) hasRival(row *model.Row, col int32) bool {
	place, _ := slices.BinarySearch(row.Cols, col)
	coef := row.Coefs[place]
	harm := 1.0 // the direction in which the activity breaks the row
	if math.IsInf(row.Upper, 1) {
		harm = -1
	}
	for at, other := range row.Cols {
		d.looks--
		if d.looks < 0 {
			return true
		}
		if other == col || !d.isOpen(other) {
			continue
		}
		alike := coef*row.Coefs[at] > 0 && (!d.isSlack(col) || d.isSlack(other))
		if d.Columns[col].Integer && alike {
			return true
		}
		isResisted := d.wants(other, harm*row.Coefs[at])
		if !d.Columns[col].Integer && !d.Columns[other].Integer && isResisted {
			return true
		}
	}
	return false
}

// inOrder gives the definitions their levels, and drops those on a cycle or behind one.
func inOrder(all []definition, columns int) (ordered []definition) {
	users, waiting := make([][]int, columns), make([]int, len(all))
	defined := make([]bool, columns)
	for _, def := range all {
		defined[def.col] = true
	}
	for k, def := range all {
		for _, piece := range def.pieces {
			for _, col := range piece.Cols {
				if defined[col] {
					users[col] = append(users[col], k)
					waiting[k]++
				}
			}
		}
		if waiting[k] == 0 {
			ordered = append(ordered, def)
		}
	}
	for at := 0; at < len(ordered); at++ {
		for _, k := range users[ordered[at].col] {
			all[k].level = max(all[k].level, ordered[at].level+1)
			waiting[k]--
			if waiting[k] == 0 {
				ordered = append(ordered, all[k])
			}
		}
	}
	return ordered
}
