package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/graph"
)

// path is the chooser of a path. The shortest one ignores negative costs, so
// its bound grants all of them.
type path struct {
	*graph.Graph
	outward, inward *graph.Routes
	chosen          []int32
}

func (c *path) choose(t *tally, cost []float64) (bound float64) {
	c.outward.Find(cost)
	c.chosen = c.outward.Append(c.chosen[:0], c.Goal)
	for _, i := range c.chosen {
		t.x[c.Arcs[i].On] = 1
	}
	for _, value := range cost {
		if value < 0 && value != forced {
			bound += value
		}
	}
	return bound + c.outward.Distance[c.Goal]
}

// detours returns by how much the shortest walk over each arc exceeds the shortest path.
func (c *path) detours(cost []float64) []float64 {
	c.inward.Find(cost)
	detours := make([]float64, len(c.Arcs))
	for i, a := range c.Arcs {
		detours[i] = c.outward.Distance[a.Tail] + max(0, cost[i]) + c.inward.Distance[a.Head] - c.outward.Distance[c.Goal]
	}
	return detours
}

func (c *path) penalties(cost []float64, visit func(i int32, value, penalty float64)) {
	for i, detour := range c.detours(cost) {
		visit(int32(i), 1, detour)
	}
}

// improve tries the shortest paths over one given arc, from the least detour up.
func (c *path) improve(t *tally, cost []float64, _ bool) {
	const mostTried = 100
	detours, tried := c.detours(cost), 0
	covered, visited := make([]bool, len(c.Arcs)), make([]int, len(c.Nodes))
	var arcs, on []int32
	off := c.columnsOf(nil, c.chosen)
	for _, i := range graph.ByCost(detours) {
		if covered[i] {
			continue
		} else if tried++; tried > mostTried || t.spent() || !(detours[i] < math.Inf(1)) {
			return
		}
		arcs = c.inward.Append(append(c.outward.Append(arcs[:0], c.Arcs[i].Tail), i), c.Arcs[i].Head)
		simple := true
		for _, step := range arcs {
			head := c.Arcs[step].Head
			covered[step], simple, visited[head] = true, simple && visited[head] != tried, tried
		}
		if on = c.columnsOf(on[:0], arcs); simple && t.try(off, on) {
			c.chosen, off = append(c.chosen[:0], arcs...), slices.Clone(on)
		}
	}
}

func (c *path) columnsOf(cols, arcs []int32) []int32 {
	for _, i := range arcs {
		cols = append(cols, c.Arcs[i].On)
	}
	return cols
}
