package graphsearch

import (
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/tree"
)

// roundingWork caps the exchanges after one rounding.
const roundingWork = exchangeWork / 10

// Rounding is a tree.Heuristic that chooses the arcs that the LP uses most, and
// improves them by exchanges among those that presolve has left.
type Rounding struct {
	Layout *Layout
	// Images places the layout's columns in the problem.
	Images []presolve.Image
	// Complete returns a solution with the arcs of a point, if it finds one below best.
	Complete func(x []float64, best tree.Solution) tree.Solution

	builder *builder
}

// Run rounds at the root, and in the tree too unless each point takes a solve to complete.
func (r *Rounding) Run(n tree.Node, occasion tree.Occasion) {
	l := r.Layout
	switch occasion {
	case tree.BeforeLP, tree.BetweenRounds:
		return
	case tree.TaskStart, tree.InTree:
		if !l.OnlyArcs {
			return
		}
	}
	if !n.Solve() {
		return
	}
	if r.builder == nil {
		var parts []*graph.Graph
		for _, g := range l.graphs {
			parts = append(parts, g.Only(func(on int32) bool { return !r.Images[on].IsZero() }))
		}
		r.builder = newBuilder(n.Context(), l, parts)
		for j, column := range l.columns {
			r.builder.x[j] = max(column.Lower, min(column.Upper, 0))
		}
	}
	b, x := r.builder, n.Point()
	before := b.work
	b.build(func(on int32) float64 { return 1 - r.Images[on].At(x) })
	b.improve(false, roundingWork)
	if b.broken == 0 && (b.cost < n.Cutoff() || !l.OnlyArcs) {
		n.Adopt(r.Complete(slices.Clone(b.point()), n.Incumbent()))
	}
	n.Charge((b.work - before) / tree.OperationsPerWork)
}
