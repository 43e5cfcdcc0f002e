package graphsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
)

const (
	// neighbours is how many of a node's cheapest arcs the exchanges try.
	neighbours = 8
	// kickLength caps the stretches that a kick swaps, so that mending it is local.
	kickLength = 12
	// mostTabled is the most nodes whose arcs are looked up in a table of all pairs.
	mostTabled = 1000
)

// tour is the chooser of a tour. Its choice is greedy, and its bound only that
// every node is left by some arc.
type tour struct {
	*graph.Graph
	ctx     context.Context
	table   []int32 // by tail and head: the column; nil if there are too many nodes
	noArc   int32
	exits   graph.Incidence // the cheapest first
	order   []int32
	place   []int32 // by node
	queue   []int32 // the nodes at which an exchange may help
	queued  []bool
	longest int // caps the stretches that are turned around
	off     []int32
	on      []int32
}

func newTour(ctx context.Context, g *graph.Graph, noArc int32) *tour {
	n := len(g.Nodes)
	c := &tour{Graph: g, ctx: ctx, noArc: noArc, place: make([]int32, n), queued: make([]bool, n)}
	if n <= mostTabled {
		c.table = slices.Repeat([]int32{noArc}, n*n)
		for _, a := range g.Arcs {
			c.table[int(a.Tail)*n+int(a.Head)] = a.On
		}
	}
	return c
}

// step returns the column of the arc between two nodes.
func (c *tour) step(from, to int32) int32 {
	if c.table != nil {
		return c.table[int(from)*len(c.Nodes)+int(to)]
	}
	for _, i := range c.exits.At(from) {
		if c.Arcs[i].Head == to {
			return c.Arcs[i].On
		}
	}
	return c.noArc
}

// ahead returns the node so many steps after v, where steps is at least -1.
func (c *tour) ahead(v int32, steps int) int32 {
	return c.order[(int(c.place[v])+steps+len(c.order))%len(c.order)]
}

// distance counts the steps from one node to another.
func (c *tour) distance(from, to int32) int {
	return (int(c.place[to]-c.place[from]) + len(c.order)) % len(c.order)
}

func (c *tour) setOrder(order []int32) {
	c.order = append(c.order[:0], order...)
	for at, v := range order {
		c.place[v] = int32(at)
	}
}

func (c *tour) choose(t *tally, cost []float64) (bound float64) {
	byCost := graph.ByCost(cost)
	c.exits.Index(c.Graph, byCost, graph.Tails)
	c.setOrder(c.GreedyTour(byCost))
	for _, v := range c.order {
		if on := c.step(v, c.ahead(v, 1)); on == c.noArc {
			t.x[on]++
		} else {
			t.x[on] = 1
		}
		if exits := c.exits.At(v); len(exits) > 0 && cost[exits[0]] != forced {
			bound += cost[exits[0]]
		}
	}
	return bound
}

func (c *tour) penalties(cost []float64, visit func(i int32, value, penalty float64)) {
	for i, a := range c.Arcs {
		visit(int32(i), 1, cost[i]-cost[c.exits.At(a.Tail)[0]])
	}
}

// improve is iterated local search: it kicks the tour, mends it by exchanges, and
// keeps the result if it is no worse.
func (c *tour) improve(t *tally, _ []float64, kicks bool) {
	n := len(c.order)
	if n < 3 {
		return
	}
	c.wake(c.order...)
	c.longest = n
	c.descend(t)
	c.longest = 2 * kickLength
	random := rand.New(rand.NewPCG(uint64(n), math.Float64bits(t.cost)))
	best, order, values := t.merit, slices.Clone(c.order), slices.Clone(t.values)
	for kick := 0; kicks && kick < n*n/4 && !t.spent() && c.ctx.Err() == nil; kick++ {
		a, longest := c.order[random.IntN(n)], min(kickLength, (n-1)/2)
		first := 1 + random.IntN(longest)
		d, f := c.ahead(a, 1+first), c.ahead(a, 2+first+random.IntN(longest))
		c.listSwap(a, d, f)
		t.preview(c.off, c.on)
		t.commit(c.off, c.on)
		c.swapStretches(a, d, f)
		c.descend(t)
		if !best.beats(t.merit) {
			best, order, values = t.merit, append(order[:0], c.order...), append(values[:0], t.values...)
			continue
		}
		c.addTo(t, -1)
		c.setOrder(order)
		c.addTo(t, 1)
		copy(t.values, values)
		t.refresh()
	}
}

