package graph

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/unionfind"
)

// ByCost lists the places of the costs from the cheapest up, with ties in their own order.
func ByCost(cost []float64) []int32 {
	type priced struct {
		cost  float64
		place int32
	}
	pairs, order := make([]priced, len(cost)), make([]int32, len(cost))
	for i, c := range cost {
		pairs[i] = priced{c, int32(i)}
	}
	slices.SortFunc(pairs, func(a, b priced) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return int(a.place - b.place)
	})
	for i, p := range pairs {
		order[i] = p.place
	}
	return order
}

// Sort puts places in the order of their costs. It is quick where they are few or nearly in order.
func Sort(order []int32, cost []float64) {
	moves := 32 * len(order)
	for end, i := range order {
		at := end
		for ; at > 0 && cost[order[at-1]] > cost[i]; at-- {
			order[at] = order[at-1]
		}
		order[at], moves = i, moves-(end-at)
		if moves < 0 {
			slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(cost[a], cost[b]) })
			return
		}
	}
}

// GreedyTour orders the nodes by taking each arc in turn that closes no cycle. The
// pieces that this leaves may follow each other without an arc.
func (g *Graph) GreedyTour(arcs []int32) (order []int32) {
	var parts unionfind.Sets
	parts.Reset(len(g.Nodes))
	next, entered := filled[int32](nil, len(g.Nodes), None), make([]bool, len(g.Nodes))
	for _, i := range arcs {
		if a := g.Arcs[i]; next[a.Tail] == None && !entered[a.Head] && parts.Join(a.Tail, a.Head) {
			next[a.Tail], entered[a.Head] = a.Head, true
		}
	}
	for first := range g.Nodes {
		for v := int32(first); !entered[first] && v != None; v = next[v] {
			order = append(order, v)
		}
	}
	return order
}

// Routes is the shortest paths from a graph's origin, or to its goal.
type Routes struct {
	Distance []float64 // by node; +Inf if there is no path
	via      []int32
	arcs     Incidence
	graph    *Graph
	source   int32
	heap     []label
}

type label struct {
	distance float64
	node     int32
}

// Outward prepares the paths from the origin.
func (g *Graph) Outward() *Routes { return g.routes(g.Origin, Tails) }

// Inward prepares the paths to the goal.
func (g *Graph) Inward() *Routes { return g.routes(g.Goal, Heads) }

func (g *Graph) routes(source int32, from End) *Routes {
	r := &Routes{graph: g, source: source}
	r.arcs.Index(g, g.All(), from)
	return r
}

// Find computes the paths (Dijkstra). A negative cost counts as 0.
func (r *Routes) Find(cost []float64) {
	n := len(r.graph.Nodes)
	r.Distance, r.via = filled(r.Distance, n, math.Inf(1)), filled(r.via, n, None)
	r.Distance[r.source] = 0
	for r.push(label{0, r.source}); len(r.heap) > 0; {
		nearest := r.pop()
		if nearest.distance > r.Distance[nearest.node] {
			continue
		}
		for _, i := range r.arcs.At(nearest.node) {
			if v, distance := r.graph.Arcs[i].Other(nearest.node), nearest.distance+max(0, cost[i]); distance < r.Distance[v] {
				r.Distance[v], r.via[v] = distance, i
				r.push(label{distance, v})
			}
		}
	}
}

// Follow adds to arcs those of the path that was found for v, from v on, until it
// ends or comes to a node at which to stop. It also returns the last node.
func (r *Routes) Follow(arcs []int32, v int32, stop func(int32) bool) ([]int32, int32) {
	for r.via[v] != None && !stop(v) {
		arcs, v = append(arcs, r.via[v]), r.graph.Arcs[r.via[v]].Other(v)
	}
	return arcs, v
}

// The heap is written out because container/heap allocates for each label.
func (r *Routes) push(l label) {
	at := len(r.heap)
	for r.heap = append(r.heap, l); at > 0 && r.heap[(at-1)/2].distance > l.distance; at = (at - 1) / 2 {
		r.heap[at] = r.heap[(at-1)/2]
	}
	r.heap[at] = l
}

func (r *Routes) pop() label {
	size := len(r.heap) - 1
	top, last, at := r.heap[0], r.heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && r.heap[child+1].distance < r.heap[child].distance {
			child++
		}
		if r.heap[child].distance >= last.distance {
			break
		}
		r.heap[at], at = r.heap[child], child
	}
	r.heap[at] = last
	r.heap = r.heap[:size]
	return top
}
