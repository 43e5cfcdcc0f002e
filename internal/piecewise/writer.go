package piecewise

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/model"
)

// writer extends a copy of a model as stated.
type writer struct {
	model.Model
	*bounds
	maxima   []*model.Maximum
	families map[familyKey]*model.Family

	// An implication without a big M is a fault if strict, and is otherwise omitted.
	strict  bool
	faults  dsl.Diagnostics
	omitted []model.Implication
}

type familyKey struct {
	source *model.Family
	role   string
}

func newWriter(stated *model.Model) *writer {
	w := &writer{Model: *stated, families: map[familyKey]*model.Family{}}
	w.Columns, w.Rows, w.Constructs = slices.Clone(w.Columns), slices.Clone(w.Rows), slices.Clone(w.Constructs)
	for i, construct := range w.Constructs {
		if c, ok := construct.(*model.Maximum); ok {
			c = new(*c)
			w.Constructs[i], w.maxima = c, append(w.maxima, c)
		}
	}
	return w
}

func (w *writer) write(ctx context.Context, ranges Ranges) {
	pushed, stated := pressures(&w.Model, w.maxima), len(w.Rows)
	w.bounds = newBounds(ctx, &w.Model, w.maxima, ranges)
	for i := 0; i < stated && ctx.Err() == nil; i++ {
		if w.Rows[i].If != nil {
			w.implication(i)
		}
	}
	for _, c := range w.maxima {
		lower, upper := w.ofMaximum(c)
		if column := &w.Columns[c.Column]; lower <= upper {
			column.Lower, column.Upper = usable(lower, -1), usable(upper, 1)
		}
		if pushed[c.Column]&down != 0 {
			w.holdUp(c)
		}
		if pushed[c.Column]&up != 0 && ctx.Err() == nil {
			w.holdDown(c)
		}
	}
}

// usable returns a derived bound on the given side, or none if it is too large to be of help.
func usable(bound float64, side int) float64 {
	if math.Abs(bound) >= tol.HopelessBigM && bound*float64(side) > 0 {
		return math.Inf(side)
	}
	return bound
}

// name returns the next name for a helper that plays a role for the source's family.
func (w *writer) name(source *model.Family, role string, owner model.Name) model.Name {
	key := familyKey{source, role}
	if w.families[key] == nil {
		w.families[key] = model.NewHelpers(source.Name, role, source.Range)
	}
	return w.families[key].AddHelper(owner)
}

// add adds a row of a maximum's definition.
func (w *writer) add(c *model.Maximum, role string, row model.Row) {
	row.Name = w.name(w.Columns[c.Column].Name.Family, role, model.Name{})
	w.Rows = append(w.Rows, row)
}

// implication gives a row the big M of its first side, and a helper row for a second.
func (w *writer) implication(i int) {
	name, rule := w.Rows[i].Name, w.Rows[i].If
	why := fmt.Sprintf("the constraint %v must be out of reach while `==>` does not apply", name)
	var sides []model.Row
	for _, sign := range [2]float64{1, -1} {
		side := *rule
		if sign > 0 {
			side.Then.Lower = math.Inf(-1)
		} else {
			side.Then.Upper = math.Inf(1)
		}
		if math.IsInf(side.Then.Lower, 0) && math.IsInf(side.Then.Upper, 0) {
			continue
		}
		if row, needed := w.switched(side, math.Inf(1), name.Family.Range, why); needed {
			sides = append(sides, row)
		}
	}
	if sides == nil {
		sides = []model.Row{{}}
	}
	w.Rows[i] = sides[0]
	w.Rows[i].Name, w.Rows[i].If = name, rule
	for _, row := range sides[1:] {
		row.Name, row.If = w.name(name.Family, "lower", name), rule
		w.Rows = append(w.Rows, row)
	}
}

// switched returns the row for an implication with one side, unless none is needed
// or possible. Known is a big M that the caller has found to be enough.
func (w *writer) switched(rule model.Implication, known float64, at dsl.Range, why string) (row model.Row, needed bool) {
	row = rule.Then
	if int(rule.Column) < len(w.box.Lower) && w.box.Lower[rule.Column] == w.box.Upper[rule.Column] {
		return row, w.box.Lower[rule.Column] == rule.Value
	}
	sign, limit := 1.0, &row.Upper
	if math.IsInf(row.Upper, 1) {
		sign, limit = -1, &row.Lower
	}
	bigM, culprit := known, model.Linear{}
	if known > tol.EasyBigM {
		bigM, culprit = w.excess(row.Expression, sign, *limit)
		bigM = min(bigM, known)
	}
	if bigM >= tol.HopelessBigM*largestCoefficient(row.Expression) {
		w.refuse(rule, bigM, sign, culprit, at, why)
		return row, false
	}
	if bigM > tol.WholeBigM {
		bigM = math.Ceil(bigM)
	}
	if bigM > 0 {
		// The row is eased by bigM * (1 - binary), or by bigM * binary.
		row.Linear = combine(1, row.Linear, sign*bigM*(2*rule.Value-1), column(rule.Column))
		eased := *limit + float64(sign*bigM*rule.Value)
		if lost := sign * (*limit - (eased - float64(sign*bigM*rule.Value))); lost > tol.LastDigits*math.Abs(*limit) {
			eased = math.Nextafter(eased, sign*math.Inf(1)) // the sum's rounding must not tighten the limit
		}
		*limit = eased
	}
	return row, true
}

func largestCoefficient(e model.Expression) float64 {
	largest := 1.0
	for _, coef := range e.Coefs {
		largest = max(largest, math.Abs(coef))
	}
	for _, term := range e.Terms {
		for _, outcome := range term.Outcomes {
			largest = max(largest, math.Abs(term.Factor)*largestCoefficient(model.Expression{Linear: outcome}))
		}
	}
	return largest
}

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
		message := fmt.Sprintf("%v needs a tighter bound", w.Columns[w.widest(rule.Then.Expression, sign)].Name)
		w.faults = append(w.faults, dsl.Diagnostic{Code: "needs-bound", Range: at, Message: message,
			Notes: []string{why, fmt.Sprintf("that takes a big M of %.3g, beside which solvers overlook the rest of the row; larger units would do too", bigM)}})
	}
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
