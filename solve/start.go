package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// Start is a solution, or a part of one, for a solve to begin from.
type Start struct {
	// Values has one for each column of the model, which is NaN if it is not known.
	// Those of helper columns are ignored.
	Values []float64
	// Precision is the relative error of the values of continuous columns.
	Precision float64
	// Fix names the variables that are held at these values.
	Fix []string
}

// These cap the search that completes a start, which only has to find some solution.
const (
	completionNodes = 500
	completionWork  = 100_000_000 // about a second
)

// fixing is a column that is held, as it was before.
type fixing struct {
	col      int32
	original model.Column
	value    float64
}

// begin applies the start of the options. It returns the model that is then to be solved.
func (r *run) begin(ctx context.Context, m *model.Model) (*model.Model, error) {
	s := r.options.Start
	if s == nil {
		return m, nil
	}
	if len(s.Values) != len(m.Columns) {
		return nil, fmt.Errorf("the start has %d values, but the model has %d columns", len(s.Values), len(m.Columns))
	}
	if slices.ContainsFunc(s.Values, func(v float64) bool { return math.IsInf(v, 0) }) {
		return nil, errors.New("the start has a value that is infinite")
	}
	x, precision := m.Round(s.Values), max(s.Precision, tol.Precision)
	for j, column := range m.Columns {
		if inside := max(column.Lower, min(column.Upper, x[j])); !column.Integer && math.Abs(inside-x[j]) <= precision*math.Abs(x[j]) {
			x[j] = inside
		}
	}
	if len(s.Fix) > 0 {
		var err error
		if m, err = r.fix(ctx, m, x, precision); err != nil {
			return nil, err
		}
	}
	r.start = r.complete(ctx, firstStep(m), x, precision)
	return m, nil
}

