package graphcut

import (
	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/unionfind"
)

// forest is a tree constraint, with scratch space. No set S of its nodes may
// hold more than |S| - 1 links.
type forest struct {
	*graph.Graph
	// whole lists links at 1 that close no cycle, and partial the other links in use.
	whole, partial []int32
	values         []float64 // by link
	// parts are the trees that the whole links form. A set that holds too many
	// links still does with the rest of a part that it touches, so each is one node.
	parts    unionfind.Sets
	number   []int32 // by the node that stands for a part: 1 + its number, if a partial link meets it
	between  []weightedLink
	inside   []bool
	degrees  []float64
	leaves   []int32
	support  []int32
	incident graph.Incidence
}

func (s *separator) separateForest(f *forest) {
	nodes := int32(len(f.Nodes))
	f.parts.Reset(len(f.Nodes))
	f.whole, f.partial, f.values = f.whole[:0], f.partial[:0], zeroed(f.values, int32(len(f.Arcs)))
	for i, a := range f.Arcs {
		f.values[i] = s.value(a.On)
		if f.values[i] > 1-tol.Integer && f.parts.Join(a.Tail, a.Head) {
			f.whole = append(f.whole, int32(i))
		} else if f.values[i] > tol.Integer {
			f.partial = append(f.partial, int32(i))
		}
	}
	f.number, f.between, f.inside = zeroed(f.number, nodes), f.between[:0], zeroed(f.inside, nodes)
	parts := int32(0)
	number := func(part int32) int32 {
		if f.number[part] == 0 {
			parts++
			f.number[part] = parts
		}
		return f.number[part] - 1
	}
	for at, i := range f.partial {
		a, b := f.parts.Find(f.Arcs[i].Tail), f.parts.Find(f.Arcs[i].Head)
		if a != b {
			f.between = append(f.between, weightedLink{number(a), number(b), f.values[i]})
		} else if f.values[i] > minViolation {
			s.limitLinks(f, f.partial[at:at+1], func(part int32) bool { return part == a })
		}
	}
	s.findDenseSets(parts, f.between, 1, func() {
		s.limitLinks(f, f.partial, func(part int32) bool { return f.number[part] > 0 && s.flow.reached[f.number[part]-1] })
	})
}

// limitLinks writes the row of a set of parts, which the whole links and the given
// ones overfill. Nodes that add no more than one of those are left out of the set.
func (s *separator) limitLinks(f *forest, links []int32, holds func(part int32) bool) {
	for v := range f.inside {
		f.inside[v] = holds(f.parts.Find(int32(v)))
	}
	f.support, f.degrees, f.leaves = f.support[:0], zeroed(f.degrees, int32(len(f.Nodes))), f.leaves[:0]
	for _, list := range [2][]int32{f.whole, links} {
		for _, i := range list {
			if a := f.Arcs[i]; f.inside[a.Tail] && f.inside[a.Head] {
				f.support = append(f.support, i)
				f.degrees[a.Tail] += f.values[i]
				f.degrees[a.Head] += f.values[i]
			}
		}
	}
	size := 0
	peel := func(v int32) {
		if f.inside[v] && f.degrees[v] <= 1+tol.Integer {
			f.inside[v], f.leaves = false, append(f.leaves, v)
		}
	}
	for v, inside := range f.inside {
		if inside {
			size++
			peel(int32(v))
		}
	}
	f.incident.Index(f.Graph, f.support, graph.Tails|graph.Heads)
	for at := 0; at < len(f.leaves); at++ {
		for _, i := range f.incident.At(f.leaves[at]) {
			v := f.Arcs[i].Other(f.leaves[at])
			f.degrees[v] -= f.values[i]
			peel(v)
		}
	}
	size -= len(f.leaves)
	if size == 0 {
		return
	}
	for _, a := range f.Arcs {
		if f.inside[a.Tail] && f.inside[a.Head] {
			s.term(a.On, -1)
		}
	}
	s.atLeast(float64(1 - size))
}
