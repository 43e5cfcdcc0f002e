package search

import (
	"slices"
	"sync"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/analysis/symmetry"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// stage is a model that presolve and restrictions have made of the caller's.
type stage struct {
	model      *model.Model
	reductions []*presolve.Reduction
}

// whole returns the core of the caller's model as a stage.
func (r *run) whole() *stage { return &stage{model: r.core.model} }

// imageOf places a column of the core in the stage's model.
func (s *stage) imageOf(core *model.Model, col int32) presolve.Image {
	image := presolve.Image{Col: col, Ratio: 1}
	if column := &core.Columns[col]; column.Lower == column.Upper {
		return presolve.Image{Offset: column.Lower}
	}
	for _, reduction := range s.reductions {
		image = image.Through(reduction.Images())
	}
	return image
}

// analyse returns the stage's problem as techniques take it.
func (r *run) analyse(s *stage, p *scaled.Problem) *analysis.Problem {
	analysed := analysis.Of(p)
	analysed.Source, analysed.SourceFacts, analysed.IsNetwork = r.core.model, r.facts, r.core.isNetwork()
	analysed.Images = sync.OnceValue(func() []presolve.Image {
		images := make([]presolve.Image, len(r.core.model.Columns))
		for j := range images {
			images[j] = s.imageOf(r.core.model, int32(j))
		}
		return images
	})
	if last := len(s.reductions) - 1; last >= 0 && s.reductions[last].Model == p.Model {
		analysed.Orbits = sync.OnceValue(func() []symmetry.Orbit {
			return symmetry.Find(s.reductions[last].BeforeCliqueMerging(r.ctx))
		})
	}
	return analysed
}

// guarded lists the stage's columns that are read by something other than its rows.
func (r *run) guarded(s *stage) (cols []int32) {
	for _, col := range r.core.guarded {
		if image := s.imageOf(r.core.model, col); image.Ratio != 0 {
			cols = append(cols, image.Col)
		}
	}
	return cols
}

// presolved returns the next stage, or nil if there is no solution.
func (r *run) presolved(s *stage) *stage {
	reduce := presolve.Reduce
	if r.extension != nil && r.extension.Unmerged {
		reduce = presolve.ReduceUnmerged
	}
	reduction := reduce(r.ctx, s.model, r.guarded(s)...)
	if reduction.Infeasible {
		return nil
	}
	return &stage{model: reduction.Model, reductions: append(slices.Clip(s.reductions), reduction)}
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
	return &stage{&m, s.reductions}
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
	solution.X = nil
	if solution.Point == nil {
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
