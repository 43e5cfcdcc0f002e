// Package scaled writes a model as the tree and the LP engines take it.
package scaled

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/cut/owacut"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// Problem is a model as a scaled minimisation, with one more
// column for each OWA term. It is shared by all workers and not changed.
type Problem struct {
	tree.Problem
	Model *model.Model
	Terms []*owacut.Term
	// A column's value in the model is its value here times its scale.
	Scale []float64
	// Variance is how much each column's cost varies over the outcomes.
	Variance []float64
	// Continuous is set if some column of the model is neither integer nor fixed.
	Continuous bool
	// Contradictory is set if a bound or a row cannot hold even by itself.
	Contradictory bool
	// rowScale holds the factor of each of the model's rows, or 0 if it was left out.
	rowScale []float64
}

// New scales a model whose terms are all convex. It keeps the order of columns and rows,
// but leaves out rows that are free or hold only fixed columns.
func New(m *model.Model) *Problem { return WithScales(m, ColumnScales(m)) }

// WithoutEnlarging is New for a model whose values are smaller than its sides
// suggest. No column gets a unit larger than the model's own.
func WithoutEnlarging(m *model.Model) *Problem {
	scale := ColumnScales(m)
	for j := range scale {
		scale[j] = min(scale[j], 1)
	}
	return WithScales(m, scale)
}

// Finer is New with the continuous columns in units that are smaller by a factor, a
// power of two. What an engine tolerates is then that much less in the model.
func Finer(m *model.Model, factor float64) *Problem {
	scale := ColumnScales(m)
	for j := range scale {
		if !m.Columns[j].Integer {
			scale[j] /= factor
		}
	}
	return WithScales(m, scale)
}

// WithScales is New under given scales, such as those of a model that m is a part of.
func WithScales(m *model.Model, scale []float64) *Problem {
	p := &Problem{Model: m, Scale: scale}
	p.Lower, p.Upper = make([]float64, 0, len(scale)), make([]float64, 0, len(scale))
	for j, column := range m.Columns {
		p.addColumn(column.Lower/p.Scale[j], column.Upper/p.Scale[j], column.Integer)
		p.Contradictory = p.Contradictory || column.Lower > column.Upper
		p.Continuous = p.Continuous || inspect.IsContinuous(column)
	}
	p.Rows = make([]lp.Row, 0, len(m.Rows)+len(m.Objective.Terms))
	p.rowScale = make([]float64, len(m.Rows))
	for i := range m.Rows {
		p.rowScale[i] = p.addRow(&m.Rows[i])
	}
	p.ModelRows = len(p.Rows)
	p.setCost(p.translate(m.Objective.Expression))
	p.Variance = make([]float64, len(p.Cost))
	for _, t := range p.Terms {
		p.Rows = append(p.Rows, t.MeanCut())
		t.AddVariances(p.Variance)
	}
	return p
}

// WithObjective returns the problem of m, which must differ from p's model in
// the linear part of its objective alone.
func (p *Problem) WithObjective(m *model.Model) *Problem {
	changed := *p
	changed.Model = m
	objective := p.translate(model.Expression{Linear: m.Objective.Linear})
	for _, t := range p.Terms {
		if slices.Contains(m.Objective.Terms, t.Source) {
			objective.Cols = append(objective.Cols, t.Column)
			objective.Coefs = append(objective.Coefs, t.Worth())
			objective.Constant += t.ConstantPart()
		}
	}
	changed.setCost(objective)
	return &changed
}

// AddEstimates gives a problem without terms free columns for parts of the cost that
// its model does not state. Each counts for unit, and lazy cuts must hold it up.
func (p *Problem) AddEstimates(count int, unit float64) {
	objective := p.translate(p.Model.Objective.Expression)
	for range count {
		objective.Cols = append(objective.Cols, p.addColumn(math.Inf(-1), math.Inf(1), false))
		objective.Coefs = append(objective.Coefs, p.Model.Objective.Sign()*unit)
	}
	p.setCost(objective)
	p.Variance = make([]float64, len(p.Cost))
	p.Continuous = true
	p.Lattice = lattice.Lattice{}
}

func (p *Problem) addColumn(lower, upper float64, integer bool) int32 {
	p.Lower, p.Upper, p.Integer = append(p.Lower, lower), append(p.Upper, upper), append(p.Integer, integer)
	return int32(len(p.Lower) - 1)
}

// translate scales an expression, takes its fixed columns into its constant,
// and gives each of its terms a column.
func (p *Problem) translate(e model.Expression) model.Linear {
	size := len(e.Cols) + len(e.Terms)
	l := model.Linear{Cols: make([]int32, 0, size), Coefs: make([]float64, 0, size), Constant: e.Constant}
	for i, col := range e.Cols {
		if coef := e.Coefs[i] * p.Scale[col]; p.Lower[col] == p.Upper[col] {
			l.Constant += coef * p.Lower[col]
		} else {
			l.Cols, l.Coefs = append(l.Cols, col), append(l.Coefs, coef)
		}
	}
	for _, source := range e.Terms {
		if source.Factor != 0 {
			t := owacut.NewTerm(source, p.Scale, p.addColumn(math.Inf(-1), math.Inf(1), false))
			p.Terms = append(p.Terms, t)
			l.Cols, l.Coefs = append(l.Cols, t.Column), append(l.Coefs, t.Worth())
			l.Constant += t.ConstantPart()
		}
	}
	return l
}

