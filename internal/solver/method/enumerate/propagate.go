package enumerate

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/bucketsort"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/system/kernel"
)

// outcomeBounds is the propagator that bounds each goal by the least values of its outcomes.
type outcomeBounds struct {
	*layout
	images  []presolve.Image
	rankers []ranker // by term, in the order of the goals

	// stack[:depth] holds ever smaller boxes, so that a node is updated from its nearest ancestor.
	stack []*box
	depth int
	// The changes from one box to the next, as rows of the minorants' rates and amounts.
	moved []int32
	moves []float64
	work  int64 // of one update
}

// box is bounds on the model's columns, and the least value of every minorant within them.
type box struct {
	lower, upper []float64
	least        [][2][]float64 // by term
}

func newOutcomeBounds(l *layout, images []presolve.Image) *outcomeBounds {
	b := &outcomeBounds{layout: l, images: images, depth: 1, work: int64(len(l.open)) / 4}
	for _, g := range l.goals {
		for _, t := range g.terms {
			k := t.criterion.Len()
			b.rankers = append(b.rankers, ranker{t, bucketsort.New(k), kernel.Vector(k), make([]float64, k)})
			b.work += int64(16 + k/2)
		}
	}
	b.stack = []*box{b.newBox()}
	return b
}

func (b *outcomeBounds) newBox() *box {
	whole := &box{lower: slices.Clone(b.problem.Lower), upper: slices.Clone(b.problem.Upper)}
	for _, r := range b.rankers {
		whole.least = append(whole.least, [2][]float64{slices.Clone(r.minorants[0].least), slices.Clone(r.minorants[1].least)})
	}
	return whole
}

func (b *outcomeBounds) Reset() { b.depth = 1 }

func (b *outcomeBounds) Propagate(n tree.Node) bool {
	d := n.Domain()
	if !b.enter(d.Lower, d.Upper) && n.HasPoint() {
		return true
	}
	n.Charge(b.work)
	return !n.RaiseBound(b.bound(n.Cutoff()))
}

// enter makes the box of the given bounds on the problem's columns the last on the
// stack. It reports whether that is a new one.
func (b *outcomeBounds) enter(lower, upper []float64) bool {
	if b.depth == len(b.stack) {
		b.stack = append(b.stack, b.newBox())
	}
	at, next := b.depth, b.stack[b.depth]
	for _, j := range b.open {
		from, to := math.Round(b.images[j].At(lower)), math.Round(b.images[j].At(upper))
		next.lower[j], next.upper[j] = min(from, to), max(from, to)
	}
	for !b.findMoves(b.stack[b.depth-1], next) && b.depth > 1 {
		b.depth--
	}
	if len(b.moved) == 0 {
		return b.depth < at
	}
	parent := b.stack[b.depth-1]
	for i, r := range b.rankers {
		for which, f := range r.minorants {
			copy(next.least[i][which], parent.least[i][which])
			f.rates.Combine(next.least[i][which], b.moved, b.moves)
		}
	}
	b.stack[at], b.stack[b.depth] = b.stack[b.depth], next
	b.depth++
	return true
}

// findMoves lists how far the bounds close in from one box to another, and reports whether it holds that one.
func (b *outcomeBounds) findMoves(outer, inner *box) bool {
	b.moved, b.moves = b.moved[:0], b.moves[:0]
	for _, j := range b.open {
		for side, move := range [2]float64{inner.lower[j] - outer.lower[j], outer.upper[j] - inner.upper[j]} {
			if move < 0 {
				return false
			}
			if move > 0 {
				b.moved = append(b.moved, 2*j+int32(side))
				b.moves = append(b.moves, move)
			}
		}
	}
	return true
}

// leastCost bounds the cost within the columns' own bounds.
func (b *outcomeBounds) leastCost() (cost float64) {
	for i := range b.goals[0].terms {
		cost += b.rankers[i].value(b.stack[0].least[i])
	}
	return cost
}

// bound returns that on the cost within the last box, or +Inf if a row with terms cannot hold there.
func (b *outcomeBounds) bound(cutoff float64) (cost float64) {
	least, term := b.stack[b.depth-1].least, 0
	for i, g := range b.goals {
		value := 0.0
		for range g.terms {
			value += b.rankers[term].value(least[term])
			term++
		}
		if value > g.limit {
			return math.Inf(1)
		}
		if i == 0 {
			cost = value
		}
		if cost >= cutoff {
			break
		}
	}
	return cost
}

// ranker is a term with one worker's scratch space.
type ranker struct {
	*term
	sorter          bucketsort.Sorter
	losses, weights []float64
}

// value returns the criterion of the greater of each outcome's two least values.
func (r *ranker) value(least [2][]float64) (value float64) {
	last := r.criterion.Len() - 1
	for i := range r.losses {
		own, priced := least[0][min(i, last)], least[1][min(i, last)]
		if priced > own {
			own = priced
		}
		r.losses[i] = own
	}
	if r.fewLevels {
		r.sorter.SelectLevels(r.losses, r.edges)
	} else {
		r.sorter.Sort(r.losses, true)
	}
	weights := r.criterion.ByPlace()
	if weights == nil {
		weights = r.weights
		r.criterion.Spread(r.sorter.Order, weights)
	}
	for place, i := range r.sorter.Order {
		value += weights[place] * r.losses[i]
	}
	return value
}
