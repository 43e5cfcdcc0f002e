package piecewise

import (
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// refuse records an implication whose big M is infinite, or too large to solve with.
// One fault is enough for each place in the source.
func (w *writer) refuse(rule model.Implication, bigM, sign float64, culprit model.Linear, at dsl.Range, why string) {
	switch {
	case !w.strict:
		w.omitted = append(w.omitted, rule)
	case slices.ContainsFunc(w.faults, func(d dsl.Diagnostic) bool { return d.Range == at }):
	case math.IsInf(bigM, 1):
		w.faults = append(w.faults, w.box.NeedsBound(&w.Model, culprit, at, why)...)
	default:
		widest := w.Columns[w.widest(rule.Then.Expression, sign)]
		notes := []string{why, fmt.Sprintf("that takes a big M of %.3g, beside which solvers overlook the model's small amounts", bigM)}
		if widest.Integer {
			notes = append(notes, "if it is really that large, count it in larger units, or declare it without `integer`")
		} else {
			notes = append(notes, inLargerUnits(widest.Name, bigM/w.scaleOf(rule.Then.Expression)*w.unit))
		}
		w.faults = append(w.faults, dsl.Diagnostic{Code: "needs-bound", Range: at, Message: fmt.Sprintf("%v needs a tighter bound", widest.Name), Notes: notes})
	}
}

// inLargerUnits gives the edit that brings a variable of that reach within an easy big M.
func inLargerUnits(name model.Name, reach float64) string {
	power, variable, index, domain := 3*math.Ceil(math.Log10(reach/tol.EasyBigM)/3), name.Family.Name, "", ""
	if name.Family.Arity > 0 {
		index, domain = "[i]", "[i in ...]"
	}
	return fmt.Sprintf("if it is really that large, declare it as `%[1]s_big` with its bounds divided by 1e%[2]g, and add `let %[1]s%[3]s = 1e%[2]g * %[1]s_big%[4]s;`",
		variable, power, domain, index)
}

// widest returns the modeller's column that can add the most to sign*e.
func (w *writer) widest(e model.Expression, sign float64) (col int32) {
	most, way := math.Inf(-1), 0.0
	visit := func(l model.Linear, factor float64) {
		for i, j := range l.Cols {
			if part := w.inBox(column(j), factor*l.Coefs[i]); part > most {
				col, most, way = j, part, math.Copysign(1, factor*l.Coefs[i])
			}
		}
	}
	visit(e.Linear, sign)
	for _, term := range e.Terms {
		for _, outcome := range term.Outcomes {
			visit(outcome, sign*term.Factor)
		}
	}
	for _, c := range slices.Backward(w.maxima) {
		if outer := way; c.Column == col {
			most = math.Inf(-1)
			for _, piece := range c.Pieces {
				visit(piece, outer)
			}
		}
	}
	return col
}
