// Package presolve turns a model into a smaller and tighter one with the same
// optimum, and maps its solutions back.
//
// It works in the model's own units, so every number carries its rounding and
// every tolerance is relative. A reduction that would lose digits is left out.
package presolve

import (
	"context"
	"slices"

	"github.com/owac/owac/model"
)

// Reduction is a presolved model, and the way back from it.
type Reduction struct {
	// Model has the optimum and the terms of the original. It may have no
	// columns, and its rows with terms are then still to be checked. It is nil
	// if Infeasible is set.
	Model      *model.Model
	Infeasible bool
	// Kept gives the original's index of each column of Model.
	Kept []int32

	source *model.Model
	images []Image
	fixed  []float64 // the original's columns, with the values of those that were fixed
	stack  []record
	counts counts

	guarded      []int32
	keepsGuarded bool
}

// record is what a reduction leaves for postsolve.
type record interface {
	// undo turns a solution from after the reduction into one from before it.
	undo(x []float64)
}

// counts says how often each reduction applied.
type counts struct {
	singletonRows, redundantRows, forcingRows, parallelRows, dividedRows int
	bounds, coefficients, mergedCliques                                  int
	dualFixed, dominated, singletonColumns, aggregated, shifted          int
}

// Reduce presolves m, which it does not change. Its effort is linear in the size
// of m. If ctx ends, it returns the reductions made so far.
//
// Guarded columns also stand in rows that m lacks. No solution is given up for
// one that differs in them, and none of their images is lost.
func Reduce(ctx context.Context, m *model.Model, guarded ...int32) *Reduction {
	return newTightened(m, guarded).reduce(ctx, guarded)
}

// ReduceUnmerged is Reduce where each guarded column is either fixed or kept as it is.
func ReduceUnmerged(ctx context.Context, m *model.Model, guarded ...int32) *Reduction {
	p := newTightened(m, guarded)
	p.keepsGuarded = true
	return p.reduce(ctx, guarded)
}

func (p *problem) reduce(ctx context.Context, guarded []int32) *Reduction {
	for _, j := range guarded {
		p.columns[j].guarded = true
	}
	mayMerge := p.integers > 0 && !p.keepsPackings
	for p.drain(ctx) {
		p.mergeParallelRows()
		p.fixDominatedColumns()
		if mayMerge && p.idle() && !p.infeasible {
			p.mergeCliques()
			mayMerge = false
		}
		if p.idle() {
			break
		}
	}
	if p.infeasible {
		return &Reduction{Infeasible: true}
	}
	r := p.reduction()
	r.guarded, r.keepsGuarded = guarded, p.keepsGuarded
	return r
}

// BeforeCliqueMerging returns a model with the columns, costs and solutions of r.Model. It
// has the rows as they were before cliques were merged, which treats equal columns unequally.
// It is r.Model itself if none were merged, or if that led to a reduction of some column.
func (r *Reduction) BeforeCliqueMerging(ctx context.Context) *model.Model {
	if r.counts.mergedCliques == 0 {
		return r.Model
	}
	p := newProblem(r.source)
	p.keepsGuarded, p.keepsPackings = r.keepsGuarded, true
	before := p.reduce(ctx, r.guarded)
	if before.Infeasible || !slices.Equal(before.Kept, r.Kept) || !slices.Equal(before.Model.Columns, r.Model.Columns) {
		return r.Model
	}
	return before.Model
}

// drain visits what is queued, and reports whether it came to the end.
func (p *problem) drain(ctx context.Context) bool {
	for visits := 0; !p.infeasible; visits++ {
		p.removeFixed()
		if p.effort < 0 || visits%1024 == 0 && ctx.Err() != nil {
			return false
		}
		if i, ok := p.shortRows.pop(); ok {
			p.visitRow(i)
		} else if j, ok := p.changedColumns.pop(); ok {
			p.visitColumn(j)
		} else if i, ok := p.longRows.pop(); ok {
			p.visitRow(i)
		} else {
			return true
		}
	}
	return false
}

func (p *problem) idle() bool {
	return p.shortRows.empty() && p.longRows.empty() && p.changedColumns.empty() && len(p.newlyFixed) == 0
}

func (p *problem) visitRow(i int32) {
	r := &p.rows[i]
	if r.removed || r.hasTerms {
		return
	}
	p.effort -= len(r.entries)
	r.settle()
	if r.length > 0 && r.continuous == 0 {
		p.divideByStep(r)
	}
	if p.infeasible || r.length == 1 && p.absorbSingletonRow(r) {
		return
	}
	least, most := p.activities(r, stated)
	if p.dropRedundantSides(r, least, most) || p.force(r, upper, least) || p.force(r, lower, most) {
		return
	}
	if r.length == 2 && r.isEquation() && p.aggregate(r) {
		return
	}
	if p.integers == 0 {
		return
	}
	if r.continuous > 0 {
		least, most = p.activities(r, implied)
	}
	if !p.tightenBounds(r, least, most) {
		p.tightenCoefficients(r, least, most)
	}
}

func (p *problem) visitColumn(j int32) {
	if c := &p.columns[j]; c.removed || c.guarded || p.fixByLocks(j) || c.length == 1 && p.substituteSingleton(j) {
		return
	}
	p.shift(j)
}

// Restore turns a solution of r.Model into one of the original model, with the
// same objective value or a better one.
func (r *Reduction) Restore(x []float64) []float64 {
	point := append([]float64{}, r.fixed...)
	for at, j := range r.Kept {
		point[j] = x[at]
	}
	for at := len(r.stack) - 1; at >= 0; at-- {
		r.stack[at].undo(point)
	}
	for j := range point {
		column := &r.source.Columns[j]
		point[j] = max(column.Lower, min(column.Upper, point[j])) + 0 // adding 0 turns -0 into 0
	}
	return point
}

// Project gives a point of the original model in the columns of r.Model. Even a
// solution may not be one there, since some reductions keep only the best.
func (r *Reduction) Project(x []float64) []float64 {
	point := make([]float64, len(r.Kept))
	for at, j := range r.Kept {
		point[at] = x[j] - r.images[j].Offset
	}
	return point
}
