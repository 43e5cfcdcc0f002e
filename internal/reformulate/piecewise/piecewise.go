// Package piecewise puts maxima and implications in linear form.
//
// A maximum t of pieces p needs only the half of its definition that the model
// pushes against. Where a smaller t would pay, the rows t >= p hold it up. Where
// a larger one would, a binary selects a piece, and implies t <= p. An implication
// is a row that its binary moves out of reach by a big M.
//
// So a solution with its maxima made exact is still one, and costs no more. Bounds
// and big Ms need only admit such exact solutions.
package piecewise

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/model"
)

// Ranges returns a function that bounds expressions over the linear rows of a model.
type Ranges func(context.Context, *model.Model) func(model.Linear) (lower, upper float64)

// Formulate returns the linear form of a model as stated: one whose maxima have no
// rows, and whose implications have no big M. Ranges may be nil. A model that has
// neither construct is returned itself.
func Formulate(ctx context.Context, stated *model.Model, ranges Ranges) (*model.Model, dsl.Diagnostics) {
	if isPlain(stated) {
		return stated, nil
	}
	w := newWriter(stated)
	w.strict = true
	w.write(ctx, ranges)
	return &w.Model, w.faults
}

// Relax is Formulate, but leaves out and returns the implications that have no big M.
func Relax(ctx context.Context, stated *model.Model) (*model.Model, []model.Implication) {
	if isPlain(stated) {
		return stated, nil
	}
	w := newWriter(stated)
	w.write(ctx, nil)
	return &w.Model, w.omitted
}

// AsStated undoes Formulate. The modeller's columns and rows keep their numbers.
func AsStated(m *model.Model) *model.Model {
	if isPlain(m) {
		return m
	}
	stated, columns := *m, len(m.Columns)
	stated.Columns, stated.Constructs, stated.Rows = slices.Clone(m.Columns), slices.Clone(m.Constructs), nil
	for i, construct := range m.Constructs {
		if c, ok := construct.(*model.Maximum); ok {
			columns -= len(c.Selectors) // they come last
			stated.Constructs[i] = &model.Maximum{Column: c.Column, Pieces: c.Pieces, Range: c.Range}
			stated.Columns[c.Column].Lower, stated.Columns[c.Column].Upper = math.Inf(-1), math.Inf(1)
		}
	}
	stated.Columns = stated.Columns[:columns]
	for _, row := range m.Rows {
		if helper.Owner(row.Name).IsHelper() || row.Name.IsHelper() && row.If != nil {
			continue
		}
		if name, rule := row.Name, row.If; rule != nil {
			row = rule.Then
			row.Name, row.If = name, rule
		}
		stated.Rows = append(stated.Rows, row)
	}
	return &stated
}

// At returns a restriction of m around its exact solution x, without big Ms or
// derived bounds, which would take the duals of the rows that they came from. It
// holds only with the binaries of x. Held is set if some maximum is tied to a piece.
func At(m *model.Model, x []float64) (restricted *model.Model, held bool) {
	if isPlain(m) {
		return m, false
	}
	w := newWriter(AsStated(m))
	for i := range w.Rows {
		if row := &w.Rows[i]; row.If != nil {
			name, written := row.Name, row.AsWritten(x)
			if written == nil {
				written = &model.Row{}
			}
			*row = *written
			row.Name = name
		}
	}
	pushed := pressures(&w.Model, w.maxima)
	for _, c := range w.maxima {
		if pushed[c.Column]&down != 0 {
			w.holdUp(c)
		}
		if pushed[c.Column]&up != 0 {
			held = true
			largest := slices.MaxFunc(c.Pieces, func(a, b model.Linear) int { return cmp.Compare(a.At(x), b.At(x)) })
			w.add(c, "selected", atMostPiece(c, largest))
		}
	}
	w.Columns = append(w.Columns, m.Columns[len(w.Columns):]...) // so that x still fits
	return &w.Model, held
}

func isPlain(m *model.Model) bool {
	isMaximum := func(c model.Construct) bool {
		_, ok := c.(*model.Maximum)
		return ok
	}
	return !slices.ContainsFunc(m.Constructs, isMaximum) && !slices.ContainsFunc(m.Rows, func(row model.Row) bool { return row.If != nil })
}
