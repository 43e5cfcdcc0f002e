package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/domain"
	"github.com/owac/owac/internal/unionfind"
)

const (
	// nodeRounds caps the spanning trees of a node, and nodeShare is the part of
	// its distance from the cutoff by which its bound may fall short.
	nodeRounds = 15
	nodeShare  = 0.3
	// nodeIdle is the maxIdle of a node's master problem.
	nodeIdle = 2
	// firstPriceShare is the part of the layout's price of a miss with which the search begins.
	// A steep penalty slows the master problem, so it rises only where a mixture would rather pay it.
	firstPriceShare = 1.0 / 256
	// penaltyShare is the part of the allowed shortfall that a mixture may pay without raising the price.
	penaltyShare = 1.0 / 16
)

// relaxation bounds a node as the LP with all subtour rows would, but by a few
// spanning trees of a graph that shrinks as links are decided.
type relaxation struct {
	*Links
	tally   *tally
	images  []presolve.Image
	integer []bool // by column of the tree

	node  *contraction
	saved []*contraction // by slot

	tree  spanningTree
	parts unionfind.Sets
	cost  []float64 // by place in the node's arcs
	order []int32   // those places, by cost
	// mixture is the point of the master problem, by column.
	mixture []float64
	// Scratch space.
	arcs    []graph.Arc
	numbers []int32
}

// contraction is the graph in which the links taken are contracted, and those dropped are gone.
type contraction struct {
	graph.Graph
	base   []float64 // the forms of what is fixed
	cut    cut       // the strongest
	master master
}

func (c *contraction) Bytes() int64 {
	vectors := 2 + len(c.master.choices) + len(c.master.cuts)
	return int64(200 + 12*cap(c.Arcs) + vectors*(64+8*len(c.base)+2*len(c.Nodes)))
}

func (r *relaxation) SetBounds(int, float64, float64) {}
func (r *relaxation) Close()                          {}
func (r *relaxation) Restore(slot int)                { r.node = r.saved[slot] }
func (r *relaxation) Export(slot int) tree.State      { return tree.State{Own: r.saved[slot]} }

func (r *relaxation) Load(state tree.State) {
	r.node = r.root
	if node, isOwn := state.Own.(*contraction); isOwn {
		r.node = node
	}
}

func (r *relaxation) Save(slot int) {
	for len(r.saved) <= slot {
		r.saved = append(r.saved, nil)
	}
	r.saved[slot] = r.node
}

// bounds returns the node's bounds on a column of the layout.
func (r *relaxation) bounds(n tree.Node, col int32) (lower, upper float64) {
	image := &r.images[col]
	switch {
	case image.Ratio == 0 && !image.Lost:
		return image.Offset, image.Offset
	case !r.isBranchable(col):
		return r.columns[col].Lower, r.columns[col].Upper
	}
	lower, upper = n.Bounds(image.Col)
	if image.Ratio < 0 {
		lower, upper = upper, lower
	}
	return image.Ratio*lower + image.Offset, image.Ratio*upper + image.Offset
}

// isBranchable reports whether a column of the layout moves with an integer one of the tree.
func (r *relaxation) isBranchable(col int32) bool {
	image := &r.images[col]
	return !image.Lost && image.Ratio != 0 && r.integer[image.Col]
}

// fix gives a link a value, if it is still open.
func (r *relaxation) fix(n tree.Node, link int32, value float64) {
	if r.isSplittable(n, link) {
		image := &r.images[link]
		value = math.Round((value - image.Offset) / image.Ratio)
		n.Domain().Tighten(domain.Change{Col: image.Col, Lower: value, Upper: value})
	}
}

// Solve sets no point, as nothing but its own branching rule would read it.
func (r *relaxation) Solve(n tree.Node) tree.Verdict {
	r.tally.work = 0
	defer func() { n.Charge(nodeWork + r.tally.work/tree.OperationsPerWork) }()
	bound := math.Inf(1)
	if r.contract(n) {
		bound = r.raise(n)
	}
	if n.RaiseBound(bound) || bound >= target(n) {
		return tree.Closed
	}
	node := r.node
	r.price(n, node.cut)
	r.tree.penalties(r.cost, func(i int32, value, penalty float64) {
		if bound+penalty >= n.Cutoff() {
			n.Exclude(bound + penalty)
			r.fix(n, node.Arcs[i].On, 1-value)
		}
	})
	// The children inherit the order, which their cuts then change little.
	sorted := make([]graph.Arc, len(r.order))
	for at, i := range r.order {
		sorted[at] = node.Arcs[i]
	}
	node.Arcs = sorted
	return tree.Unsolved
}

// nodeWork is what a node costs besides its spanning trees and master problems.
const nodeWork = 100

// target is the cutoff, less what rounding may take from a bound.
func target(n tree.Node) float64 { return n.Cutoff() - tol.Settled*math.Abs(n.Cutoff()) }

