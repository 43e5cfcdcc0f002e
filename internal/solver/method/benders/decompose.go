package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// decomposition writes a model's cost in terms of the first stage and one value
// for each block. The cost never falls when such a value rises, so once the first
// stage is fixed each block is minimised alone.
type decomposition struct {
	model *model.Model
	*partition
	// cost holds a first-stage column's linear cost, and a recourse column's
	// coefficient in the value of its block.
	cost     []float64
	constant float64
	// sum lists the blocks whose values count linearly, and terms holds the rest.
	sum   []outcome
	terms []part

	first   []int32 // the first-stage columns
	members []members
}

// members is what belongs to one block.
type members struct {
	columns, rows []int32
	links         []int32 // the first-stage columns in its rows, rising
	setupRows     []int32 // the first-stage rows that switch some of those
	integer       bool
}

// decompose returns the decomposition of m, or nil if it has none with two blocks or more.
func decompose(m *model.Model) *decomposition {
	var terms, curved []*model.Term
	for _, term := range m.Objective.Terms {
		if term.Factor == 0 {
			continue
		} else if !term.Criterion.Convex() || worth(m, term) < 0 {
			return nil
		}
		if terms = append(terms, term); !isMean(term) {
			curved = append(curved, term)
		}
	}
	if len(terms) == 0 || slices.ContainsFunc(m.Rows, func(row model.Row) bool { return len(row.Terms) > 0 }) {
		return nil
	}
	label, labels := labelColumns(len(m.Columns), terms)
	if labels < 2 {
		return nil
	}
	// Beside a mean, a block's value can take in any linear cost. Beside other
	// weights, a column whose cost is in no outcome has to be decided first.
	for _, col := range m.Objective.Cols {
		if label[col] == unlabelled && (len(curved) > 0 || m.Columns[col].Integer) {
			label[col] = firstStage
		}
	}
	d := &decomposition{model: m, partition: partitionOf(m, label, labels)}
	if d.blocks < 2 || !d.listMembers() || !d.splitCost(terms, curved) {
		return nil
	}
	return d
}

// worth returns the cost of a unit of the term's losses.
func worth(m *model.Model, term *model.Term) float64 {
	return m.Objective.Sign() * term.Factor * term.Sign()
}

// isMean reports whether the outcomes of a convex term have the same weights in any order.
func isMean(term *model.Term) bool {
	windows, mass := term.Criterion.Windows(), 1.0
	if term.Criterion.Probabilities() == nil {
		mass = float64(len(term.Outcomes))
	}
	return len(windows) == 1 && windows[0].Width == mass
}

// listMembers reports whether the integer blocks have only binary links, as their cuts need.
func (d *decomposition) listMembers() bool {
	m := d.model
	d.members = make([]members, d.blocks)
	for j, b := range d.columnBlock {
		if b == firstStage {
			d.first = append(d.first, int32(j))
			continue
		}
		own, column := &d.members[b], &m.Columns[j]
		own.columns, own.integer = append(own.columns, int32(j)), own.integer || column.Integer && column.Lower < column.Upper
	}
	for i, b := range d.rowBlock {
		if b == firstStage {
			continue
		}
		own := &d.members[b]
		own.rows = append(own.rows, int32(i))
		for _, col := range m.Rows[i].Cols {
			if d.columnBlock[col] == firstStage {
				own.links = append(own.links, col)
			}
		}
	}
	d.linkSetups()
	manyValued := func(col int32) bool {
		column := &m.Columns[col]
		return column.Lower < column.Upper && !(column.Integer && column.Upper == column.Lower+1)
	}
	for b := range d.members {
		own := &d.members[b]
		slices.Sort(own.links)
		if own.links = slices.Compact(own.links); own.integer && slices.ContainsFunc(own.links, manyValued) {
			return false
		}
	}
	return true
}

// splitCost gives each block its value. It reports whether one value will do:
// every place where the objective has the block's columns must be a positive multiple of it.
func (d *decomposition) splitCost(terms, curved []*model.Term) bool {
	m := d.model
	linear := make([]float64, len(m.Columns))
	add := func(l model.Linear, factor float64) {
		for at, col := range l.Cols {
			linear[col] += factor * l.Coefs[at]
		}
		d.constant += factor * l.Constant
	}
	add(m.Objective.Linear, m.Objective.Sign())
	d.cost = make([]float64, len(m.Columns))
	values := blockValues{d, make([]int, d.blocks)}
	var means []*model.Term
	for _, term := range terms {
		if slices.Contains(curved, term) {
			if !values.addTerm(term) {
				return false
			}
			continue
		}
		means = append(means, term)
		order, weights := term.Criterion.Rank(make([]float64, len(term.Outcomes)))
		for place, k := range order {
			add(term.Outcomes[k], m.Objective.Sign()*term.Factor*weights[place])
		}
	}
	for _, col := range d.first {
		d.cost[col] = linear[col]
	}
	var own model.Linear
	for b := range d.members {
		own.Cols, own.Coefs = own.Cols[:0], own.Coefs[:0]
		for _, col := range d.members[b].columns {
			if linear[col] != 0 {
				own.Cols, own.Coefs = append(own.Cols, col), append(own.Coefs, linear[col])
			}
		}
		if o, ok := values.express(own, 1); !ok {
			return false
		} else if o.block != firstStage {
			d.sum = append(d.sum, o)
		}
	}
	// A scenario of probability 0 has had no say so far, and still gets its best recourse.
	for _, term := range means {
		for _, l := range term.Outcomes {
			if b := d.blockOf(l); b != firstStage && values.entries[b] == 0 {
				values.express(l, m.Objective.Sign()*term.Factor)
			}
		}
	}
	return true
}

// blockValues sets the value of each block from the first expression that has its columns.
type blockValues struct {
	*decomposition
	entries []int // of each block's value
}

func (v blockValues) addTerm(term *model.Term) bool {
	// The weights sum to 1, so a constant that all outcomes have need not swell the cuts.
	factor, common := v.model.Objective.Sign()*term.Factor, term.Outcomes[0].Constant
	v.constant += factor * common
	p := part{criterion: term.Criterion}
	for _, l := range term.Outcomes {
		l.Constant -= common
		o, ok := v.express(l, factor)
		if !ok {
			return false
		}
		p.outcomes = append(p.outcomes, o)
	}
	v.terms = append(v.terms, p)
	return true
}

// express writes factor · l as an outcome, if its recourse is a positive multiple of its block's value.
func (v blockValues) express(l model.Linear, factor float64) (o outcome, ok bool) {
	o = outcome{block: v.blockOf(l), first: model.Linear{Constant: factor * l.Constant}}
	isNew, entries := o.block != firstStage && v.entries[o.block] == 0, 0
	for at, col := range l.Cols {
		coef := factor * l.Coefs[at]
		if v.columnBlock[col] == firstStage {
			o.first.Cols, o.first.Coefs = append(o.first.Cols, col), append(o.first.Coefs, coef)
			continue
		}
		if isNew {
			v.cost[col] = coef
			v.entries[o.block]++
		}
		if entries++; entries == 1 {
			o.share = coef / v.cost[col]
		}
		if !(o.share > 0 && math.Abs(coef-o.share*v.cost[col]) <= tol.Roundoff*math.Abs(coef)) {
			return o, false
		}
	}
	return o, o.block == firstStage || entries == v.entries[o.block]
}