// addRow returns the factor by which it scaled the row, or 0 if it left it out.
func (p *Problem) addRow(source *model.Row) float64 {
	l := p.translate(source.Expression)
	row := lp.Row{Cols: l.Cols, Coefs: l.Coefs, Lower: source.Lower - l.Constant, Upper: source.Upper - l.Constant}
	size := math.Abs(l.Constant)
	for i, col := range source.Cols {
		if p.Lower[col] == p.Upper[col] { // these may have cancelled in the constant
			size += math.Abs(source.Coefs[i] * p.Lower[col] * p.Scale[col])
		}
	}
	row.Rounding = source.Rounding + 4*tol.Epsilon*size
	if len(row.Cols) == 0 || math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) {
		slack := source.Rounding + 10*tol.Roundoff*(1+size)
		p.Contradictory = p.Contradictory || row.Lower > slack || row.Upper < -slack
		return 0
	}
	if row.Lower > row.Upper {
		p.Contradictory = p.Contradictory || row.Lower-row.Upper > row.Rounding+10*tol.Roundoff*math.Abs(row.Lower)
		row.Lower = row.Upper
	}
	// Rows keep their largest entry near 1, unless that would drown the smallest.
	smallest, largest := lp.SizeRange(row.Coefs)
	factor := lp.PowerOfTwo(1 / max(largest/1024, min(largest, 1024*smallest)))
	for i := range row.Coefs {
		row.Coefs[i] *= factor
	}
	row.Lower, row.Upper, row.Rounding = row.Lower*factor, row.Upper*factor, row.Rounding*factor
	p.Rows = append(p.Rows, row)
	return factor
}

// ModelDuals turns the multipliers of the problem's rows into the rise of the true
// cost for each unit added to the sides of each of the model's rows.
func (p *Problem) ModelDuals(multipliers []float64) []float64 {
	duals := make([]float64, len(p.rowScale))
	for i, factor := range p.rowScale {
		if factor != 0 {
			duals[i], multipliers = p.Unit*factor*multipliers[0], multipliers[1:]
		}
	}
	return duals
}

func (p *Problem) setCost(objective model.Linear) {
	sign := p.Model.Objective.Sign()
	p.Cost, p.Offset, p.Unit = make([]float64, len(p.Lower)), sign*objective.Constant, 1
	if len(objective.Cols) > 0 {
		smallest, largest := lp.SizeRange(objective.Coefs)
		p.Unit = lp.PowerOfTwo(max(largest/1e5, math.Sqrt(smallest)*math.Sqrt(largest)))
	}
	for i, col := range objective.Cols {
		// On a column without bounds, a cost that passed for noise could be worth anything.
		if p.Upper[col]-p.Lower[col] > tol.HugeBound {
			p.Unit = min(p.Unit, lp.PowerOfTwo(1e6*math.Abs(objective.Coefs[i])))
		}
	}
	for i, col := range objective.Cols {
		p.Cost[col] = sign * objective.Coefs[i] / p.Unit
	}
	p.Lattice = LatticeOf(p.Model)
}

// Point turns an LP point into a point of the model. If tidy is set, values
// that are whole or at a bound but for the LP's noise are put there.
func (p *Problem) Point(x []float64, tidy bool) []float64 {
	point := make([]float64, len(p.Model.Columns))
	for j := range point {
		column := &p.Model.Columns[j]
		value := x[j] * p.Scale[j]
		noise := max(tol.Roundoff*math.Abs(value), tol.ValueNoise*p.Scale[j])
		switch whole := math.Round(value); {
		case column.Integer:
			value = whole
		case !tidy:
		case value-column.Lower <= noise:
			value = column.Lower
		case column.Upper-value <= noise:
			value = column.Upper
		case math.Abs(value-whole) <= tol.Roundoff*math.Abs(value) || whole == 0 && math.Abs(value) <= noise:
			value = whole
		}
		point[j] = max(column.Lower, min(column.Upper, value)) + 0
	}
	return point
}

// ModelRow writes a cut in the model's units.
func (p *Problem) ModelRow(cut *lp.Row) model.Row {
	order := make([]int, len(cut.Cols))
	for at := range order {
		order[at] = at
	}
	slices.SortFunc(order, func(a, b int) int { return int(cut.Cols[a] - cut.Cols[b]) })
	row := model.Row{Lower: cut.Lower, Upper: math.Inf(1), Rounding: tol.ValueNoise}
	row.Cols, row.Coefs = make([]int32, len(order)), make([]float64, len(order))
	for k, at := range order {
		row.Cols[k], row.Coefs[k] = cut.Cols[at], cut.Coefs[at]/p.Scale[cut.Cols[at]]
	}
	return row
}
