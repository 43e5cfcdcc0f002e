package piecewise

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// writer extends a copy of a model as stated.
type writer struct {
	model.Model
	*bounds
	maxima   []*model.Maximum
	families map[familyKey]*model.Family
	unit     float64 // of the continuous columns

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
	w.bounds, w.unit = newBounds(ctx, &w.Model, w.maxima, ranges), unitOf(&w.Model, w.maxima)
	for i := 0; i < stated && ctx.Err() == nil; i++ {
		if w.Rows[i].If != nil {
			w.implication(i)
		}
	}
	ranked := w.underRisingWeights()
	for _, c := range w.maxima {
		lower, upper := w.ofMaximum(c)
		largest := tol.HopelessBigM * w.unit
		if ranked[c.Column] {
			largest = math.Inf(1)
		}
		if column := &w.Columns[c.Column]; lower <= upper {
			column.Lower, column.Upper = usable(lower, -1, largest), usable(upper, 1, largest)
		}
		if pushed[c.Column]&down != 0 {
			w.holdUp(c)
		}
		if pushed[c.Column]&up != 0 && ctx.Err() == nil {
			w.holdDown(c)
		}
	}
}

// underRisingWeights marks the columns of outcomes whose weights rise.
// Their linear form takes its own big Ms from those columns' bounds.
func (w *writer) underRisingWeights() []bool {
	marked := make([]bool, len(w.Columns))
	for _, term := range w.Terms() {
		if term.Criterion.Convex() {
			continue
		}
		for _, outcome := range term.Outcomes {
			for _, col := range outcome.Cols {
				marked[col] = true
			}
		}
	}
	return marked
}

// usable returns a derived bound on the given side, or none if it is too large to be of help.
func usable(bound float64, side int, largest float64) float64 {
	if math.Abs(bound) >= min(largest, tol.LargestDerivedBound) && bound*float64(side) > 0 {
		return math.Inf(side)
	}
	return bound
}

// name returns the next name for a helper that plays a role for the source's family.
func (w *writer) name(source *model.Family, role string, owner model.Name) model.Name {
	key := familyKey{source, role}
	if w.families[key] == nil {
		w.families[key] = helper.NewFamily(source.Name, role, source.Range)
	}
	return helper.Add(w.families[key], owner)
}

// add adds a row of a maximum's definition.
func (w *writer) add(c *model.Maximum, role string, row model.Row) {
	row.Name = w.name(w.Columns[c.Column].Name.Family, role, model.Name{})
	w.Rows = append(w.Rows, row)
}

// implication gives a row the big M of its first side, and a helper row for a second.
func (w *writer) implication(i int) {
	name, rule := w.Rows[i].Name, w.Rows[i].If
	why := fmt.Sprintf("the constraint %v needs a big M for `==>`, which is derived from the bounds", name)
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
	if bigM >= tol.HopelessBigM*w.scaleOf(row.Expression) {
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
