package benders

import (
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/model"
)

const firstStage = analysis.FirstStage

// decomposition writes a model's cost, and its rows across the blocks, in terms of the
// first stage and one value for each block. None of them falls when such a value
// rises, so once the first stage is fixed each block is minimised alone.
type decomposition struct {
	// model is the caller's source with columns and rows added, which give each block one value.
	source, model *model.Model
	*analysis.Blocks
	// added gives the value of each added column at a point of the columns before it.
	added []func(point []float64) float64

	// cost holds a first-stage column's linear cost, and a recourse column's
	// coefficient in the value of its block.
	cost     []float64
	constant float64
	// sum lists the blocks whose values count linearly, and terms holds the rest.
	sum         []outcome
	terms       []part
	constraints []constraint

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

// decompose returns the decomposition of m, or why it has none.
func decompose(m *model.Model) (*decomposition, string) {
	if reason := whyNotConvex(m); reason != "" {
		return nil, reason
	}
	d, reason := split(m, m, nil)
	// A second cost on the blocks shows as first-stage columns for each of them.
	if d == nil || len(d.first) < d.BlockCount || !suitsThresholds(m) {
		return d, reason
	}
	rewritten, added := withThresholds(m)
	other, _ := split(m, rewritten, added)
	if other != nil && 2*len(other.first) < len(d.first) {
		return other, ""
	}
	return d, ""
}

func whyNotConvex(m *model.Model) string {
	isConvex := func(e model.Expression, sign float64) bool {
		return !slices.ContainsFunc(e.Terms, func(term *model.Term) bool {
			return term.Factor != 0 && (!term.Criterion.Convex() || sign*term.Factor*term.Sign() < 0)
		})
	}
	if !isConvex(m.Objective.Expression, m.Objective.Sign()) {
		return "the weights of the objective are not convex"
	}
	for i := range m.Rows {
		row, sign := &m.Rows[i], 1.0
		if math.IsInf(row.Upper, 1) {
			sign = -1
		}
		if !isConvex(row.Expression, sign) {
			return fmt.Sprintf("the weights in %s are not convex", nameOf(row.Name))
		}
	}
	return ""
}

func nameOf(name model.Name) string {
	if name.Family == nil {
		return "a part of the model"
	}
	return name.String()
}

// isCurved reports whether a convex term counts, and has other weights than a mean.
func isCurved(term *model.Term) bool {
	windows := term.Criterion.Windows()
	return term.Factor != 0 && (len(windows) != 1 || windows[0].Width != massOf(term))
}

// massOf returns that of all outcomes, as an owa.Window measures it.
func massOf(term *model.Term) float64 {
	if term.Criterion.Probabilities() == nil {
		return float64(len(term.Outcomes))
	}
	return 1
}

// split decomposes m, which is the source with the added columns.
func split(source, m *model.Model, added []func([]float64) float64) (*decomposition, string) {
	terms := slices.Clone(m.Objective.Terms)
	for i := range m.Rows {
		terms = append(terms, m.Rows[i].Terms...)
	}
	terms = slices.DeleteFunc(terms, func(term *model.Term) bool { return term.Factor == 0 })
	// Beside a mean, a block's value can take in any linear cost. Beside other
	// weights, a column whose cost is in no outcome has to be decided first.
	early := slices.Clone(m.Objective.Cols)
	if !slices.ContainsFunc(m.Objective.Terms, isCurved) {
		early = slices.DeleteFunc(early, func(col int32) bool { return !m.Columns[col].Integer })
	}
	blocks := analysis.BlocksByOutcome(m, terms, early)
	if blocks.BlockCount < 2 {
		return nil, "no two outcomes have variables of their own"
	}
	extended := *m
	extended.Columns, extended.Rows = slices.Clip(m.Columns), slices.Clip(m.Rows)
	d := &decomposition{source: source, model: &extended, Blocks: blocks, added: added}
	d.cost = make([]float64, len(m.Columns))
	values := blockValues{d, make([]int, d.BlockCount)}
	values.addObjective()
	for i, block := range d.RowBlock {
		if block == analysis.Linking {
			values.addConstraints(&m.Rows[i])
		}
	}
	values.addImpossibleScenarios()
	d.listMembers()
	if reason := d.whyNotBinaryLinks(); reason != "" {
		return nil, reason
	}
	return d, ""
}

func (d *decomposition) listMembers() {
	m := d.model
	d.members = make([]members, d.BlockCount)
	for j, b := range d.ColumnBlock {
		if b == firstStage {
			d.first = append(d.first, int32(j))
			continue
		}
		own, column := &d.members[b], &m.Columns[j]
		own.columns = append(own.columns, int32(j))
		own.integer = own.integer || column.Integer && column.Lower < column.Upper
	}
	for i, b := range d.RowBlock {
		if b < 0 {
			continue
		}
		own := &d.members[b]
		own.rows = append(own.rows, int32(i))
		for _, col := range m.Rows[i].Cols {
			if d.ColumnBlock[col] == firstStage {
				own.links = append(own.links, col)
			}
		}
	}
	d.linkSetups()
	for b := range d.members {
		own := &d.members[b]
		slices.Sort(own.links)
		own.links = slices.Compact(own.links)
	}
}

// whyNotBinaryLinks names a link that the cuts of an integer block cannot have, if there is one.
func (d *decomposition) whyNotBinaryLinks() string {
	columns := d.model.Columns
	manyValued := func(col int32) bool {
		column := &columns[col]
		return column.Lower < column.Upper && !(column.Integer && column.Upper == column.Lower+1)
	}
	for _, own := range d.members {
		at := slices.IndexFunc(own.links, manyValued)
		if !own.integer || at < 0 {
			continue
		}
		integer := own.columns[slices.IndexFunc(own.columns, func(col int32) bool { return columns[col].Integer })]
		recourse, link := nameOf(columns[integer].Name), own.links[at]
		if int(link) >= len(d.source.Columns) {
			return fmt.Sprintf("%s is integer recourse that counts in two different sums", recourse)
		}
		return fmt.Sprintf("the integer recourse %s depends on %s, which is not binary", recourse, nameOf(columns[link].Name))
	}
	return ""
}

// extend returns a point of the source with the values of the added columns.
func (d *decomposition) extend(point []float64) []float64 {
	point = slices.Clip(point)
	for _, value := range d.added {
		point = append(point, value(point))
	}
	return point
}
