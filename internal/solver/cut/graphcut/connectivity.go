package graphcut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/unionfind"
)

func (s *separator) separateNetwork(n *network) {
	if n.links != nil {
		s.separateCycles(n)
	}
	if !n.isTree {
		s.separateCutSets(n)
	}
	if n.links != nil && !n.isTree {
		s.separatePartition(n)
	}
}

// separateCutSets finds sets with a sink and no source that less than one arc enters.
// The flow runs backward, so that each set is the smallest around its sink.
func (s *separator) separateCutSets(n *network) {
	g, origin := &s.flow, n.nodes
	g.reset(n.nodes + 1)
	for _, a := range n.arcs {
		if value := s.value(a.on); value > tol.Integer {
			g.link(a.head, a.tail, value, 0)
		}
	}
	for _, v := range n.sources {
		g.link(v, origin, 1, 0)
	}
	covered := make([]bool, n.nodes)
	for _, v := range n.sinks {
		if covered[v] || !g.cutBelow(v, origin, 1-minViolation) {
			continue
		}
		for _, a := range n.arcs {
			if g.reached[a.head] && !g.reached[a.tail] {
				s.term(a.on, 1)
			}
		}
		for _, member := range g.queue {
			covered[member] = true
		}
		s.atLeast(1)
	}
}

// separateCycles finds sets S that hold so many links that too few are left to
// connect S and the other nodes.
func (s *separator) separateCycles(n *network) {
	var used []weightedLink
	total, terminals := 0.0, float64(len(n.sources)+len(n.sinks))
	for _, l := range n.links {
		if value := s.value(l.on); value > tol.Integer {
			used, total = append(used, weightedLink{l.tail, l.head, value}), total+value
		}
	}
	s.findDenseSets(n.nodes, used, terminals-total, func() { s.writeCycle(n, terminals) })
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
			if from.capacity = math.Inf(1); g.cutBelow(source, sink, limit) {
				found()
			}
			from.capacity = kept
			to.capacity = math.Inf(1) // all sets with this node are done
		}
	}
}

func (s *separator) writeCycle(n *network, terminals float64) {
	inside, size := s.flow.reached, float64(len(s.flow.queue)-1)
	for _, l := range n.links {
		switch within := inside[l.tail] && inside[l.head]; {
		case within && n.isTree:
			s.term(l.on, -1)
		case !within && !n.isTree:
			s.term(l.on, 1)
		}
	}
	if n.isTree {
		s.atLeast(1 - size)
	} else {
		s.atLeast(terminals - size)
	}
}

// separatePartition merges two parts for as long as links worth more than 1 join
// them. At least one link fewer than there are parts must then run between parts.
func (s *separator) separatePartition(n *network) {
	part, parts := unionfind.New(int(n.nodes)), len(n.sources)+len(n.sinks)
	used := slices.DeleteFunc(slices.Clone(n.links), func(l arc) bool { return s.value(l.on) <= tol.Integer })
	for merged := true; merged; {
		merged = false
		between := map[[2]int32]float64{}
		for _, l := range used {
			a, b := part.Find(l.tail), part.Find(l.head)
			pair := [2]int32{min(a, b), max(a, b)}
			between[pair] += s.value(l.on)
			if between[pair] >= 1-tol.Integer && part.Join(pair[0], pair[1]) {
				merged, parts = true, parts-1
			}
		}
	}
	for _, l := range n.links {
		if part.Find(l.tail) != part.Find(l.head) {
			s.term(l.on, 1)
		}
	}
	s.atLeast(float64(parts - 1))
}
