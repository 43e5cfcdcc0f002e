package search

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/model"
)

// problem is a model as the search sees it: a scaled minimisation, with one
// more column for each OWA term. It is shared by all workers and not changed.
type problem struct {
	model *model.Model
	lp.Problem
	modelRows int // the rows after these are cuts
	terms     []*term
	integers  []int32 // the integer columns that are not fixed
	// continuous is set if some column of the model is neither integer nor fixed.
	continuous bool
	// contradictory is set if a bound or a row cannot hold even by itself.
	contradictory bool

	// A column's value in the model is its value here times its scale. The
	// model's cost is offset + unit · Cost·x.
	scale        []float64
	unit, offset float64
	// variance is how much each column's coefficients vary over the outcomes. It
	// has one more entry, 0, for the swap search's "no column".
	variance []float64
	// step is a difference that no two solutions' costs can be under, or 0.
	step float64
}

func newProblem(m *model.Model) *problem {
	columns, rows := absorbSingletons(m)
	p := &problem{model: m, scale: columnScales(columns, rows, m.Terms())}
	for j, column := range columns {
		p.addColumn(column.Lower/p.scale[j], column.Upper/p.scale[j])
		switch {
		case column.Lower > column.Upper:
			p.contradictory = true
		case column.Lower == column.Upper:
		case column.Integer:
			p.integers = append(p.integers, int32(j))
		default:
			p.continuous = true
		}
	}
	for _, row := range rows {
		p.addRow(row)
	}
	p.modelRows = len(p.Rows)
	p.setCost(p.translate(m.Objective.Expression))
	p.variance = make([]float64, len(p.Cost)+1)
	for _, t := range p.terms {
		p.Rows = append(p.Rows, t.meanCut())
		t.addVariances(p.variance)
	}
	return p
}

// withObjective returns the problem of m, which must differ from p's model in
// the linear part of its objective alone.
func (p *problem) withObjective(m *model.Model) *problem {
	changed := *p
	changed.model = m
	objective := p.translate(model.Expression{Linear: m.Objective.Linear})
	for _, t := range p.terms {
		if slices.Contains(m.Objective.Terms, t.source) {
			objective.Cols = append(objective.Cols, t.column)
			objective.Coefs = append(objective.Coefs, t.worth())
			objective.Constant += t.constantPart()
		}
	}
	changed.setCost(objective)
	return &changed
}

func (p *problem) addColumn(lower, upper float64) int32 {
	p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
	return int32(len(p.Lower) - 1)
}

// translate scales an expression, takes its fixed columns into its constant,
// and gives each of its terms a column.
func (p *problem) translate(e model.Expression) model.Linear {
	size := len(e.Cols) + len(e.Terms)
	l := model.Linear{Cols: make([]int32, 0, size), Coefs: make([]float64, 0, size), Constant: e.Constant}
	for i, col := range e.Cols {
		if coef := e.Coefs[i] * p.scale[col]; p.Lower[col] == p.Upper[col] {
			l.Constant += coef * p.Lower[col]
		} else {
			l.Cols, l.Coefs = append(l.Cols, col), append(l.Coefs, coef)
		}
	}
	for _, source := range e.Terms {
		if source.Factor != 0 {
			t := newTerm(source, p.scale, p.addColumn(math.Inf(-1), math.Inf(1)))
			p.terms = append(p.terms, t)
			l.Cols, l.Coefs = append(l.Cols, t.column), append(l.Coefs, t.worth())
			l.Constant += t.constantPart()
		}
	}
	return l
}

