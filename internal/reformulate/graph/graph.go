// Package graph holds the networks of tree, tour and path constraints: what a
// choice of arcs must be, and the textbook algorithms that find a cheap one.
package graph

import "slices"

// Kind is what the arcs chosen must form.
type Kind uint8

// The kinds.
const (
	Tree Kind = iota // a spanning tree, in which directions do not count
	Tour             // one directed cycle through all the nodes
	Path             // one simple directed path, and nothing else
)

// Arc leads from Tail to Head if the binary column On is 1. Arcs may share a column.
type Arc struct{ Tail, Head, On int32 }

// Other returns the end of the arc that is not v.
func (a Arc) Other(v int32) int32 { return a.Tail + a.Head - v }

// Graph is one constraint. It is not changed once built.
type Graph struct {
	Kind  Kind
	Nodes []string // as messages show them
	// Arcs are those that a solution may use, and Barred the others, such as loops.
	Arcs, Barred []Arc
	// Origin and Goal are a path's ends. Other kinds have node 0 for both.
	Origin, Goal int32
	// FirstFlow is the column of the flow on Arcs[0]. Those of the others follow.
	FirstFlow int32
}

// Stated is a graph with the helper rows of a model that stand for it.
type Stated[Row any] struct {
	*Graph
	// Degrees count the arcs, and Flows follow them in the model.
	Degrees, Flows []Row
}

// Add gives the graph an arc, once its nodes and ends are known.
func (g *Graph) Add(a Arc) {
	isLoop := a.Tail == a.Head && (g.Kind != Tour || len(g.Nodes) > 1)
	if isLoop || g.Kind == Path && (a.Head == g.Origin || a.Tail == g.Goal) {
		g.Barred = append(g.Barred, a)
	} else {
		g.Arcs = append(g.Arcs, a)
	}
}

// Only returns the graph with just the arcs whose columns pass the test. It has no flows.
func (g *Graph) Only(keep func(on int32) bool) *Graph {
	part := &Graph{Kind: g.Kind, Nodes: g.Nodes, Origin: g.Origin, Goal: g.Goal}
	for _, a := range g.Arcs {
		if keep(a.On) {
			part.Arcs = append(part.Arcs, a)
		}
	}
	return part
}

// FlowBounds returns the range of each arc's flow. In a tree it may run backward.
func (g *Graph) FlowBounds() (lower, upper float64) {
	upper = float64(len(g.Nodes) - 1)
	if g.Kind == Tree {
		lower -= upper
	}
	return lower, upper
}

// Complete sets the flows of x: a unit from the origin to each node that the arcs chosen reach.
func (g *Graph) Complete(x []float64) {
	flows := x[g.FirstFlow:][:len(g.Arcs)]
	clear(flows)
	var r Rooted
	r.Grow(g, g.Chosen(x))
	beyond := make([]float64, len(g.Nodes))
	for _, v := range slices.Backward(r.Order) {
		if i := r.Via[v]; i != None {
			beyond[g.Arcs[i].Other(v)] += beyond[v] + 1
			flows[i] = beyond[v] + 1
			if g.Arcs[i].Head != v {
				flows[i] = -flows[i]
			}
		}
	}
}

// Chosen lists the places in Arcs of those that x takes.
func (g *Graph) Chosen(x []float64) (chosen []int32) {
	for i, a := range g.Arcs {
		if x[a.On] > 0.5 {
			chosen = append(chosen, int32(i))
		}
	}
	return chosen
}

// Written lists the arcs and then those that are barred.
func (g *Graph) Written() []Arc { return slices.Concat(g.Arcs, g.Barred) }

// All lists every place in Arcs.
func (g *Graph) All() []int32 { return count(len(g.Arcs)) }

func count(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// Connected reports whether the arcs lead from the origin to all that a solution must reach.
func (g *Graph) Connected() bool {
	var r Rooted
	r.Grow(g, g.All())
	if g.Kind == Path {
		return len(g.Nodes) == 0 || r.Reaches(g.Goal)
	}
	return len(r.Order) == len(g.Nodes)
}
