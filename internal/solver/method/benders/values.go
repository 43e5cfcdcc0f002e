package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// blockValues sets the value of each block from the first expression that has its
// columns, and writes the later ones in terms of it.
type blockValues struct {
	*decomposition
	entries []int // of each block's value
}

func (v blockValues) addObjective() {
	objective := &v.model.Objective
	linear := make([]float64, len(v.model.Columns))
	add := func(l model.Linear, factor float64) {
		for at, col := range l.Cols {
			linear[col] += factor * l.Coefs[at]
		}
		v.constant += factor * l.Constant
	}
	add(objective.Linear, objective.Sign())
	for _, term := range objective.Terms {
		factor := objective.Sign() * term.Factor
		if isCurved(term) {
			p, constant := v.partOf(term, factor)
			v.terms = append(v.terms, p)
			v.constant += constant
		} else if factor != 0 {
			order, weights := term.Criterion.Rank(make([]float64, len(term.Outcomes)))
			for place, k := range order {
				add(term.Outcomes[k], factor*weights[place])
			}
		}
	}
	var all model.Linear
	for j, cost := range linear {
		if cost != 0 {
			addEntry(&all, int32(j), cost)
		}
	}
	for _, o := range v.expressSum(all, 1) {
		for at, col := range o.first.Cols {
			v.cost[col] = o.first.Coefs[at]
		}
		if o.block != firstStage {
			v.sum = append(v.sum, o)
		}
	}
}

// addConstraints adds one for each side of a linking row.
func (v blockValues) addConstraints(row *model.Row) {
	for _, side := range []struct{ sign, limit float64 }{{1, row.Upper}, {-1, -row.Lower}} {
		if math.IsInf(side.limit, 1) {
			continue
		}
		c := constraint{limit: side.limit, rounding: row.Rounding}
		for _, term := range row.Terms {
			if term.Factor != 0 {
				p, constant := v.partOf(term, side.sign*term.Factor)
				c.parts = append(c.parts, p)
				c.limit -= constant
			}
		}
		c.parts = append(c.parts, part{outcomes: v.expressSum(row.Linear, side.sign)})
		v.constraints = append(v.constraints, c)
	}
}

// addImpossibleScenarios gives a value to those of probability 0 in a mean. They have
// had no say so far, and still get their best recourse.
func (v blockValues) addImpossibleScenarios() {
	objective := &v.model.Objective
	for _, term := range objective.Terms {
		for k := 0; term.Factor != 0 && k < len(term.Outcomes); k++ {
			if b := v.BlockOf(term.Outcomes[k]); b != firstStage && v.entries[b] == 0 {
				v.express(term.Outcomes[k], objective.Sign()*term.Factor)
			}
		}
	}
}

// partOf writes factor times a term's OWA as a part plus a constant.
func (v blockValues) partOf(term *model.Term, factor float64) (part, float64) {
	// The weights sum to 1, so a constant that all outcomes have need not swell the cuts.
	common := term.Outcomes[0].Constant
	p := part{criterion: term.Criterion}
	for _, l := range term.Outcomes {
		l.Constant -= common
		p.outcomes = append(p.outcomes, v.express(l, factor))
	}
	return p, factor * common
}

// expressSum writes factor · l as one outcome for the first stage, and one for each of its blocks.
func (v blockValues) expressSum(l model.Linear, factor float64) (outcomes []outcome) {
	pieces, pieceOf := []model.Linear{{Constant: l.Constant}}, map[int32]int{firstStage: 0}
	for at, col := range l.Cols {
		piece, known := pieceOf[v.ColumnBlock[col]]
		if !known {
			piece = len(pieces)
			pieceOf[v.ColumnBlock[col]] = piece
			pieces = append(pieces, model.Linear{})
		}
		addEntry(&pieces[piece], col, l.Coefs[at])
	}
	for _, piece := range pieces {
		outcomes = append(outcomes, v.express(piece, factor))
	}
	return outcomes
}

// express writes factor · l, whose recourse is of one block, as an outcome.
func (v blockValues) express(l model.Linear, factor float64) outcome {
	o := outcome{block: v.BlockOf(l), first: model.Linear{Constant: factor * l.Constant}}
	own := model.Linear{Cols: make([]int32, 0, len(l.Cols)), Coefs: make([]float64, 0, len(l.Cols))}
	for at, col := range l.Cols {
		if v.ColumnBlock[col] == firstStage {
			addEntry(&o.first, col, factor*l.Coefs[at])
		} else {
			addEntry(&own, col, factor*l.Coefs[at])
		}
	}
	if o.block == firstStage {
		return o
	}
	if v.entries[o.block] == 0 {
		v.entries[o.block] = len(own.Cols)
		for at, col := range own.Cols {
			v.cost[col] = own.Coefs[at]
		}
	}
	o.share = v.shareOf(own, o.block)
	if o.share == 0 {
		col, unit := v.addAllowance(own, o.block)
		addEntry(&o.first, col, unit)
		o.block = firstStage
	}
	return o
}

// shareOf returns which positive multiple of its block's value l is, or 0 if none.
func (v blockValues) shareOf(l model.Linear, block int32) float64 {
	share := l.Coefs[0] / v.cost[l.Cols[0]]
	if len(l.Cols) != v.entries[block] || !(share > 0) {
		return 0
	}
	for at, col := range l.Cols {
		if !(math.Abs(l.Coefs[at]-share*v.cost[col]) <= tol.Roundoff*math.Abs(l.Coefs[at])) {
			return 0
		}
	}
	return share
}

// addAllowance adds a first-stage column that caps a second sum of a block, in the
// unit that it returns. The master thus shares out what the blocks compete for.
func (v blockValues) addAllowance(l model.Linear, block int32) (col int32, unit float64) {
	m := v.model
	unit = unitOf(l)
	for at := range l.Coefs {
		l.Coefs[at] /= unit
	}
	col = int32(len(m.Columns))
	m.Columns = append(m.Columns, model.Column{Lower: leastOf(m, l), Upper: math.Inf(1)})
	v.ColumnBlock = append(v.ColumnBlock, firstStage)
	v.cost = append(v.cost, 0)
	v.added = append(v.added, l.At)

	row := model.Row{Lower: math.Inf(-1)}
	row.Cols, row.Coefs = slices.Clip(l.Cols), slices.Clip(l.Coefs)
	addEntry(&row.Linear, col, -1)
	m.Rows = append(m.Rows, row)
	v.RowBlock = append(v.RowBlock, block)
	return col, unit
}

func addEntry(l *model.Linear, col int32, coef float64) {
	l.Cols = append(l.Cols, col)
	l.Coefs = append(l.Coefs, coef)
}

// unitOf returns a power of two near the typical coefficient of l.
func unitOf(l model.Linear) float64 {
	exponents := 0
	for _, coef := range l.Coefs {
		exponents += math.Ilogb(coef)
	}
	return math.Ldexp(1, exponents/max(1, len(l.Coefs)))
}

// leastOf returns the least value of l within the columns' bounds.
func leastOf(m *model.Model, l model.Linear) float64 {
	least := l.Constant
	for at, col := range l.Cols {
		least += min(l.Coefs[at]*m.Columns[col].Lower, l.Coefs[at]*m.Columns[col].Upper)
	}
	return least
}
