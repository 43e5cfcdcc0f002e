package graphsearch

import (
	"context"
	"math"

	"github.com/owac/owac/internal/reformulate/graph"
)

// chooser picks the arcs of one graph. The costs are by arc.
type chooser interface {
	// choose sets a cheap choice to 1 in the tally's point. It returns a lower
	// bound on the cost of any choice, apart from its forced arcs.
	choose(t *tally, cost []float64) (bound float64)
	// penalties tells how far the last bound rises, at least, if arc i takes a value.
	penalties(cost []float64, visit func(i int32, value, penalty float64))
	// improve makes exchanges in the last choice. If kicks is set, it may go on
	// from a local optimum.
	improve(t *tally, cost []float64, kicks bool)
}

// forced is the cost of an arc that is fixed at 1.
var forced = math.Inf(-1)

// builder makes choices for all the graphs of a layout.
type builder struct {
	*tally
	ctx      context.Context
	parts    []*graph.Graph
	choosers []chooser
	costs    [][]float64 // by graph and arc
}

// newBuilder takes the layout's graphs, or parts of them.
func newBuilder(ctx context.Context, l *Layout, graphs []*graph.Graph) *builder {
	b := &builder{tally: newTally(l), ctx: ctx, parts: graphs}
	for _, g := range graphs {
		var c chooser
		switch g.Kind {
		case graph.Tree:
			c = &spanningTree{Graph: g}
		case graph.Tour:
			c = newTour(ctx, g, l.noArc())
		case graph.Path:
			c = &path{Graph: g, outward: g.Outward(), inward: g.Inward()}
		}
		b.choosers, b.costs = append(b.choosers, c), append(b.costs, make([]float64, len(g.Arcs)))
	}
	return b
}

// build chooses arcs under the costs that price gives their columns, and returns
// the sum of the bounds. The other columns stay as they are.
func (b *builder) build(price func(on int32) float64) (bound float64) {
	b.x[b.noArc()] = 0
	for k, g := range b.parts {
		for i, a := range g.Arcs {
			b.x[a.On], b.costs[k][i] = 0, forced
			if b.isArc[a.On] {
				b.costs[k][i] = price(a.On)
			}
		}
		b.work += 64 * int64(len(g.Arcs))
	}
	for k, c := range b.choosers {
		bound += c.choose(b.tally, b.costs[k])
	}
	b.recount()
	return bound
}

// improve makes exchanges in every graph, for at most so much more work.
func (b *builder) improve(kicks bool, work int64) {
	for k, c := range b.choosers {
		b.budget = b.work + work/int64(len(b.choosers))
		c.improve(b.tally, b.costs[k], kicks)
	}
}
