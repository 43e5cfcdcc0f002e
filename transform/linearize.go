// Package transform rewrites one model as another: it aggregates scenarios,
// splits the Hurwicz criterion and replaces OWA terms by linear rows.
//
// No input is changed. Added columns are appended, so the first len(m.Columns)
// values of a rewritten model's point are a point of m.
package transform

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

// Options steers Linearize.
type Options struct {
	// Formulation is that of convex weights: "auto" (or ""), "tails" or "assignment".
	Formulation string
	// KeepConvex leaves convex terms, and the convex part of the others, as terms.
	KeepConvex bool
	// MaxRows limits the rows added for the terms; 0 stands for the default.
	MaxRows int64
	// Range, if set, bounds an expression, constant included, over the feasible
	// points of the model. A side that it does not know is infinite.
	Range func(model.Linear) (lower, upper float64)
}

// Linearize returns a model with the same optimum as m and no OWA terms, apart
// from those that Options.KeepConvex leaves. It ignores m.Aggregation. A fault
// in the model is returned as dsl.Diagnostics.
func Linearize(m *model.Model, o Options) (*model.Model, error) {
	linear, _, err := LinearizeFrom(context.Background(), m, o, nil)
	return linear, err
}

// LinearizeFrom is [Linearize], but returns ctx's error soon after ctx ends. If
// start, a solution of m, is not nil, it also returns the solution of the new
// model that begins with start and has the same value.
func LinearizeFrom(ctx context.Context, m *model.Model, o Options, start []float64) (*model.Model, []float64, error) {
	if !slices.Contains([]string{"", "auto", "tails", "assignment"}, o.Formulation) {
		return nil, nil, fmt.Errorf("unknown formulation %q; the formulations are auto, tails and assignment", o.Formulation)
	}
	if start != nil && len(start) != len(m.Columns) {
		return nil, nil, fmt.Errorf("the start has %d values, for %d columns", len(start), len(m.Columns))
	}
	if err := inspect.Unwritable(m); err != nil {
		return nil, nil, err
	}
	plans, rows, err := planTerms(m, o)
	if err != nil {
		return nil, nil, err
	}
	b := &builder{
		ctx:     ctx,
		start:   slices.Clip(start),
		columns: slices.Clip(m.Columns),
		rows:    append(make([]model.Row, 0, len(m.Rows)+rows), m.Rows...),
		plans:   plans,
		ranges:  &ranger{ctx: ctx, model: m, tighter: o.Range},
	}
	result := *m
	result.Aggregation = model.Aggregation{}
	if result.Objective.Expression, err = b.rewrite(m.Objective.Expression, false); err != nil {
		return nil, nil, err
	}
	for i := range m.Rows {
		e, err := b.rewrite(m.Rows[i].Expression, true)
		if err != nil {
			return nil, nil, err
		}
		row := &b.rows[i]
		if !tol.Whole(e.Constant) { // it may cancel against the side
			row.Rounding += tol.Written * math.Abs(e.Constant)
		}
		row.Lower, row.Upper, e.Constant = row.Lower-e.Constant, row.Upper-e.Constant, 0
		row.Expression = e
	}
	result.Columns, result.Rows = b.columns, b.rows
	return &result, b.start, nil
}

// plan says how one term is to be written.
type plan struct {
	shape
	prefix     string      // of the names of what is added
	kept       *model.Term // what stays a term, if anything
	assignment bool
}

