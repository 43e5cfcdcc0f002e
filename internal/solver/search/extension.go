package search

import (
	"slices"
	"sync"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// Extension is what a method adds to the search. It takes a part of the model out of
// the LP, and deals with that part by plug-ins. The search presolves the rest, and
// gives it cuts, heuristics and restarts.
type Extension struct {
	// Core has the model's columns and convex terms only. Each solution of the model gives
	// one of the core, at no more than its own cost if the core's LP is to be used.
	Core *model.Model
	// Guarded lists the columns that the plug-ins read. Presolve keeps their images.
	Guarded []int32
	// Unmerged makes each of those images a constant, or else a column that stands for no other.
	Unmerged bool
	// Complete, if set, gives values to the columns that the core fixes in place of
	// deciding them. It reports false if there are none.
	Complete func(point []float64) bool
	// Lattice is that of the model's costs.
	Lattice lattice.Lattice
	// Attach is called for each stage, and returns what changes the techniques of each worker.
	// Engine is nil where the method may choose.
	Attach func(p *analysis.Problem, engine lp.Factory) Attachment
}

// Attachment adds a method's plug-ins to a worker's. If it sets no relaxation, the
// search puts in the core's LP, with the Use that it finds there.
type Attachment func(p *tree.Problem, techniques *tree.Techniques) error

// Extend prepares a model for a search with a method's extension.
func Extend(m *model.Model, e *Extension) Prepared {
	p := Prepare(e.Core)
	plain := p.core
	p.model, p.extension = m, e
	p.core = sync.OnceValue(func() core {
		c := plain()
		c.guarded = slices.Concat(c.guarded, e.Guarded)
		return c
	})
	return p
}