// fix returns m with the chosen variables held at x. They get the play of their
// last digits only if the model has no solution without it.
func (r *run) fix(ctx context.Context, m *model.Model, x []float64, precision float64) (*model.Model, error) {
	var names []string
	for _, name := range r.options.Start.Fix {
		if !slices.ContainsFunc(m.Variables, func(f *model.Family) bool { return f.Name == name }) {
			return nil, fmt.Errorf("cannot fix %q: the model has no such variable", name)
		} else if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	isFixed := func(j int) bool { return slices.Contains(names, m.Columns[j].Name.Family.Name) }
	for j, column := range m.Columns {
		switch value := x[j]; {
		case !isFixed(j):
		case math.IsNaN(value):
			return nil, fmt.Errorf("cannot fix %s: the start has no value for it", column.Name)
		case !admits(column, value):
			return nil, fmt.Errorf("cannot fix %s at %v: it must be %s", column.Name, value, requirement(column, value))
		default:
			r.fixed = append(r.fixed, fixing{int32(j), column, value})
		}
	}
	r.note("The start's values of %s are fixed, so the status, the bound and any optimum are those of the model with them held.", strings.Join(names, ", "))
	exact := holding(m, x, 0, isFixed)
	isRounded := func(f fixing) bool { return !f.original.Integer && f.value != 0 }
	if slices.ContainsFunc(r.fixed, isRounded) && r.anySolution(ctx, exact, false).Status == lp.Infeasible {
		if loose := holding(m, x, precision, isFixed); r.anySolution(ctx, loose, false).Status != lp.Infeasible {
			r.note("The fixed values break a constraint by their rounding alone, so they were let move within their last digit.")
			return loose, nil
		}
	}
	return exact, nil
}

// admits reports whether a column may take the value, which may be NaN.
func admits(column model.Column, value float64) bool {
	return column.Lower <= value && value <= column.Upper && (!column.Integer || value == math.Round(value))
}

func requirement(column model.Column, value float64) string {
	switch {
	case value < column.Lower:
		return fmt.Sprint("at least ", column.Lower)
	case value > column.Upper:
		return fmt.Sprint("at most ", column.Upper)
	}
	return "a whole number"
}

// holding returns m with the chosen columns held at x, the continuous ones within a relative play.
func holding(m *model.Model, x []float64, play float64, chosen func(col int) bool) *model.Model {
	held := *m
	held.Columns = slices.Clone(m.Columns)
	for j := range held.Columns {
		if column := &held.Columns[j]; chosen(j) && column.Integer {
			column.Lower, column.Upper = x[j], x[j]
		} else if chosen(j) {
			column.Lower, column.Upper = max(column.Lower, x[j]-play*math.Abs(x[j])), min(column.Upper, x[j]+play*math.Abs(x[j]))
		}
	}
	return &held
}

// complete returns a solution of m with as much of x as it can keep, or nil. It
// tries all the values that are known, and then only those of integer columns.
func (r *run) complete(ctx context.Context, m *model.Model, x []float64, precision float64) []float64 {
	filled, partial := slices.Clone(x), false
	for j, column := range m.Columns {
		if math.IsNaN(x[j]) && !column.Name.IsHelper() {
			filled[j], partial = max(column.Lower, min(column.Upper, 0)), true
		}
	}
	filled = m.Complete(filled)
	broken := m.CheckAsWritten(filled, tol.Precision)
	if len(broken) == 0 && !partial {
		return filled
	}
	fixed := make([]bool, len(x))
	for _, f := range r.fixed {
		fixed[f.col] = true
	}
	// What stands beside the fixed values was made for other data, and may well not fit.
	trouble := func(format string, args ...any) {
		if r.fixed == nil {
			r.note(format, args...)
		}
	}
	known := func(j int) bool { return !fixed[j] && !m.Columns[j].Name.IsHelper() && admits(m.Columns[j], x[j]) }
	if partial || len(m.CheckAsWritten(filled, precision)) == 0 {
		if point := r.searchWithin(ctx, m, x, precision, known); point != nil {
			return point
		}
	}
	if len(broken) == 0 {
		return filled
	}
	fault := "could not be completed"
	if !partial {
		fault = "breaks " + broken[0].Name.String()
	}
	if slices.ContainsFunc(m.Columns, func(c model.Column) bool { return !c.Integer && !c.Name.IsHelper() }) {
		if point := r.searchWithin(ctx, m, x, 0, func(j int) bool { return known(j) && m.Columns[j].Integer }); point != nil {
			trouble("The start %s, so only its integer values were kept.", fault)
			return point
		}
	}
	trouble("The start %s, so it was not used.", fault)
	return nil
}

// searchWithin returns what a short search finds with the chosen columns held at x.
// It is nil if there are none, as that would be the whole solve.
func (r *run) searchWithin(ctx context.Context, m *model.Model, x []float64, play float64, chosen func(col int) bool) []float64 {
	for j := range m.Columns {
		if !chosen(j) {
			continue
		}
		held, o := holding(m, x, play, chosen), r.searchOptions()
		o.NodeLimit, o.WorkLimit = completionNodes, completionWork
		answer, err := r.attempt(ctx, held, plan.General(held), o)
		if err != nil || answer.Point == nil {
			return nil
		}
		if point := verify.ExactPoint(m, answer.Point); len(m.CheckAsWritten(point, tol.Precision)) == 0 {
			return point
		}
		break
	}
	return nil
}

// fromStart gives a finding about m the run's start, if that is a better solution of m.
func (r *run) fromStart(m *model.Model, f finding) finding {
	if r.start != nil && len(r.start) == len(m.Columns) && len(m.CheckAsWritten(r.start, tol.Precision)) == 0 {
		if cost := m.Objective.Cost(r.start); cost < f.cost {
			f.Point, f.cost = r.start, cost
		}
	}
	return f
}

// startBeats reports whether the run's start is a solution of m that ranks before
// x. A solve that ties with it on one objective may have left it for a point that
// is worse on the next.
func (r *run) startBeats(m *model.Model, x []float64) bool {
	if len(r.start) != len(x) || len(m.CheckAsWritten(r.start, tol.Precision)) > 0 {
		return false
	}
	for _, o := range m.Objectives() {
		same, others := tol.SameOutcome*magnitude.At(o.Expression, x), goal.Ranking(o, x)
		for i, cost := range goal.Ranking(o, r.start) {
			if math.Abs(cost-others[i]) > same {
				return cost < others[i]
			}
		}
	}
	return false
}

// withFixingAsRows returns m with a last row, in place of its bounds, for each
// column that is held. A conflict can then tell the two apart.
func (r *run) withFixingAsRows(m *model.Model) *model.Model {
	stated := *m
	stated.Columns, stated.Rows = slices.Clone(m.Columns), slices.Clip(m.Rows)
	for _, f := range r.fixed {
		row := model.Row{Name: f.original.Name, Lower: m.Columns[f.col].Lower, Upper: m.Columns[f.col].Upper}
		row.Cols, row.Coefs = []int32{f.col}, []float64{1}
		stated.Columns[f.col], stated.Rows = f.original, append(stated.Rows, row)
	}
	return &stated
}
