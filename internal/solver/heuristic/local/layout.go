package local

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

const none = -1

// A move is evaluated in two passes. The first covers the linear rows, and is kept up
// while the move is built. The second covers what only the cost and the terms need.
const (
	rowPass = iota
	costPass
	passes
)

// layout is a model as sums, each of which is a constraint, a piece of a dependent
// column, an outcome or the cost. The constraints come first.
type layout struct {
	model        *model.Model
	lower, upper []float64
	integer      []bool
	free         []int32 // the open columns that depend on no others
	dependentOf  []int32 // by column, or none

	sums        []model.Linear
	constraints []constraint
	cost        int32 // the number of that sum
	dependents  []dependent
	terms       []term
	ownerOf     []int32 // by sum: the dependent whose piece it is, or none
	entries     [passes][][]lp.Entry
	levels      int
	// convex is set if the cost lies above its tangents, and no constraint has terms.
	convex bool
}

type constraint struct {
	lower, upper float64
	tolerance    float64
	scale        float64 // makes its violations comparable with those of others
}

func (c *constraint) violation(activity float64) float64 {
	switch {
	case activity < c.lower-c.tolerance:
		return c.lower - activity
	case activity > c.upper+c.tolerance:
		return activity - c.upper
	}
	return 0
}

// dependent is a definition whose pieces are the sums from first to before end.
type dependent struct {
	col, first, end int32
	sign, floor     float64
	level, pass     int
}

// term adds factor times the criterion of the sums from first to before end to the target sum.
type term struct {
	criterion          *owa.Criterion
	first, end, target int32
	factor             float64
}

func newLayout(m *model.Model) *layout {
	l := &layout{model: m, convex: true}
	for _, column := range m.Columns {
		l.lower, l.upper = append(l.lower, column.Lower), append(l.upper, column.Upper)
		l.integer, l.dependentOf = append(l.integer, column.Integer), append(l.dependentOf, none)
	}
	for pass := range passes {
		l.entries[pass] = make([][]lp.Entry, len(m.Columns))
	}
	for i := range m.Rows {
		l.fixForced(&m.Rows[i])
	}
	definitions := define(m, l.lower, l.upper)
	withTerms := l.addConstraints(definitions)
	l.cost = l.addSum(times(m.Objective.Sign(), m.Objective.Linear), costPass, none)
	l.addTerms(m.Objective.Terms, m.Objective.Sign(), l.cost)
	for _, row := range withTerms {
		l.addTerms(row.terms, 1, row.sum)
	}
	for _, def := range slices.Backward(definitions) { // a column's users decide its pass
		l.addDependent(def)
	}
	for col := range int32(len(m.Columns)) {
		if l.isFree(col) {
			l.free = append(l.free, col)
		}
	}
	return l
}

func (l *layout) isFree(col int32) bool {
	return l.dependentOf[col] == none && l.lower[col] < l.upper[col]
}

// extent returns the least and the greatest value of a sum within the bounds.
func (l *layout) extent(sum model.Linear) (least, greatest float64) {
	least, greatest = sum.Constant, sum.Constant
	for at, col := range sum.Cols {
		a, b := sum.Coefs[at]*l.lower[col], sum.Coefs[at]*l.upper[col]
		least, greatest = least+min(a, b), greatest+max(a, b)
	}
	return least, greatest
}

// fixForced fixes the columns of a row that leaves them no choice, such as a day off.
func (l *layout) fixForced(row *model.Row) {
	least, greatest := l.extent(row.Linear)
	if len(row.Terms) > 0 || least != row.Upper && greatest != row.Lower {
		return
	}
	for at, col := range row.Cols {
		if (row.Coefs[at] > 0) == (least == row.Upper) {
			l.upper[col] = l.lower[col]
		} else {
			l.lower[col] = l.upper[col]
		}
	}
}

type rowWithTerms struct {
	sum   int32
	terms []*model.Term
}

