package search

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// stage is a model that presolve and restrictions have made of the caller's.
type stage struct {
	model      *model.Model
	reductions []*presolve.Reduction
	// images places the caller's columns in this model, where graphs need that.
	images []presolve.Image
}

// whole returns the core of the caller's model as a stage.
func (r *run) whole() *stage {
	s := &stage{model: r.core.model}
	if r.implied != nil || r.core.stated != nil {
		s.images = make([]presolve.Image, len(r.model.Columns))
		for j, column := range s.model.Columns {
			if s.images[j] = (presolve.Image{Col: int32(j), Ratio: 1}); column.Lower == column.Upper {
				s.images[j] = presolve.Image{Offset: column.Lower}
			}
		}
	}
	return s
}

// presolved returns the next stage, or nil if there is no solution.
func (s *stage) presolved(ctx context.Context, guarded []int32) *stage {
	reduction := presolve.Reduce(ctx, s.model, guarded...)
	if reduction.Infeasible {
		return nil
	}
	next := &stage{model: reduction.Model, reductions: append(slices.Clip(s.reductions), reduction)}
	if s.images != nil {
		step := reduction.Images()
		next.images = make([]presolve.Image, len(s.images))
		for j, image := range s.images {
			next.images[j] = image.Through(step)
		}
	}
	return next
}

// restricted returns the stage within a restriction of its problem.
func (s *stage) restricted(p *scaled.Problem, r tree.Restriction) *stage {
	m := *s.model
	m.Columns, m.Rows = slices.Clone(m.Columns), slices.Clip(m.Rows)
	for j := range m.Columns {
		if column := &m.Columns[j]; column.Integer {
			column.Lower, column.Upper = r.Lower[j], r.Upper[j]
		}
	}
	for i := range r.Cuts {
		m.Rows = append(m.Rows, p.ModelRow(&r.Cuts[i]))
	}
	return &stage{&m, s.reductions, s.images}
}

// restore turns a point of the stage into one of the caller's model.
func (s *stage) restore(point []float64) []float64 {
	for _, reduction := range slices.Backward(s.reductions) {
		point = reduction.Restore(point)
	}
	return point
}

// locate fills in where a solution lies in the stage's problem.
func (s *stage) locate(p *scaled.Problem, solution tree.Solution) tree.Solution {
	if solution.X = nil; solution.Point == nil {
		return solution
	}
	point := solution.Point
	for _, reduction := range s.reductions {
		point = reduction.Project(point)
	}
	solution.X = make([]float64, len(p.Cost))
	for j, value := range point {
		solution.X[j] = value / p.Scale[j]
	}
	return solution
}
