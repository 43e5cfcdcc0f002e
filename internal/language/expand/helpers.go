package expand

import (
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/reformulate/piecewise"
	"github.com/owac/owac/model"
)

// addHelperColumn adds a column to a family from helper.NewFamily, and returns its number.
func (e *expander) addHelperColumn(family *model.Family, column model.Column) int32 {
	m := e.model
	if e.reserve(columnEntries + labelEntries); len(m.Columns) >= math.MaxInt32 {
		e.fail("limit", family.Range, "a model cannot have 2^31 variables or more")
	}
	column.Name = helper.Add(family, model.Name{})
	m.Columns = append(m.Columns, column)
	e.outer.widen(len(m.Columns))
	e.inner.widen(len(m.Columns))
	return int32(len(m.Columns) - 1)
}

// addHelperRow adds a row to a family from helper.NewFamily, as a part of the
// owner's constraint. Its coefficients are already counted if e.finish gave them.
func (e *expander) addHelperRow(family *model.Family, owner model.Name, row model.Row) {
	e.reserve(rowEntries + 2*labelEntries)
	row.Name = helper.Add(family, owner)
	e.helperRows = append(e.helperRows, row)
}

// finishHelpers gives the model its helper rows, once every use of a helper is known.
func (e *expander) finishHelpers() {
	e.model.Rows = append(e.model.Rows, e.helperRows...)
	linear, err := piecewise.Formulate(e.ctx, e.model, e.options.Ranges)
	if e.poll(); err != nil {
		e.faults = append(e.faults, err...)
		return
	}
	if linear != e.model {
		before, after := e.model.Size(), linear.Size()
		e.reserve(float64((after.Columns-before.Columns)*(columnEntries+labelEntries) + (after.Rows-before.Rows)*(rowEntries+labelEntries) + after.Nonzeros - before.Nonzeros))
	}
	e.model = linear
}

// variablesFirst orders the statements so that helper columns come after all of
// the modeller's. From the first statement that may make one, those that use
// variables wait for the last var, which cannot depend on them.
func variablesFirst(statements []*check.Statement) []*check.Statement {
	end := 0
	for i, s := range statements {
		if _, isVar := s.Syntax.(*dsl.Var); isVar {
			end = i + 1
		}
	}
	var early, waiting []*check.Statement
	for _, s := range statements[:end] {
		if usesVariables(s) && (waiting != nil || mayMakeHelpers(s.Value)) {
			waiting = append(waiting, s)
		} else {
			early = append(early, s)
		}
	}
	return slices.Concat(early, waiting, statements[end:])
}

func usesVariables(s *check.Statement) bool {
	switch s.Syntax.(type) {
	case *dsl.Constraint, *dsl.Objective:
		return true
	case *dsl.Let:
		return s.Value.Kind == check.Linear
	}
	return false
}

// mayMakeHelpers is false for a constraint or an expression that is plainly linear.
func mayMakeHelpers(x *check.Expr) bool {
	if x == nil || x.Kind != check.Linear && x.Kind != check.Condition {
		return false
	}
	switch syntax := x.Syntax.(type) {
	case *dsl.Ident, *dsl.Index:
		return false
	case *dsl.If:
		return slices.ContainsFunc(x.Args[1:], mayMakeHelpers)
	case *dsl.Iterated:
		return syntax.Op != "sum" || mayMakeHelpers(term(x))
	case *dsl.Chain, *dsl.Unary, *dsl.OWA:
		return slices.ContainsFunc(x.Args, mayMakeHelpers)
	}
	return true
}
