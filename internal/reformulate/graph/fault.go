package graph

import (
	"fmt"
	"slices"
	"strings"

	"github.com/owac/owac/internal/unionfind"
)

// Fault says what is wrong with the arcs that x chooses, or returns "" if nothing is.
func (g *Graph) Fault(x []float64) string {
	chosen := &Graph{Kind: g.Kind, Nodes: g.Nodes, Origin: g.Origin, Goal: g.Goal}
	for _, arcs := range [2][]Arc{g.Arcs, g.Barred} {
		for _, a := range arcs {
			if x[a.On] > 0.5 {
				chosen.Arcs = append(chosen.Arcs, a)
			}
		}
	}
	switch {
	case len(g.Nodes) == 0:
		return ""
	case g.Kind == Tree:
		return chosen.treeFault()
	}
	return chosen.walkFault()
}

func (g *Graph) treeFault() string {
	var parts unionfind.Sets
	parts.Reset(len(g.Nodes))
	for i, a := range g.Arcs {
		if parts.Join(a.Tail, a.Head) {
			continue
		}
		earlier := &Graph{Nodes: g.Nodes, Arcs: g.Arcs[:i], Origin: a.Head}
		var r Rooted
		r.Grow(earlier, earlier.All())
		cycle := []int32{a.Head, a.Tail}
		for v := a.Tail; v != a.Head; cycle = append(cycle, v) {
			v = g.Arcs[r.Via[v]].Other(v)
		}
		return "the links chosen close the cycle " + g.show(cycle, " - ")
	}
	for v, name := range g.Nodes {
		if parts.Find(int32(v)) != parts.Find(0) {
			return fmt.Sprintf("the links chosen do not connect %s with %s", name, g.Nodes[0])
		}
	}
	return ""
}

// walkFault judges all the arcs of g as a tour or a path.
func (g *Graph) walkFault() string {
	next, previous := filled[int32](nil, len(g.Nodes), None), filled[int32](nil, len(g.Nodes), None)
	for _, a := range g.Arcs {
		if next[a.Tail] != None {
			return fmt.Sprintf("the arcs chosen leave %s twice, for %s and for %s", g.Nodes[a.Tail], g.Nodes[next[a.Tail]], g.Nodes[a.Head])
		}
		if previous[a.Head] != None {
			return fmt.Sprintf("the arcs chosen enter %s twice, from %s and from %s", g.Nodes[a.Head], g.Nodes[previous[a.Head]], g.Nodes[a.Tail])
		}
		next[a.Tail], previous[a.Head] = a.Head, a.Tail
	}
	visited := make([]bool, len(g.Nodes))
	follow := func(v int32) (walk []int32, closed bool) {
		for walk = []int32{v}; !visited[v] && next[v] != None; walk = append(walk, v) {
			visited[v], v = true, next[v]
		}
		return walk, len(walk) > 1 && v == walk[0]
	}
	cycle := func(walk []int32) string { return "the arcs chosen close the cycle " + g.show(walk, " -> ") }
	walk, closed := follow(g.Origin)
	last, missed := walk[len(walk)-1], slices.Index(visited, false)
	switch {
	case !closed && (g.Kind == Tour || !slices.Contains(walk, g.Goal)):
		return "no arc chosen leaves " + g.Nodes[last]
	case g.Kind == Tour && missed >= 0:
		return cycle(walk) + ", which misses " + g.Nodes[missed]
	case g.Kind == Tour:
		return ""
	case closed:
		return cycle(walk)
	case last != g.Goal:
		return "the arcs chosen go on beyond " + g.Nodes[g.Goal]
	}
	for _, a := range g.Arcs {
		if visited[a.Tail] {
			continue
		} else if walk, closed := follow(a.Tail); closed {
			return cycle(walk) + ", beside the path"
		}
		return fmt.Sprintf("the arc from %s to %s is chosen, but is not on the path", g.Nodes[a.Tail], g.Nodes[a.Head])
	}
	return ""
}

// show joins the names of a walk's nodes, without the middle of a long one.
func (g *Graph) show(walk []int32, separator string) string {
	const most = 10
	var names []string
	for _, v := range walk {
		names = append(names, g.Nodes[v])
	}
	if len(names) > most {
		names = slices.Replace(names, most-3, len(names)-2, "...")
	}
	return strings.Join(names, separator)
}
