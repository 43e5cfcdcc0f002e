package render

import (
	"math"

	"github.com/owac/owac/model"
)

// Model is a model as templates see it. Its fields, and those of the types
// below, are listed in docs/templates.md, and users' templates depend on them.
type Model struct {
	Name      string
	Objective Objective
	Rows      []Row
	Columns   []*Column
	// Maxima and Graphs are set only in the view that AsWritten gives.
	Maxima []Maximum `json:",omitempty"`
	Graphs []Graph   `json:",omitempty"`

	source *model.Model
}

// Member is one member of a declaration. It prints as its Name.
type Member struct {
	Name   string // such as flow[a,b]
	Family string // such as flow
	Index  []string
}

func (m Member) String() string { return m.Name }

// Bounds is an interval. A missing end is infinite.
type Bounds struct {
	Lower, Upper       float64
	HasLower, HasUpper bool
}

// Column is one variable.
type Column struct {
	Member
	Bounds
	Integer, Binary bool
	Maximum         int `json:",omitempty"` // the number of the maximum that it stands for, in a model as written
}

// Entry is a coefficient times a column.
type Entry struct {
	Coefficient float64
	Column      *Column
}

// Expression is a sum of entries, a constant and OWA terms.
type Expression struct {
	Entries  []Entry
	Constant float64
	Terms    []Term
}

// Row is one constraint.
type Row struct {
	Member
	Bounds
	Expression
	If *Premise `json:",omitempty"` // of an implication, in a model as written
}

// Objective is the expression to minimise or maximise.
type Objective struct {
	Name     string
	Maximize bool
	Expression
}

// Term is a factor times the ordered weighted average of some outcomes.
type Term struct {
	Number           int // from 1, over the whole model
	Factor           float64
	Weights, Meaning string
	ByPlace          []float64 // empty if the probabilities are unequal
	SmallestIsWorst  bool
	Outcomes         []Outcome
}

// Outcome is one expression under an OWA term.
type Outcome struct {
	Member
	Probability float64
	Expression
}

// NewModel returns the view of m, with its constructs in linear form.
func NewModel(m *model.Model) *Model {
	v := newViewer(m)
	view := &Model{Name: m.Name, Objective: v.objective(m.Objective), Columns: v.columns, Rows: make([]Row, len(m.Rows)), source: m}
	for i := range m.Rows {
		view.Rows[i] = v.row(m.Rows[i].Name, &m.Rows[i])
	}
	return view
}

// Terms lists the terms of the objective and then those of the rows.
func (m *Model) Terms() []Term {
	terms := append([]Term{}, m.Objective.Terms...)
	for i := range m.Rows {
		terms = append(terms, m.Rows[i].Terms...)
	}
	return terms
}

func member(name model.Name) Member { return Member{name.String(), name.Family.Name, name.Index()} }

func bounds(lower, upper float64) Bounds {
	return Bounds{lower, upper, !math.IsInf(lower, 0), !math.IsInf(upper, 0)}
}

type viewer struct {
	columns []*Column
	terms   int
}

func newViewer(m *model.Model) *viewer {
	v := &viewer{columns: make([]*Column, len(m.Columns))}
	for j, c := range m.Columns {
		v.columns[j] = &Column{Member: member(c.Name), Bounds: bounds(c.Lower, c.Upper), Integer: c.Integer, Binary: c.Integer && c.Lower == 0 && c.Upper == 1}
	}
	return v
}

func (v *viewer) objective(o model.Objective) Objective {
	return Objective{o.Name.String(), o.Maximize, v.expression(o.Expression)}
}

func (v *viewer) row(name model.Name, row *model.Row) Row {
	return Row{Member: member(name), Bounds: bounds(row.Lower, row.Upper), Expression: v.expression(row.Expression)}
}

func (v *viewer) expression(e model.Expression) Expression {
	view := Expression{Entries: make([]Entry, len(e.Cols)), Constant: e.Constant}
	for i, col := range e.Cols {
		view.Entries[i] = Entry{e.Coefs[i], v.columns[col]}
	}
	for _, term := range e.Terms {
		view.Terms = append(view.Terms, v.term(term))
	}
	return view
}

func (v *viewer) term(t *model.Term) Term {
	v.terms++
	view := Term{
		Number: v.terms, Factor: t.Factor, SmallestIsWorst: t.SmallestIsWorst,
		Weights: t.Criterion.String(), Meaning: t.Criterion.Describe(), ByPlace: t.Criterion.ByPlace(),
		Outcomes: make([]Outcome, len(t.Outcomes)),
	}
	for k, outcome := range t.Outcomes {
		probability := 1 / float64(len(t.Outcomes))
		if given := t.Criterion.Probabilities(); given != nil {
			probability = given[k]
		}
		name := model.Name{Family: t.Scenarios, Member: k}
		view.Outcomes[k] = Outcome{member(name), probability, v.expression(model.Expression{Linear: outcome})}
	}
	return view
}
