package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
)

// path is the chooser of a path. The shortest one ignores negative costs, so
// its bound grants all of them.
type path struct {
	*graph.Graph
	outward, inward *graph.Routes
	chosen          []int32 // from the origin on
	place           []int32 // by node: how many of those come before it, or None
	detour, off, on []int32
}

func (c *path) choose(t *tally, cost []float64) (bound float64) {
	c.outward.Find(cost)
	c.chosen, _ = c.outward.Follow(c.chosen[:0], c.Goal, func(int32) bool { return false })
	slices.Reverse(c.chosen)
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

// improve exchanges stretches of the path for detours, the shortest first, until none helps.
func (c *path) improve(t *tally, cost []float64, _ bool) {
	const triedPerStep = 12
	detours := c.detours(cost)
	arcs := graph.ByCost(detours)
	arcs = arcs[:min(len(arcs), triedPerStep*(len(c.chosen)+8))]
	arcs = slices.DeleteFunc(arcs, func(i int32) bool { return !(detours[i] < math.Inf(1)) })
	c.place = slices.Repeat([]int32{graph.None}, len(c.Nodes))
	c.number(0)
	for improved := true; improved; {
		improved = false
		for _, i := range arcs {
			if t.spent() {
				return
			}
			improved = c.tryDetour(t, i) || improved
		}
	}
}

// number gives the nodes of the path their places on it, or None if first is.
func (c *path) number(first int32) {
	c.place[c.Origin] = first
	for at, i := range c.chosen {
		c.place[c.Arcs[i].Head] = int32(at + 1)
		if first == graph.None {
			c.place[c.Arcs[i].Head] = graph.None
		}
	}
}

// tryDetour follows the shortest paths to and from an arc until they meet the path.
func (c *path) tryDetour(t *tally, i int32) bool {
	onPath := func(v int32) bool { return c.place[v] != graph.None }
	var from, to int32
	c.detour, from = c.outward.Follow(c.detour[:0], c.Arcs[i].Tail, onPath)
	slices.Reverse(c.detour)
	before := len(c.detour)
	c.detour, to = c.inward.Follow(append(c.detour, i), c.Arcs[i].Head, onPath)
	first, end := c.place[from], c.place[to]
	if first == graph.None || end <= first {
		return false
	}
	gain := 0.0
	c.off, c.on = c.off[:0], c.on[:0]
	for _, step := range c.chosen[first:end] {
		c.off, gain = append(c.off, c.Arcs[step].On), gain+t.slope(c.Arcs[step].On)
	}
	for _, step := range c.detour {
		c.on, gain = append(c.on, c.Arcs[step].On), gain-t.slope(c.Arcs[step].On)
	}
	crosses := func(later int32) bool {
		meets := func(earlier int32) bool { return c.Arcs[earlier].Head == c.Arcs[later].Head }
		return slices.ContainsFunc(c.detour[:before], meets)
	}
	if !(gain > 0) || slices.ContainsFunc(c.detour[before:], crosses) || !t.try(c.off, c.on) {
		return false
	}
	c.number(graph.None)
	c.chosen = slices.Replace(c.chosen, int(first), int(end), c.detour...)
	c.number(0)
	return true
}
