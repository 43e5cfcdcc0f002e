// Package graphsearch uses the algorithms for trees, tours and paths on a model
// that states such constraints. Weights laid over the outcomes make a plain cost
// for each arc. The cheapest choice under it is a solution, which exchanges then
// improve, and also bounds the optimum and rules out most arcs.
//
// All of it works in the model's own columns and units.
package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// Layout is a model's cost and side constraints as functions of some linear
// forms, which are held by column. It is shared by all workers and not changed.
type Layout struct {
	columns []model.Column
	graphs  []*graph.Graph
	isArc   []bool // by column: it is open, and an arc's
	// OnlyArcs is set if no other column is open, so that the arcs decide a solution.
	OnlyArcs bool

	objective expression
	limits    []limit
	missPrice float64
	terms     []term
	constants []float64 // by form
	start     []int32   // by column: its first entry
	entries   []entry
}

// costsPerMiss prices a miss of a limit's largest coefficient, in the cost's largest.
// Too low a price only weakens the bound.
const costsPerMiss = 30

type entry struct {
	form int32
	coef float64
}

// expression is a form, plus those of the layout's terms from one place up to another.
type expression struct{ form, firstTerm, endTerm int32 }

// term is a factor times the criterion of the forms from first on.
type term struct {
	*owa.Criterion
	first  int32
	factor float64
}

// limit is a side constraint. A miss is divided by unit, so that misses can be added.
type limit struct {
	expression
	lower, upper, unit float64
}

// NewLayout lays out a model whose terms are convex. Of its other constraints
// than the graphs, it heeds those of the given rows that the arcs decide alone.
func NewLayout(m *model.Model, graphs []*graph.Graph, rows []model.Row) *Layout {
	return newLayout(m, graphs, rows, false)
}

func newLayout(m *model.Model, graphs []*graph.Graph, rows []model.Row, heedsAll bool) *Layout {
	l := &Layout{columns: m.Columns, isArc: make([]bool, len(m.Columns)), OnlyArcs: true}
	// The first limit counts the arcs fixed at 1 that are left out, and the steps of a tour that have no arc.
	missing := model.Linear{Cols: []int32{l.noArc()}, Coefs: []float64{1}}
	for _, g := range graphs {
		g = g.Only(func(on int32) bool { return m.Columns[on].Upper > 0 })
		for _, a := range g.Arcs {
			l.isArc[a.On] = l.isOpen(a.On)
			if !l.isArc[a.On] {
				missing.Cols, missing.Coefs = append(missing.Cols, a.On), append(missing.Coefs, -1)
				missing.Constant++
			}
		}
		if len(g.Arcs) > 0 {
			l.graphs = append(l.graphs, g)
		}
	}
	isOther := func(col int32) bool { return l.isOpen(col) && !l.isArc[col] }
	for j := range m.Columns {
		l.OnlyArcs = l.OnlyArcs && !isOther(int32(j))
	}
	measure := func(e model.Expression) (unit float64, onlyArcs bool) {
		_, unit = lp.SizeRange(e.Coefs)
		onlyArcs = !slices.ContainsFunc(e.Cols, isOther)
		for _, t := range e.Terms {
			for _, outcome := range t.Outcomes {
				_, largest := lp.SizeRange(outcome.Coefs)
				unit, onlyArcs = max(unit, math.Abs(t.Factor)*largest), onlyArcs && !slices.ContainsFunc(outcome.Cols, isOther)
			}
		}
		return unit, onlyArcs
	}
	costUnit, _ := measure(m.Objective.Expression)
	l.missPrice = costsPerMiss * costUnit
	forms := formList{first: map[outcomeList]int32{}}
	l.objective = l.add(&forms, m.Objective.Expression, m.Objective.Sign())
	l.limits = []limit{{l.add(&forms, model.Expression{Linear: missing}, 1), math.Inf(-1), 0, 1}}
	for _, row := range rows {
		unit, heeded := measure(row.Expression)
		if play := row.Rounding + tol.Precision*unit; (heeded || heedsAll) && unit > 0 {
			lower, upper := row.Lower-play-tol.Precision*math.Abs(row.Lower), row.Upper+play+tol.Precision*math.Abs(row.Upper)
			l.limits = append(l.limits, limit{l.add(&forms, row.Expression, 1), lower, upper, unit})
		}
	}
	l.transpose(forms.all)
	return l
}

func (l *Layout) isOpen(col int32) bool { return l.columns[col].Lower < l.columns[col].Upper }

// noArc is the column that stands for a step between two nodes that no arc joins.
func (l *Layout) noArc() int32 { return int32(len(l.columns)) }

type signedForm struct {
	model.Linear
	sign float64
}

type formList struct {
	all   []signedForm
	first map[outcomeList]int32
}

type outcomeList struct {
	first *model.Linear
	size  int
	sign  float64
}

// add gives forms those of sign times e.
func (l *Layout) add(forms *formList, e model.Expression, sign float64) expression {
	added := expression{form: int32(len(forms.all)), firstTerm: int32(len(l.terms))}
	forms.all = append(forms.all, signedForm{e.Linear, sign})
	for _, t := range e.Terms {
		if t.Factor == 0 {
			continue
		}
		// Terms over the same outcomes, as where an objective is held, share their forms.
		key := outcomeList{&t.Outcomes[0], len(t.Outcomes), t.Sign()}
		if _, known := forms.first[key]; !known {
			forms.first[key] = int32(len(forms.all))
			for _, outcome := range t.Outcomes {
				forms.all = append(forms.all, signedForm{outcome, t.Sign()})
			}
		}
		l.terms = append(l.terms, term{t.Criterion, forms.first[key], sign * t.Factor * t.Sign()})
	}
	added.endTerm = int32(len(l.terms))
	return added
}

func (l *Layout) transpose(forms []signedForm) {
	l.start = make([]int32, len(l.columns)+3)
	for _, form := range forms {
		l.constants = append(l.constants, form.sign*form.Constant)
		for _, col := range form.Cols {
			l.start[col+2]++
		}
	}
	for j := 1; j < len(l.start); j++ {
		l.start[j] += l.start[j-1]
	}
	l.entries = make([]entry, l.start[len(l.start)-1])
	for f, form := range forms {
		for at, col := range form.Cols {
			l.entries[l.start[col+1]] = entry{int32(f), form.sign * form.Coefs[at]}
			l.start[col+1]++
		}
	}
}

// addColumn adds a multiple of a column to the values of the forms.
func (l *Layout) addColumn(values []float64, col int32, multiple float64) {
	for _, e := range l.column(col) {
		values[e.form] += multiple * e.coef
	}
}

// slopeOf returns what a unit of a column adds to a cut.
func (l *Layout) slopeOf(c cut, col int32) (slope float64) {
	for _, e := range l.column(col) {
		slope += c.weights[e.form] * e.coef
	}
	return slope
}

func (l *Layout) column(col int32) []entry { return l.entries[l.start[col]:l.start[col+1]] }
