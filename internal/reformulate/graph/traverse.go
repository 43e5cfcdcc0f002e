package graph

import (
	"iter"
	"slices"
)

// None stands for no arc or no node.
const None = -1

// Incidence lists arcs by node.
type Incidence struct{ start, arcs []int32 }

// End picks the nodes under which an arc is listed.
type End uint8

// The ends.
const (
	Tails End = 1 << iota
	Heads
)

// Index lists the given places in g.Arcs under their ends, in the order given.
func (in *Incidence) Index(g *Graph, arcs []int32, ends End) {
	each := func(visit func(v, i int32)) {
		for _, i := range arcs {
			if ends&Tails != 0 {
				visit(g.Arcs[i].Tail, i)
			}
			if ends&Heads != 0 {
				visit(g.Arcs[i].Head, i)
			}
		}
	}
	in.start = filled(in.start, len(g.Nodes)+2, 0)
	each(func(v, _ int32) { in.start[v+2]++ })
	for v := 1; v < len(in.start); v++ {
		in.start[v] += in.start[v-1]
	}
	in.arcs = filled(in.arcs, int(in.start[len(in.start)-1]), 0)
	each(func(v, i int32) {
		in.arcs[in.start[v+1]] = i
		in.start[v+1]++
	})
}

// At returns the arcs of a node.
func (in *Incidence) At(v int32) []int32 { return in.arcs[in.start[v]:in.start[v+1]] }

// filled returns n copies of a value, in the memory of list if that suffices.
func filled[T int32 | float64](list []T, n int, value T) []T {
	list = slices.Grow(list[:0], n)[:n]
	for i := range list {
		list[i] = value
	}
	return list
}

// Rooted is what a breadth-first search from the origin reaches.
type Rooted struct {
	Order []int32 // the nodes, each after its parent
	Via   []int32 // by node: the arc from its parent, or None
	depth []int32
	arcs  Incidence
	graph *Graph
}

// Grow searches along the given arcs, either way if g is a tree.
func (r *Rooted) Grow(g *Graph, arcs []int32) {
	n, ends := len(g.Nodes), Tails
	if g.Kind == Tree {
		ends |= Heads
	}
	r.arcs.Index(g, arcs, ends)
	r.graph, r.Order, r.Via, r.depth = g, r.Order[:0], filled(r.Via, n, None), filled(r.depth, n, None)
	if n == 0 {
		return
	}
	r.Order, r.depth[g.Origin] = append(r.Order, g.Origin), 0
	for at := 0; at < len(r.Order); at++ {
		v := r.Order[at]
		for _, i := range r.arcs.At(v) {
			if next := g.Arcs[i].Other(v); !r.Reaches(next) {
				r.Order, r.Via[next], r.depth[next] = append(r.Order, next), i, r.depth[v]+1
			}
		}
	}
}

// Reaches reports whether the search came to v.
func (r *Rooted) Reaches(v int32) bool { return r.depth[v] != None }

// Between yields, in no order, the arcs of the way between two nodes that were reached.
func (r *Rooted) Between(u, v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for u != v {
			if r.depth[u] < r.depth[v] {
				u, v = v, u
			}
			i := r.Via[u]
			u = r.graph.Arcs[i].Other(u)
			if !yield(i) {
				return
			}
		}
	}
}
