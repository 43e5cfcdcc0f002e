package graphsearch

import (
	"iter"
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/unionfind"
)

// spanningTree is the chooser of a spanning tree.
type spanningTree struct {
	*graph.Graph
	chosen []int32
	rooted graph.Rooted
	parts  unionfind.Sets
}

func (c *spanningTree) choose(t *tally, cost []float64) (bound float64) {
	c.span(graph.ByCost(cost))
	for _, i := range c.chosen {
		t.x[c.Arcs[i].On] = 1
		if cost[i] != forced {
			bound += cost[i]
		}
	}
	return bound
}

// span chooses each link in turn that closes no cycle (Kruskal).
func (c *spanningTree) span(order []int32) {
	c.parts.Reset(len(c.Nodes))
	c.chosen = c.chosen[:0]
	for _, i := range order {
		if len(c.chosen) == len(c.Nodes)-1 {
			return
		} else if c.parts.Join(c.Arcs[i].Tail, c.Arcs[i].Head) {
			c.chosen = append(c.chosen, i)
		}
	}
}

// penalties sets each link outside the tree against the dearest that it could
// replace, and each link of the tree against the cheapest that could replace it.
func (c *spanningTree) penalties(cost []float64, visit func(i int32, value, penalty float64)) {
	c.rooted.Grow(c.Graph, c.chosen)
	replacement := slices.Repeat([]float64{math.Inf(1)}, len(c.Arcs))
	for i := range c.outside() {
		dearest := forced
		for replaced := range c.rooted.Between(c.Arcs[i].Tail, c.Arcs[i].Head) {
			dearest, replacement[replaced] = max(dearest, cost[replaced]), min(replacement[replaced], cost[i])
		}
		visit(i, 1, cost[i]-dearest)
	}
	for _, i := range c.chosen {
		visit(i, 0, replacement[i]-cost[i])
	}
}

// outside yields the links that would close a cycle.
func (c *spanningTree) outside() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, a := range c.Arcs {
			r, i := &c.rooted, int32(i)
			if r.Reaches(a.Tail) && r.Reaches(a.Head) && r.Via[a.Tail] != i && r.Via[a.Head] != i && !yield(i) {
				return
			}
		}
	}
}

// improve swaps a link for one on the cycle that it closes, until no swap helps.
func (c *spanningTree) improve(t *tally, _ []float64, _ bool) {
	c.rooted.Grow(c.Graph, c.chosen)
	for improved := true; improved; {
		improved = false
		steepest := c.steepest(t)
		for i := range c.outside() {
			if t.spent() {
				return
			} else if t.slope(c.Arcs[i].On) < steepest && c.swap(t, i) {
				improved, steepest = true, c.steepest(t)
			}
		}
	}
}

func (c *spanningTree) steepest(t *tally) float64 {
	steepest := math.Inf(-1)
	for _, i := range c.chosen {
		steepest = max(steepest, t.slope(c.Arcs[i].On))
	}
	return steepest
}

func (c *spanningTree) swap(t *tally, i int32) bool {
	a := c.Arcs[i]
	for replaced := range c.rooted.Between(a.Tail, a.Head) {
		if off := c.Arcs[replaced].On; t.slope(a.On) < t.slope(off) && t.try([]int32{off}, []int32{a.On}) {
			c.chosen[slices.Index(c.chosen, replaced)] = i
			c.rooted.Grow(c.Graph, c.chosen)
			t.work += 8 * int64(len(c.chosen))
			return true
		}
	}
	return false
}