func (c *tour) addTo(t *tally, amount float64) {
	from := c.order[len(c.order)-1]
	for _, to := range c.order {
		t.x[c.step(from, to)] += amount
		from = to
	}
	t.work += 2 * int64(len(c.order))
}

func (c *tour) wake(nodes ...int32) {
	for _, v := range nodes {
		if !c.queued[v] {
			c.queued[v], c.queue = true, append(c.queue, v)
		}
	}
}

func (c *tour) descend(t *tally) {
	for at := 0; at < len(c.queue); at++ {
		c.queued[c.queue[at]] = false
		if !t.spent() {
			c.exchangeAt(t, c.queue[at])
		}
	}
	c.queue = c.queue[:0]
}

func (c *tour) near(v int32) []int32 {
	exits := c.exits.At(v)
	return exits[:min(len(exits), neighbours)]
}

// exchangeAt makes the first exchange that helps and that starts with a better arc from a.
func (c *tour) exchangeAt(t *tally, a int32) {
	b := c.ahead(a, 1)
	for _, i := range c.near(a) {
		d := c.Arcs[i].Head
		gain := t.slope(c.step(a, b)) - t.slope(c.Arcs[i].On)
		if !(gain > 0) {
			continue
		}
		before := c.ahead(d, -1)
		if c.tryReversal(t, b, d) || c.tryReversal(t, a, before) {
			return
		}
		gain += t.slope(c.step(before, d))
		for _, j := range c.near(before) {
			f, rest := c.Arcs[j].Head, gain-t.slope(c.Arcs[j].On)
			if !(rest > 0) || f == d || c.distance(d, f) > c.distance(d, a) {
				continue
			}
			if e := c.ahead(f, -1); rest+t.slope(c.step(e, f)) > t.slope(c.step(e, b)) {
				c.listSwap(a, d, f)
				if t.try(c.off, c.on) {
					c.swapStretches(a, d, f)
					return
				}
			}
		}
	}
}

// listSwap lists the arcs that change if the stretch from d up to f comes right after a (or-opt).
func (c *tour) listSwap(a, d, f int32) {
	b, before, e := c.ahead(a, 1), c.ahead(d, -1), c.ahead(f, -1)
	c.off = append(c.off[:0], c.step(a, b), c.step(before, d), c.step(e, f))
	c.on = append(c.on[:0], c.step(a, d), c.step(before, f), c.step(e, b))
}

func (c *tour) swapStretches(a, d, f int32) {
	b, before, e := c.ahead(a, 1), c.ahead(d, -1), c.ahead(f, -1)
	c.wake(a, b, before, d, e, f)
	c.reverse(b, before)
	c.reverse(d, e)
	c.reverse(before, d)
}

// tryReversal turns the stretch from first to last around if that helps (2-opt).
func (c *tour) tryReversal(t *tally, first, last int32) bool {
	before, after := c.ahead(first, -1), c.ahead(last, 1)
	c.off = append(c.off[:0], c.step(before, first), c.step(last, after))
	c.on = append(c.on[:0], c.step(before, last), c.step(first, after))
	gain := t.slope(c.off[0]) + t.slope(c.off[1]) - t.slope(c.on[0]) - t.slope(c.on[1])
	if !(gain > 0) || after == first || c.distance(first, last) > c.longest {
		return false
	}
	for v := first; v != last; {
		next := c.ahead(v, 1)
		off, on := c.step(v, next), c.step(next, v)
		c.off, c.on, v, gain = append(c.off, off), append(c.on, on), next, gain+t.slope(off)-t.slope(on)
	}
	if !(gain > 0) || !t.try(c.off, c.on) {
		return false
	}
	c.wake(before, first, last, after)
	c.reverse(first, last)
	return true
}

func (c *tour) reverse(first, last int32) {
	n := int32(len(c.order))
	i, j := c.place[first], c.place[last]
	for range (c.distance(first, last) + 1) / 2 {
		c.order[i], c.order[j] = c.order[j], c.order[i]
		c.place[c.order[i]], c.place[c.order[j]] = i, j
		i, j = (i+1)%n, (j+n-1)%n
	}
}