// addConstraints adds the rows that can still break, and the bounds of the dependent columns.
func (l *layout) addConstraints(definitions []definition) (withTerms []rowWithTerms) {
	holds := make([]bool, len(l.model.Rows))
	for _, def := range definitions {
		for _, row := range def.rows {
			holds[row] = true
		}
		if !l.model.Columns[def.col].Name.IsHelper() && l.mayLeaveBounds(def) {
			column := model.Linear{Cols: []int32{def.col}, Coefs: []float64{1}}
			l.addConstraint(column, l.lower[def.col], l.upper[def.col], 0, rowPass)
		}
	}
	for i := range l.model.Rows {
		row := &l.model.Rows[i]
		if len(row.Terms) > 0 {
			sum := l.addConstraint(row.Linear, row.Lower, row.Upper, row.Rounding, costPass)
			withTerms = append(withTerms, rowWithTerms{sum, row.Terms})
			continue
		}
		if least, greatest := l.extent(row.Linear); !holds[i] && (least < row.Lower || greatest > row.Upper) {
			l.addConstraint(row.Linear, row.Lower, row.Upper, row.Rounding, rowPass)
		}
	}
	return withTerms
}

func (l *layout) mayLeaveBounds(def definition) bool {
	a, b := def.sign*l.lower[def.col], def.sign*l.upper[def.col]
	return slices.ContainsFunc(def.pieces, func(piece model.Linear) bool {
		least, greatest := l.extent(piece)
		return max(least, def.floor) < min(a, b) || greatest > max(a, b)
	})
}

func (l *layout) addConstraint(sum model.Linear, lower, upper, rounding float64, pass int) int32 {
	largest := 1.0
	if len(sum.Coefs) > 0 {
		_, largest = lp.SizeRange(sum.Coefs)
	}
	tolerance := rounding + tol.Primal*min(1, largest) + tol.Roundoff*largest
	l.constraints = append(l.constraints, constraint{lower, upper, tolerance, 1 / largest})
	return l.addSum(sum, pass, none)
}

func (l *layout) addSum(sum model.Linear, pass int, owner int32) int32 {
	index := int32(len(l.sums))
	l.sums, l.ownerOf = append(l.sums, sum), append(l.ownerOf, owner)
	for at, col := range sum.Cols {
		l.entries[pass][col] = append(l.entries[pass][col], lp.Entry{Row: index, Coef: sum.Coefs[at]})
	}
	return index
}

func (l *layout) addTerms(terms []*model.Term, sign float64, target int32) {
	for _, source := range terms {
		if source.Factor == 0 {
			continue
		}
		t := term{criterion: source.Criterion, first: int32(len(l.sums)), target: target}
		for _, outcome := range source.Outcomes {
			l.addSum(times(source.Sign(), outcome), costPass, none)
		}
		t.end, t.factor = int32(len(l.sums)), sign*source.Factor*source.Sign()
		l.terms = append(l.terms, t)
		l.convex = l.convex && target == l.cost && t.factor > 0 && t.criterion.Convex()
	}
}

func (l *layout) addDependent(def definition) {
	d := dependent{col: def.col, first: int32(len(l.sums)), sign: def.sign, floor: def.floor, level: def.level}
	isPeak := l.integer[def.col] && len(def.pieces) > 1 // moves aim at those, so they are kept up
	if len(l.entries[rowPass][def.col]) == 0 && !isPeak {
		d.pass = costPass
	}
	l.dependentOf[def.col] = int32(len(l.dependents))
	for _, piece := range def.pieces {
		l.addSum(piece, d.pass, l.dependentOf[def.col])
	}
	d.end = int32(len(l.sums))
	l.dependents = append(l.dependents, d)
	l.levels = max(l.levels, d.level+1)
}

func times(factor float64, sum model.Linear) model.Linear {
	if factor == 1 {
		return sum
	}
	product := model.Linear{Cols: sum.Cols, Coefs: make([]float64, len(sum.Coefs)), Constant: factor * sum.Constant}
	for at, coef := range sum.Coefs {
		product.Coefs[at] = factor * coef
	}
	return product
}
