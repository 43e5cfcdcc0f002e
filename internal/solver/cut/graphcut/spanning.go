package graphcut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/unionfind"
)

// separateCycles finds sets S that hold so many links that too few are left to
// connect S and the other nodes.
func (s *separator) separateCycles(n *analysis.Spanning) {
	var used []weightedLink
	total, terminals := 0.0, float64(n.Terminals)
	for _, l := range n.Links {
		if value := s.value(l.On); value > tol.Integer {
			used, total = append(used, weightedLink{l.Tail, l.Head, value}), total+value
		}
	}
	s.findDenseSets(n.Nodes, used, terminals-total, func() { s.writeCycle(n, terminals) })
}

type weightedLink struct {
	tail, head int32
	value      float64
}

// findDenseSets calls found, with S marked in the flow graph, for sets in which
// |S| less the links within S is below least. It minimises that over the sets
// with a given node, as a cut (Padberg and Wolsey).
func (s *separator) findDenseSets(nodes int32, links []weightedLink, least float64, found func()) {
	g, source, sink := &s.flow, nodes, nodes+1
	g.reset(nodes + 2)
	s.used = zeroed(s.used, nodes)
	for _, l := range links {
		g.link(l.tail, l.head, l.value/2, l.value/2)
		s.used[l.tail] += l.value
		s.used[l.head] += l.value
	}
	limit, first := least-minViolation, len(g.edges)
	for v, degree := range s.used {
		g.link(source, int32(v), max(0, degree/2-1), 0)
		g.link(int32(v), sink, max(0, 1-degree/2), 0)
		limit += max(0, degree/2-1)
	}
	for v, degree := range s.used {
		from, to := &g.edges[first+4*v], &g.edges[first+4*v+2]
		if degree > 1+minViolation {
			kept := from.capacity
			from.capacity = math.Inf(1)
			if g.cutBelow(source, sink, limit) {
				found()
			}
			from.capacity = kept
			to.capacity = math.Inf(1) // all sets with this node are done
		}
	}
}

func (s *separator) writeCycle(n *analysis.Spanning, terminals float64) {
	inside, size := s.flow.reached, float64(len(s.flow.queue)-1)
	for _, l := range n.Links {
		switch within := inside[l.Tail] && inside[l.Head]; {
		case within && n.IsTree:
			s.term(l.On, -1)
		case !within && !n.IsTree:
			s.term(l.On, 1)
		}
	}
	if n.IsTree {
		s.atLeast(1 - size)
	} else {
		s.atLeast(terminals - size)
	}
}

// separatePartition merges two parts for as long as links worth more than 1 join
// them. At least one link fewer than there are parts must then run between parts.
func (s *separator) separatePartition(n *analysis.Spanning) {
	part, parts := unionfind.New(int(n.Nodes)), n.Terminals
	used := slices.DeleteFunc(slices.Clone(n.Links), func(l graph.Arc) bool { return s.value(l.On) <= tol.Integer })
	for merged := true; merged; {
		merged = false
		between := map[[2]int32]float64{}
		for _, l := range used {
			a, b := part.Find(l.Tail), part.Find(l.Head)
			pair := [2]int32{min(a, b), max(a, b)}
			between[pair] += s.value(l.On)
			if between[pair] >= 1-tol.Integer && part.Join(pair[0], pair[1]) {
				merged, parts = true, parts-1
			}
		}
	}
	for _, l := range n.Links {
		if part.Find(l.Tail) != part.Find(l.Head) {
			s.term(l.On, 1)
		}
	}
	s.atLeast(float64(parts - 1))
}