// planTerms plans the terms of m in order, and counts the rows that they add, capped ones aside.
func planTerms(m *model.Model, o Options) (plans []plan, rows int, err error) {
	allowed, counted, bytes := limits.Formulation.Or(o.MaxRows), int64(0), 0.0
	terms := m.Terms()
	for i, term := range terms {
		p := plan{prefix: "owa"}
		if len(terms) > 1 {
			p.prefix += strconv.Itoa(i + 1)
		}
		if err := p.choose(term, o); err != nil {
			return nil, 0, err
		}
		if counted += int64(p.blocks()) * int64(len(p.members)); p.blocks() > 0 {
			bytes += p.bytes()
			subject := fmt.Sprintf("the MILP formulation of %v over %d outcomes, in %d rows,", term.Criterion, len(term.Outcomes), counted)
			if counted > allowed {
				err = limits.Formulation.Exceeded(subject, allowed)
			} else {
				err = memory.RoomInPieces(subject, bytes)
			}
			if err != nil {
				return nil, 0, fault("limit", term.Scenarios.Range, err.Error(), limits.FormulationAdvice(len(term.Outcomes))...)
			}
		}
		if p.uses() > 1 {
			rows += len(p.members)
		}
		rows += len(p.skipping)
		plans = append(plans, p)
	}
	return plans, rows + int(counted), nil
}

// CBC and lp_solve are at least as fast on tails as on assignment. But tails has
// a column for each row, so where there are many tails and rows, auto takes
// assignment, which is half the size.
const manyTails, manyRows = 10, 10_000

func (p *plan) choose(term *model.Term, o Options) (err error) {
	if term.Factor == 0 {
		return nil
	}
	if o.KeepConvex && term.Criterion.Convex() {
		p.kept = term
		return nil
	}
	if p.shape, err = shapeOf(term); err != nil {
		return err
	}
	if o.KeepConvex {
		p.kept, err = p.convexTerm()
		p.tails, p.onMean = nil, 0
		return err
	}
	large := len(p.tails) >= manyTails && len(p.tails)*len(p.members) > manyRows
	wanted := o.Formulation == "assignment" || o.Formulation != "tails" && large
	p.assignment = wanted && len(p.tails) > 0
	return nil
}

// blocks counts the sets of rows, each with a row for every outcome.
func (p *plan) blocks() int {
	if p.assignment {
		return len(p.tails) + 1 + len(p.skipping)
	}
	return len(p.tails) + len(p.skipping)
}

// bytes estimates the memory that writing the term takes. Lists of columns and
// of labels count more than twice, as they grow by doubling.
func (p *plan) bytes() float64 {
	const row, column, label, entry = 150, 150, 40, 12
	rows, columns := p.blocks(), 2*len(p.skipping)
	if !p.assignment {
		columns += len(p.tails)
	}
	index := label * (1 + p.term.Scenarios.Arity)
	bytes := float64(len(p.members)) * float64(rows*(row+index)+columns*(column+index))
	for _, member := range p.members {
		bytes += entry * float64(len(p.term.Outcomes[member].Cols))
	}
	return bytes
}

// uses counts the rows in which each outcome stands.
func (p *plan) uses() int {
	if p.assignment && p.onMean == 0 {
		return p.blocks() - 1
	}
	return p.blocks()
}

// rewrite replaces the terms of e, for which the next plans were made.
//
// A term always stands where a smaller loss helps, so any expression will do
// whose least value over the added columns is the criterion of the losses.
func (b *builder) rewrite(e model.Expression, inRow bool) (model.Expression, error) {
	if len(e.Terms) == 0 {
		return e, nil
	}
	var kept []*model.Term
	b.value.add(e.Linear, 1)
	for _, term := range e.Terms {
		w := &writer{builder: b, plan: b.plans[0], factor: term.Factor * term.Sign(), inRow: inRow}
		b.plans = b.plans[1:]
		if w.kept != nil {
			kept = append(kept, w.kept)
		}
		// Work that was cut short may have left a fault, such as a missing bound.
		if err := w.write(); err != nil || b.ctx.Err() != nil {
			return e, cmp.Or(b.ctx.Err(), err)
		}
	}
	return model.Expression{Linear: b.value.take(1), Terms: kept}, nil
}

func fault(code string, place dsl.Range, message string, notes ...string) error {
	return dsl.Diagnostics{{Code: code, Range: place, Message: message, Notes: notes}}
}
