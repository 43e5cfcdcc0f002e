// Package model holds an expanded problem: columns, sparse rows and OWA terms,
// under the modeller's names. It also checks and evaluates a point.
//
// A model is never changed once built, so models may share their slices.
package model

import (
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/owa"
)

// Model is a mixed-integer linear problem with OWA terms.
type Model struct {
	Name      string // the file's name, without folder or extension
	Columns   []Column
	Rows      []Row
	Objective Objective
	// Later holds the objectives of lower priority, in order. Each is optimised
	// with those before it held at their optima.
	Later []Objective
	// Variables lists the modeller's var statements in order, empty ones too.
	// Their columns come first in Columns, in the same order.
	Variables []*Family
	// Constructs lists what the helper columns and rows stand for, each after
	// those that it uses. Helpers follow the modeller's own columns and rows.
	Constructs []Construct
	// Aggregation is the reduction asked for and not yet applied.
	Aggregation Aggregation
	// Shown lists the names whose values were asked for, in that order.
	Shown []Shown
	// Notes explains what is easily misread in the model, a sentence or two each.
	Notes []string
}

// Column is one variable. A missing bound is infinite. The bounds of an integer
// column are whole numbers. Lower may exceed Upper, which makes the model infeasible.
type Column struct {
	Name         Name
	Lower, Upper float64
	Integer      bool
}

// Linear is a sum of coefficients times columns, plus a constant. Cols rises
// strictly, and every coefficient is finite and nonzero.
type Linear struct {
	Cols     []int32
	Coefs    []float64
	Constant float64
}

// Expression is a linear part plus OWA terms.
type Expression struct {
	Linear
	Terms []*Term
}

// Row is the constraint Lower <= Expression <= Upper. Its Constant is 0. A row
// with terms has exactly one finite side, and one without a finite side is empty.
type Row struct {
	Name Name
	Expression
	Lower, Upper float64
	// Rounding is how far the sides may be off, where large constants cancelled
	// in them. A point may miss the row by that much more.
	Rounding float64
	// If is set where the row is the linear form, with a big M, of one side of an implication.
	If *Implication
}

// Objective is the expression to minimise or maximise.
type Objective struct {
	Name Name
	Expression
	Maximize bool
}

// Term is Factor times the ordered weighted average of its outcomes.
type Term struct {
	Factor    float64 // of either sign; 0 leaves a term that is only reported
	Outcomes  []Linear
	Criterion *owa.Criterion
	// SmallestIsWorst is set where a larger outcome helps: when maximising or
	// on the large side of an inequality, or else under a negative Factor.
	SmallestIsWorst bool
	// Scenarios names the set that the term ranges over and indexes the
	// outcomes. Its Range is the term's place in the source.
	Scenarios *Family
	// Regret is set while each outcome has yet to be lowered by the least that
	// the constraints allow for it. solve.SettleRegret does that.
	Regret bool
	// Nonnegative is set if no outcome is negative at any solution, as no regret is.
	Nonnegative bool
	// Let names the member of a let that declares the term, such as risk[north], or is "".
	Let string
}

// Aggregation names a way to reduce the outcomes of the objective's term.
type Aggregation struct {
	Method   string // "" for none
	Argument float64
	Seed     int64
	Range    dsl.Range
}

// Sign is -1 when maximising and otherwise 1: the factor that gives a cost.
func (o Objective) Sign() float64 {
	if o.Maximize {
		return -1
	}
	return 1
}

// Sign is the factor, 1 or -1, that turns an outcome into a loss.
func (t *Term) Sign() float64 {
	if t.SmallestIsWorst {
		return -1
	}
	return 1
}

// Terms lists the terms of the first objective and then those of the rows.
func (m *Model) Terms() []*Term {
	terms := slices.Clone(m.Objective.Terms)
	for i := range m.Rows {
		terms = append(terms, m.Rows[i].Terms...)
	}
	return terms
}

// Size counts the parts of a model.
type Size struct {
	Columns  int `json:"columns"`
	Integers int `json:"integers"`
	Rows     int `json:"rows"`
	Terms    int `json:"terms"`
	Outcomes int `json:"outcomes"`
	Nonzeros int `json:"nonzeros"` // in the rows, the objective and the outcomes
}

// Size measures the model.
func (m *Model) Size() Size {
	size := Size{Columns: len(m.Columns), Rows: len(m.Rows), Nonzeros: len(m.Objective.Cols)}
	for i := range m.Columns {
		if m.Columns[i].Integer {
			size.Integers++
		}
	}
	for i := range m.Rows {
		size.Nonzeros += len(m.Rows[i].Cols)
	}
	for _, o := range m.Later {
		size.Nonzeros += len(o.Cols)
	}
	for _, term := range m.AllTerms() {
		size.Terms++
		size.Outcomes += len(term.Outcomes)
		for i := range term.Outcomes {
			size.Nonzeros += len(term.Outcomes[i].Cols)
		}
	}
	return size
}
