package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp"
)

// linkNode is the graph that is left. Its arcs' On is the number of the link.
type linkNode struct {
	graph.Graph
	base  []float64 // the forms of the links taken
	plane plane
	game  game
}

// decision is what a child does with one of its parent's arcs.
type decision uint8

const (
	open decision = iota
	take
	drop
)

// descend searches the child in which the arcs taken are contracted, and those dropped are gone.
func (s *linkSearch) descend(parent *linkNode, decisions []decision) {
	defer func(mark int) { s.taken = s.taken[:mark] }(len(s.taken))
	child := &linkNode{base: slices.Clone(parent.base), plane: parent.plane}
	s.parts.Reset(len(parent.Nodes))
	for i, a := range parent.Arcs {
		if decisions[i] != take {
			continue
		} else if !s.parts.Join(a.Tail, a.Head) {
			return
		}
		s.taken = append(s.taken, a.On)
		addMultiple(child.base, 1, s.formsOf(a.On))
	}
	numbers, size := make([]int32, len(parent.Nodes)), int32(0)
	for v, part := range s.parts {
		if part == int32(v) {
			numbers[v], size = size, size+1
		}
	}
	child.Nodes, child.Arcs = parent.Nodes[:size], make([]graph.Arc, 0, len(parent.Arcs))
	for i, a := range parent.Arcs {
		if tail, head := numbers[s.parts.Find(a.Tail)], numbers[s.parts.Find(a.Head)]; decisions[i] == open && tail != head {
			child.Arcs = append(child.Arcs, graph.Arc{Tail: tail, Head: head, On: a.On})
		}
	}
	child.game = game{slices.Clone(parent.game.choices), slices.Clone(parent.game.planes), nodeLife}
	s.search(child)
}

func (s *linkSearch) search(n *linkNode) {
	if s.nodes++; s.nodes%reportEvery == 0 {
		s.report()
	}
	if l := &s.limits; s.ctx.Err() != nil || l.Nodes > 0 && s.nodes > l.Nodes || l.Work > 0 && s.work/operationsPerWork > l.Work {
		s.stopped = true
	}
	if s.stopped {
		return
	}
	cost, order := make([]float64, len(n.Arcs)), n.All()
	bound := s.raise(n, cost, order)
	if bound >= s.target || len(n.Arcs) == 0 {
		s.closed = min(s.closed, max(bound, s.target))
		return
	}
	// The children inherit the order, which their planes then change little.
	s.price(n, n.plane, cost, order)
	decisions := make([]decision, len(n.Arcs))
	s.tree.penalties(cost, func(i int32, value, penalty float64) {
		if bound+penalty >= s.target {
			if s.closed, decisions[i] = min(s.closed, bound+penalty), drop; value == 0 {
				decisions[i] = take
			}
		}
	})
	arcs, sorted := make([]graph.Arc, len(order)), make([]decision, len(order))
	for at, i := range order {
		arcs[at], sorted[at] = n.Arcs[i], decisions[i]
	}
	n.Arcs, decisions = arcs, sorted
	at, share := s.pick(n, decisions)
	if at < 0 {
		s.descend(n, decisions)
		return
	}
	all, link := n.game.choices, n.Arcs[at].On
	for _, takes := range [2]bool{share >= 0.5, share < 0.5} {
		if decisions[at] = drop; takes {
			decisions[at] = take
		}
		n.game.choices = slices.DeleteFunc(slices.Clone(all), func(c choice) bool { return slices.Contains(c.arcs, link) != takes })
		s.descend(n, decisions)
	}
}

// raise seeks the node's best plane, for as long as that may decide much, and returns its bound.
func (s *linkSearch) raise(n *linkNode, cost []float64, order []int32) float64 {
	bound, next := math.Inf(-1), n.plane
	for range nodeRounds {
		c, spans := s.price(n, next, cost, order)
		if !spans {
			return math.Inf(1)
		}
		if value := next.at(c.values); value > bound {
			bound, n.plane = value, next
		}
		if s.consider(c); bound >= s.target || len(n.Arcs) == 0 {
			break
		}
		best, mixture := n.game.next(s.tally, c)
		if mixture-bound <= nodeShare*(s.target-bound) {
			break
		}
		next = s.between(n.plane, best)
	}
	return bound
}

// price returns the cheapest tree under a plane. It sets the arcs' costs, and sorts order by them.
func (s *linkSearch) price(n *linkNode, p plane, cost []float64, order []int32) (c choice, spans bool) {
	for i, a := range n.Arcs {
		cost[i] = lp.Dot(p.weights, s.formsOf(a.On))
	}
	graph.Sort(order, cost)
	s.tree.Graph = &n.Graph
	s.tree.span(order)
	c = choice{values: slices.Clone(n.base), arcs: make([]int32, len(s.tree.chosen))}
	for k, i := range s.tree.chosen {
		c.arcs[k] = n.Arcs[i].On
		addMultiple(c.values, 1, s.formsOf(c.arcs[k]))
	}
	s.work += int64(len(n.Arcs) * (16 + 2*len(n.base)))
	return c, len(c.arcs) == len(n.Nodes)-1
}

// consider offers a tree if it may be a better solution.
func (s *linkSearch) consider(c choice) {
	if s.value(s.objective, c.values, nil, 0) >= s.cutoff || s.misses(c.values, nil, 0) > 0 {
		return
	}
	x := slices.Clone(s.point())
	for _, link := range slices.Concat(s.taken, c.arcs) {
		x[s.columnOf[link]] = 1
	}
	s.setBest(s.offer(x))
	s.report()
}

// pick returns the open arc to branch on, or -1, and its value in the best mixture.
// A mixture hedges most with the links whose outcomes differ most.
func (s *linkSearch) pick(n *linkNode, decisions []decision) (at int, share float64) {
	for _, a := range n.Arcs {
		s.frequency[a.On] = 0
	}
	for _, c := range n.game.choices {
		for _, link := range c.arcs {
			s.frequency[link] += c.share
		}
	}
	at, best := -1, 0.0
	for i, a := range n.Arcs {
		f := s.frequency[a.On]
		if score := s.variance[a.On] * s.variance[a.On] * f * (1 - f); decisions[i] == open && (at < 0 || score > best) {
			at, best, share = i, score, f
		}
	}
	return at, share
}
