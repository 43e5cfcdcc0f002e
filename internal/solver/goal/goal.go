// Package goal rewrites a model for the solves that follow its first: it holds
// objectives at their values, and makes the objectives that break ties.
//
// No input is changed, and added columns come last.
package goal

import (
	"math"
	"slices"
	"strconv"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// builder extends a copy of a model, and a point of it.
type builder struct {
	model.Model
	point      []float64
	rows, cols *model.Family
}

// extend names what it adds after the model's objective.
func extend(m *model.Model, x []float64) *builder {
	b := &builder{Model: *m, point: slices.Clip(x)}
	b.Columns, b.Rows = slices.Clip(m.Columns), slices.Clip(m.Rows)
	family := func(suffix string) *model.Family {
		source := m.Objective.Name.Family
		return &model.Family{Name: source.Name + suffix + strconv.Itoa(len(m.Rows)), Range: source.Range, Auxiliary: true, Arity: 1}
	}
	b.rows, b.cols = family("_held"), family("_level")
	return b
}

func nextMember(f *model.Family) model.Name {
	f.Labels = append(f.Labels, strconv.Itoa(len(f.Labels)+1))
	return model.Name{Family: f, Member: len(f.Labels) - 1}
}

// column adds a continuous column without an upper bound, and returns it as an expression.
func (b *builder) column(lower, value float64) model.Linear {
	b.Columns = append(b.Columns, model.Column{Name: nextMember(b.cols), Lower: lower, Upper: math.Inf(1)})
	b.point = append(b.point, value)
	return model.Linear{Cols: []int32{int32(len(b.Columns) - 1)}, Coefs: []float64{1}}
}

// atMost adds the row e <= limit, unless e is a constant. A point may miss the
// row by the last digits of its own sum at b's point, and by nothing else.
func (b *builder) atMost(e model.Expression, limit float64) {
	if len(e.Cols) == 0 && len(e.Terms) == 0 {
		return
	}
	row := model.Row{Name: nextMember(b.rows), Expression: e, Lower: math.Inf(-1), Upper: limit - e.Constant}
	row.Constant, row.Rounding = 0, tol.LastDigits*magnitude.At(e, b.point)
	b.Rows = append(b.Rows, row)
}

// below adds the row that keeps an outcome's loss at most the sum of the given columns.
func (b *builder) below(t *model.Term, k int, columns ...model.Linear) {
	l := times(t.Sign(), t.Outcomes[k])
	for _, c := range columns {
		l.Cols, l.Coefs = append(l.Cols, c.Cols[0]), append(l.Coefs, -1)
	}
	b.atMost(model.Expression{Linear: l}, 0)
}

func times(factor float64, l model.Linear) model.Linear {
	product := model.Linear{Cols: slices.Clip(l.Cols), Coefs: make([]float64, len(l.Coefs), len(l.Coefs)+2), Constant: factor * l.Constant}
	for i, coef := range l.Coefs {
		product.Coefs[i] = factor * coef
	}
	return product
}

// sum adds up linear expressions.
type sum struct {
	coefs    []float64
	constant float64
}

func (s *sum) add(factor float64, l model.Linear) {
	if n := len(l.Cols); n > 0 && int(l.Cols[n-1]) >= len(s.coefs) {
		s.coefs = append(s.coefs, make([]float64, int(l.Cols[n-1])+1-len(s.coefs))...)
	}
	for i, col := range l.Cols {
		s.coefs[col] += factor * l.Coefs[i]
	}
	s.constant += factor * l.Constant
}

func (s *sum) linear() model.Linear {
	l := model.Linear{Constant: s.constant}
	for col, coef := range s.coefs {
		if coef != 0 {
			l.Cols, l.Coefs = append(l.Cols, int32(col)), append(l.Coefs, coef)
		}
	}
	return l
}

// possible lists the outcomes of t whose probability is not 0.
func possible(t *model.Term) []int {
	var outcomes []int
	for k := range t.Outcomes {
		if p := t.Criterion.Probabilities(); p == nil || p[k] > 0 {
			outcomes = append(outcomes, k)
		}
	}
	return outcomes
}

// Worst returns the mean of the count worst possible outcomes of a leximin
// objective, as an objective to minimise. The outcomes in without are left out.
func Worst(o model.Objective, count int, without ...int) model.Objective {
	source := o.Terms[0]
	t := model.Term{Factor: source.Sign(), SmallestIsWorst: source.SmallestIsWorst, Scenarios: new(*source.Scenarios)}
	t.Scenarios.Labels = nil
	for _, k := range slices.DeleteFunc(possible(source), func(k int) bool { return slices.Contains(without, k) }) {
		t.Outcomes, t.Scenarios.Labels = append(t.Outcomes, source.Outcomes[k]), append(t.Scenarios.Labels, source.Scenarios.Index(k)...)
	}
	weights, _ := owa.Named("centra", float64(count)) // the count is from 1 to the number of outcomes
	t.Criterion, _ = weights.Over(len(t.Outcomes), nil)
	return model.Objective{Name: o.Name, Expression: model.Expression{Terms: []*model.Term{&t}}}
}

// FirstStep returns an objective with the value of o that one solve can optimise.
func FirstStep(o model.Objective) model.Objective {
	if o.Leximin() {
		t := *o.Terms[0]
		weights, _ := owa.Named("worst")
		t.Criterion, _ = weights.Over(len(t.Outcomes), t.Criterion.Probabilities()) // they suited leximin
		o.Terms = []*model.Term{&t}
	}
	return o
}

// Ranking returns the costs by which o ranks x, the most important first.
func Ranking(o model.Objective, x []float64) (costs []float64) {
	if !o.Leximin() {
		return []float64{o.Cost(x)}
	}
	term := o.Terms[0]
	losses, probabilities := term.Losses(x), term.Criterion.Probabilities()
	order, _ := term.Criterion.Rank(losses)
	for _, k := range order {
		if probabilities == nil || probabilities[k] > 0 {
			costs = append(costs, math.Abs(term.Factor)*losses[k])
		}
	}
	return costs
}
