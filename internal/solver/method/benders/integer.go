package benders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
)

// integerAnswer is what is known of an integer block under one setting of its
// links, in the units of the block's own objective.
type integerAnswer struct {
	bound, cost float64
	point       []float64 // nil while there is none
	depth       depth     // of the longest search so far
	final       bool
}

// nodeLimit caps the nodes of a block's search. A short one mostly finds the
// optimum, and leaves the proof for first stages that turn out to deserve it.
func (d depth) nodeLimit() int64 {
	if d >= exactly {
		return 0
	}
	return shortSearch << (3 * (d - byAll))
}

// shortSearch is the nodes of the first search.
const shortSearch = 30

// searchBlocks searches the integer blocks at the point in hand, whose LPs are
// solved, until the estimate is enough. It reports whether it reached the depth.
func (s *solver) searchBlocks(enough float64, deepest depth) bool {
	s.update(s.blocksWhere(func(b *block) bool { return b.integer }), (*block).recall)
	if s.ctx.Err() != nil {
		return false // some answers may be those of another point
	}
	below := func(d depth, leastWeight float64) []*block {
		return s.blocksWhere(func(b *block) bool { return b.isOpen() && b.answer.depth < d && b.weight >= leastWeight })
	}
	for s.offer(); s.ctx.Err() == nil; s.offer() {
		d := min(byAll, deepest)
		due := below(d, 0)
		for _, leastWeight := range [2]float64{math.SmallestNonzeroFloat64, 0} {
			if len(due) == 0 {
				d, due = deepest, below(deepest, leastWeight)
			}
		}
		if len(due) == 0 || deepest < byAll {
			return true
		} else if s.estimate >= min(enough, s.cutoff()) {
			break
		}
		s.searchInBatches(due, d)
	}
	return false
}

// searchInBatches searches blocks until the point in hand is known not to lead.
// The sizes of the batches do not depend on the threads.
func (s *solver) searchInBatches(due []*block, d depth) {
	defer s.book("searches of recourse blocks", len(due))()
	slices.SortStableFunc(due, func(a, b *block) int { return cmp.Compare(b.weight, a.weight) })
	for size := 2; len(due) > 0 && s.ctx.Err() == nil; size = min(size+size/2, 64) {
		batch := due[:min(size, len(due))]
		due = due[len(batch):]
		room := s.best.Cost - s.estimate + tol.Gap(s.best.Cost, tol.Roundoff)
		if len(s.constraints) > 0 {
			room = math.Inf(1) // a weight then overstates what a block adds to the cost
		}
		s.update(batch, func(b *block) { b.search(s.ctx, s.blockOptions(0), d, b.value+room/b.weight) })
		if s.estimate >= min(s.best.Cost, s.leader.Cost) {
			return
		}
	}
}

func (s *solver) blockOptions(gap float64) search.Options {
	request := lp.Request{Gap: gap, Threads: 1}
	return search.Options{Request: request, Engine: s.options.Engine, TreeMemory: s.options.TreeMemory / 8}
}

// perfectRecourse finishes the searches at the best solution that its cost did
// not depend on, so that scenarios without a weight get their best recourse too.
func (s *solver) perfectRecourse() {
	s.evaluate(s.best.X, math.Inf(1), byAll)
	if s.ctx.Err() != nil || math.IsInf(s.estimate, 1) {
		return
	}
	o := s.blockOptions(s.options.Gap)
	s.update(s.blocksWhere((*block).isOpen), func(b *block) { b.search(s.ctx, o, exactly, math.Inf(1)) })
	s.offer()
}

// isOpen reports whether the block is a MIP that is not yet solved at the point in hand.
func (b *block) isOpen() bool { return b.integer && !b.answer.final }

// maxAnswers caps those that a block keeps. A search that is forgotten may have to be repeated.
const maxAnswers = 1024

// key names the values of the links at the point in hand, which are whole.
func (b *block) key() string {
	key := make([]byte, len(b.places))
	for i := range key {
		if b.at[i] > b.Lower[i] {
			key[i] = 1
		}
	}
	return string(key)
}

// recall sets answer to what is known at the point in hand, where the LP is
// solved: an earlier search, whose cut may have been dropped, or the LP's own
// solution if that is whole.
func (b *block) recall() {
	b.answer = b.searched[b.key()]
	if b.answer != nil {
		b.cutAt(b.answer.bound)
		return
	}
	b.answer = &integerAnswer{bound: math.Inf(-1), cost: math.Inf(1)}
	x := b.engine.Point()
	for j, integer := range b.Integer {
		if integer && math.Abs(x[j]-math.Round(x[j])) > tol.Primal {
			return
		}
	}
	if point := b.Point(x, true); len(b.Model.Check(point, tol.Precision)) == 0 {
		*b.answer = integerAnswer{b.value / b.unit, b.Model.Objective.Cost(point), point, exactly, true}
	}
}

// search solves the block as a MIP at the point in hand, but may stop at a
// proof that its value is at least enough.
func (b *block) search(ctx context.Context, o search.Options, d depth, enough float64) {
	fixed, a := *b.Model, b.answer
	if b.searched == nil || len(b.searched) >= maxAnswers {
		b.searched = map[string]*integerAnswer{}
	}
	b.searched[b.key()] = a
	fixed.Columns = slices.Clone(fixed.Columns)
	for i := range b.places {
		if column := &fixed.Columns[i]; column.Lower < column.Upper {
			column.Lower, column.Upper = b.at[i], b.at[i]
		}
	}
	o.Start, o.NodeLimit = a.point, d.nodeLimit()
	enough /= b.unit
	if enough < a.cost {
		o.Known = &enough
	}
	found, err := search.Prepare(&fixed).Solve(ctx, o)
	switch {
	case err != nil || found.Status == lp.Failed || found.Status == lp.Unbounded:
		b.status = lp.Failed
		return
	case found.Status == lp.Stopped && o.NodeLimit == 0:
		b.status = lp.Stopped
	}
	b.work += b.workOf(200) + operationsPerWork*found.Work
	if found.Point != nil {
		a.point, a.cost = found.Point, fixed.Objective.Cost(found.Point)
	}
	a.bound, a.depth = max(a.bound, found.Bound), d
	a.final = found.Status == lp.Infeasible || found.Status == lp.Optimal && found.Point != nil
	b.cutAt(a.bound)
}

// cutAt adds the integer L-shaped cut for a bound at the point in hand. It is
// the greatest cut there, raised by what it lacks and lowered by that much again
// for each link that differs, so that at other binary points it claims nothing new.
func (b *block) cutAt(bound float64) {
	value, cuts, lift := b.unit*bound, &b.optimality, b.unit*bound-b.value
	switch {
	case math.IsInf(bound, 1):
		value, cuts, lift = 1, &b.feasibility, 1
		clear(b.cut)
	case lift > tol.LastDigits*math.Abs(value):
		copy(b.cut, cuts.active())
	default:
		return
	}
	for i := range b.places {
		if b.at[i] > b.Lower[i] {
			b.cut[i] += lift
		} else if b.at[i] < b.Upper[i] {
			b.cut[i] -= lift
		}
	}
	b.keep(cuts, value)
}