func (p *problem) addRow(source *model.Row) {
	l := p.translate(source.Expression)
	row := lp.Row{Cols: l.Cols, Coefs: l.Coefs, Lower: source.Lower - l.Constant, Upper: source.Upper - l.Constant}
	slack := 1e-12 * (1 + math.Abs(l.Constant))
	for i, col := range source.Cols {
		if p.Lower[col] == p.Upper[col] { // these may have cancelled in the constant
			slack += 1e-12 * math.Abs(source.Coefs[i]*p.Lower[col]*p.scale[col])
		}
	}
	if len(row.Cols) == 0 || math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) {
		p.contradictory = p.contradictory || row.Lower > slack || row.Upper < -slack
		return
	}
	if len(source.Terms) > 0 { // allow for the rounding of their constants
		row.Lower, row.Upper = row.Lower-1e-15*math.Abs(l.Constant), row.Upper+1e-15*math.Abs(l.Constant)
	}
	if step := p.commonStep(l); step > 0 {
		row.Lower = step * math.Ceil(row.Lower/step-1e-7-slack)
		row.Upper = step * math.Floor(row.Upper/step+1e-7+slack)
	}
	if row.Lower > row.Upper {
		p.contradictory = p.contradictory || row.Lower-row.Upper > slack+1e-12*math.Abs(row.Lower)
		row.Lower = row.Upper
	}
	// Rows keep their largest entry near 1, unless that would drown the smallest.
	smallest, largest := sizeRange(row.Coefs)
	factor := powerOfTwo(1 / max(largest/1024, min(largest, 1024*smallest)))
	for i := range row.Coefs {
		row.Coefs[i] *= factor
	}
	row.Lower, row.Upper = row.Lower*factor, row.Upper*factor
	p.Rows = append(p.Rows, row)
}

func (p *problem) setCost(objective model.Linear) {
	sign := p.model.Objective.Sign()
	p.Cost, p.offset, p.unit = make([]float64, len(p.Lower)), sign*objective.Constant, 1
	if len(objective.Cols) > 0 {
		smallest, largest := sizeRange(objective.Coefs)
		p.unit = powerOfTwo(max(largest/1e5, math.Sqrt(smallest)*math.Sqrt(largest)))
	}
	for i, col := range objective.Cols {
		// On a column without bounds, a cost that passed for noise could be worth anything.
		if p.Upper[col]-p.Lower[col] > tol.HugeBound {
			p.unit = min(p.unit, powerOfTwo(1e6*math.Abs(objective.Coefs[i])))
		}
	}
	for i, col := range objective.Cols {
		p.Cost[col] = sign * objective.Coefs[i] / p.unit
	}
	p.step = p.costStep()
}

// costStep finds the step where the cost is a whole-numbered sum, or the mean
// of a fixed count of such sums.
func (p *problem) costStep() float64 {
	objective := &p.model.Objective
	if len(objective.Terms) == 0 {
		return p.commonStep(objective.Linear)
	}
	t := objective.Terms[0]
	weights := t.Criterion.ByPlace()
	if len(objective.Terms) > 1 || len(objective.Cols) > 0 || weights == nil ||
		slices.ContainsFunc(weights, func(w float64) bool { return w != 0 && w != weights[0] }) {
		return 0
	}
	for _, outcome := range t.Outcomes {
		if outcome.Constant != math.Round(outcome.Constant) || len(outcome.Cols) > 0 && p.commonStep(outcome) == 0 {
			return 0
		}
	}
	return math.Abs(t.Factor) * weights[0]
}

// commonStep returns the greatest common divisor of l's coefficients, if they
// are whole and its columns are integer. Otherwise it returns 0.
func (p *problem) commonStep(l model.Linear) float64 {
	var divisor int64
	for i, col := range l.Cols {
		size := math.Abs(l.Coefs[i])
		if int(col) >= len(p.model.Columns) || !p.model.Columns[col].Integer || size > 1e12 || size != math.Floor(size) {
			return 0
		}
		for rest := int64(size); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(divisor)
}

// cost turns a value of the scaled objective into the model's cost.
func (p *problem) cost(scaled float64) float64 { return p.offset + p.unit*scaled }

// solution turns an LP point into a point of the model, without its noise.
func (p *problem) solution(x []float64) []float64 {
	point := make([]float64, len(p.model.Columns))
	for j := range point {
		column := &p.model.Columns[j]
		value := x[j] * p.scale[j]
		if whole := math.Round(value); column.Integer || math.Abs(value-whole) <= 1e-13*max(math.Abs(value), p.scale[j]) {
			value = whole
		}
		point[j] = max(column.Lower, min(column.Upper, value)) + 0
	}
	return point
}