// contract replaces the parent's graph by the node's. It reports false if the links taken close a cycle.
func (r *relaxation) contract(n tree.Node) bool {
	parent := r.node
	node := &contraction{base: slices.Clone(parent.base), cut: parent.cut}
	node.Arcs = r.arcs[:0]
	r.parts.Reset(len(parent.Nodes))
	for _, a := range parent.Arcs {
		switch lower, upper := r.bounds(n, a.On); {
		case upper < 0.5:
		case lower < 0.5:
			node.Arcs = append(node.Arcs, a)
		case !r.parts.Join(a.Tail, a.Head):
			return false
		default:
			r.addColumn(node.base, a.On, 1)
		}
	}
	r.numbers = r.numbers[:0]
	size := int32(0)
	for v, part := range r.parts {
		r.numbers = append(r.numbers, size)
		if part == int32(v) {
			size++
		}
	}
	open := node.Arcs
	node.Nodes, node.Arcs, r.order = parent.Nodes[:size], open[:0], r.order[:0]
	for _, a := range open {
		a.Tail, a.Head = r.numbers[r.parts.Find(a.Tail)], r.numbers[r.parts.Find(a.Head)]
		if a.Tail == a.Head {
			r.fix(n, a.On, 0)
			continue
		}
		r.order = append(r.order, int32(len(node.Arcs)))
		node.Arcs = append(node.Arcs, a)
	}
	r.node = node
	node.master = master{choices: r.choicesWithin(n, parent.master.choices), maxIdle: nodeIdle}
	node.master.cuts, node.master.missPrice = slices.Clone(parent.master.cuts), parent.master.missPrice
	return true
}

// choicesWithin returns those of the parent's choices that the node allows.
func (r *relaxation) choicesWithin(n tree.Node, choices []choice) []choice {
	isOutside := func(c choice) bool {
		open := 0
		for _, link := range c.links {
			lower, upper := r.bounds(n, link)
			if upper < 0.5 {
				return true
			}
			if lower < upper {
				open++
			}
		}
		for k, col := range r.others {
			if lower, upper := r.bounds(n, col); c.others[k] < lower || c.others[k] > upper {
				return true
			}
		}
		return open != len(r.node.Nodes)-1
	}
	return slices.DeleteFunc(append(make([]choice, 0, len(choices)+4), choices...), isOutside)
}

// raise seeks the node's strongest cut, for as long as that may decide much, and returns its bound.
func (r *relaxation) raise(n tree.Node) float64 {
	node := r.node
	bound, next := math.Inf(-1), node.cut
	rounds := nodeRounds
	if n.AtRoot() {
		rounds = pricingRounds
	}
	for range rounds {
		c := r.price(n, next)
		if len(c.links) < len(node.Nodes)-1 {
			return math.Inf(1)
		}
		if value := next.at(c.values); value > bound {
			bound, node.cut = value, next
		}
		r.offer(n, c)
		if bound >= target(n) {
			break
		}
		best, mixture := node.master.next(r.tally, c)
		if allowed := nodeShare * (target(n) - bound); mixture-bound <= allowed {
			if node.master.penalty <= penaltyShare*allowed || node.master.missPrice >= r.missPrice {
				break
			}
			node.master.missPrice *= 2
		}
		next = r.between(node.cut, best)
	}
	return bound
}

// price returns the cheapest choice under a cut. It sets the arcs' costs, and sorts their order.
func (r *relaxation) price(n tree.Node, by cut) choice {
	node := r.node
	for i, a := range node.Arcs {
		r.cost[i] = r.slopeOf(by, a.On)
	}
	graph.Sort(r.order, r.cost)
	r.tree.Graph = &node.Graph
	r.tree.span(r.order)
	c := choice{values: slices.Clone(node.base), links: make([]int32, len(r.tree.chosen))}
	for k, i := range r.tree.chosen {
		c.links[k] = node.Arcs[i].On
		r.addColumn(c.values, c.links[k], 1)
	}
	for _, col := range r.others {
		value, upper := r.bounds(n, col)
		if r.slopeOf(by, col) < 0 {
			value = upper
		}
		c.others = append(c.others, value)
		r.addColumn(c.values, col, value)
	}
	r.tally.work += int64(len(node.Arcs)+len(r.others)) * r.columnWork
	return c
}

// offer passes a choice on if it may be a better solution.
func (r *relaxation) offer(n tree.Node, c choice) {
	if r.tally.value(r.objective, c.values, nil, 0) >= target(n) || r.tally.misses(c.values, nil, 0) > 0 {
		return
	}
	x := make([]float64, len(r.columns))
	for j := range x {
		x[j], _ = r.bounds(n, int32(j))
	}
	for _, link := range c.links {
		x[link] = 1
	}
	for k, col := range r.others {
		x[col] = c.others[k]
	}
	n.Adopt(r.check(x))
}
