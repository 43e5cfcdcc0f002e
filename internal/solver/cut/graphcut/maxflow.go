package graphcut

import (
	"github.com/owac/owac/internal/solver/lp/tol"
)

// flowGraph finds minimum cuts by shortest augmenting paths. The graphs are the
// supports of LP points and the flows small, so a few paths suffice.
type flowGraph struct {
	first   []int32 // each node's first edge, or -1
	edges   []edge  // edge e^1 is the reverse of e
	reached []bool
	through []int32
	queue   []int32
}

type edge struct {
	to, next           int32
	capacity, residual float64
}

func (g *flowGraph) reset(nodes int32) {
	g.first, g.through, g.reached = zeroed(g.first, nodes), zeroed(g.through, nodes), zeroed(g.reached, nodes)
	for v := range g.first {
		g.first[v] = -1
	}
	g.edges = g.edges[:0]
}

// link adds an edge with a capacity each way, and returns its number.
func (g *flowGraph) link(from, to int32, forward, backward float64) int {
	e := int32(len(g.edges))
	g.edges = append(g.edges, edge{to: to, next: g.first[from], capacity: forward})
	g.edges = append(g.edges, edge{to: from, next: g.first[to], capacity: backward})
	g.first[from], g.first[to] = e, e+1
	return int(e)
}

// cutBelow reports whether some cut between source and sink has less than the
// given capacity. If so, reached marks the smallest source side of a least one.
func (g *flowGraph) cutBelow(source, sink int32, capacity float64) bool {
	for e := range g.edges {
		g.edges[e].residual = g.edges[e].capacity
	}
	for capacity > 0 {
		if !g.findPath(source, sink) {
			return true
		}
		amount := capacity
		for v := sink; v != source; v = g.edges[g.through[v]^1].to {
			amount = min(amount, g.edges[g.through[v]].residual)
		}
		for v := sink; v != source; v = g.edges[g.through[v]^1].to {
			g.edges[g.through[v]].residual -= amount
			g.edges[g.through[v]^1].residual += amount
		}
		capacity -= amount
	}
	return false
}

func (g *flowGraph) findPath(source, sink int32) bool {
	clear(g.reached)
	g.reached[source], g.queue = true, append(g.queue[:0], source)
	for at := 0; at < len(g.queue); at++ {
		for e := g.first[g.queue[at]]; e >= 0; e = g.edges[e].next {
			if to := g.edges[e].to; !g.reached[to] && g.edges[e].residual > tol.Integer {
				g.reached[to], g.through[to] = true, e
				if to == sink {
					return true
				}
				g.queue = append(g.queue, to)
			}
		}
	}
	return false
}
