package benders

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/system/kernel"
)

// block is one recourse problem. Its first columns are its links, which a solve
// fixes by their bounds. A block's history depends only on the points at which
// it was solved, so it does not matter which thread solves it.
type block struct {
	*scaled.Problem
	*members
	engine lp.Engine
	// paths, if the block has any, tightens its LP where the links are fractional.
	paths tree.Separator
	// places holds the links' columns in the master.
	places []int32
	// unit is what one unit of the block's own objective adds to its value.
	unit float64

	// Every optimality cut is at most the block's value, and every feasibility
	// cut at most 0 where the block has a solution.
	optimality, feasibility minorants
	// at is the links' values at the point in hand, and then 1.
	at, cut []float64
	// value is the best lower bound at that point, and shortfall the worst violation of a feasibility cut.
	value, shortfall float64
	// status is that of the last LP, and solved says that it was at the point in hand.
	status lp.Status
	solved bool
	pivots int64   // of that LP
	work   int64   // that the solver has yet to count
	weight float64 // the slope of the whole cost in value

	// An integer block has an answer at the point in hand, once recall has set it.
	answer   *integerAnswer
	searched map[string]*integerAnswer // by key
}

func newBlock(p *scaled.Problem, own *members, places []int32, unit float64) *block {
	width := len(places) + 1
	b := &block{Problem: p, members: own, places: places, unit: unit, at: kernel.Vector(width), cut: kernel.Vector(width)}
	b.at[len(places)] = 1
	return b
}

// moveTo makes x the point in hand, and rates it by the cuts so far.
func (b *block) moveTo(x []float64) {
	for i, col := range b.places {
		if b.at[i] != x[col] {
			b.at[i], b.solved = x[col], false
		}
	}
	b.rate()
}

func (b *block) rate() {
	b.value, b.shortfall = b.optimality.measure(b.at), b.feasibility.measure(b.at)
}

// ruledOut reports whether the block is known to have no solution at the point in hand.
func (b *block) ruledOut() bool {
	return b.shortfall > tol.Cut || b.solved && b.status == lp.Infeasible
}

// solveFrom solves the LP from the start of another block, if there is one and it fits.
// That block's path cuts do not hold for this one.
func (b *block) solveFrom(start *lp.Start, other *block) {
	if start != nil && len(start.Cuts) == 0 && len(b.Rows) == len(other.Rows) && len(b.Cost) == len(other.Cost) {
		b.engine.Reset(start)
	}
	b.solve()
}

// solve solves the LP at the point in hand, and keeps the cut that it proves.
func (b *block) solve() {
	for i := range b.places {
		if b.Lower[i] < b.Upper[i] {
			b.engine.SetBounds(i, b.at[i], b.at[i])
		}
	}
	before := b.engine.Iterations()
	b.status = b.engine.Solve(math.Inf(1), 0)
	for round := 0; round < maxPathRounds && b.status == lp.Optimal && b.cutPaths(); round++ {
		b.status = b.engine.Solve(math.Inf(1), 0)
	}
	b.pivots = b.engine.Iterations() - before
	b.work += b.workOf(b.pivots)
	b.solved = true
	switch b.status {
	case lp.Optimal:
		bound, _ := b.engine.Bound()
		b.setSlopes(b.engine.Duals(), b.unit*b.Unit)
		b.raise(b.unit * b.TrueCost(bound))
	case lp.Infeasible:
		b.exclude(b.engine.DualRay())
	}
}

// workOf returns about how many operations a solve of so many pivots takes.
func (b *block) workOf(pivots int64) int64 {
	return 1000 + (pivots+4)*int64(50+len(b.Cost)+8*len(b.Rows))
}

// setSlopes sets the slopes of cut to those of a proof that is made of the given rows.
func (b *block) setSlopes(proof []lp.Multiplier, factor float64) {
	links := int32(len(b.places))
	var few [32]float64
	sizes := append(few[:0], make([]float64, links)...)
	clear(b.cut)
	for _, m := range proof {
		for at, col := range m.Row.Cols {
			if col >= links && b.paths == nil {
				break // only a path cut may have links further on
			} else if col >= links {
				continue
			}
			term := factor * m.Value * m.Row.Coefs[at]
			b.cut[col] -= term
			sizes[col] += math.Abs(term)
		}
	}
	for i, size := range sizes {
		if math.Abs(b.cut[i]) <= tol.Roundoff*size {
			b.cut[i] = 0
		}
	}
}

// raise keeps the optimality cut with the slopes of cut and the given value at the
// point in hand, if it raises the bound there.
func (b *block) raise(value float64) {
	if value > b.value+tol.LastDigits*math.Abs(value) {
		b.keep(&b.optimality, value)
	}
}

func (b *block) keep(cuts *minorants, value float64) {
	b.cut[len(b.places)] = 0
	b.cut[len(b.places)] = value - kernel.Dot(b.cut, b.at)
	cuts.add(b.cut, b.maxCuts())
	b.rate()
}

func (b *block) maxCuts() int { return min(512, 32+4*len(b.places)) }

// exclude keeps the feasibility cut of a proof of infeasibility: the links must
// make up for what the block's own columns cannot give to its sum of rows.
func (b *block) exclude(ray []lp.Multiplier) {
	sum, sizes, shortfall := make([]float64, len(b.Cost)), make([]float64, len(b.Cost)), 0.0
	for _, m := range ray {
		shortfall += m.Value*m.Side() - math.Abs(m.Value)*m.Row.Rounding
		for at, col := range m.Row.Cols {
			sum[col] += m.Value * m.Row.Coefs[at]
			sizes[col] += math.Abs(m.Value * m.Row.Coefs[at])
		}
	}
	for j, entry := range sum {
		limit := b.Upper[j]
		if j < len(b.places) {
			limit = b.at[j]
		} else if entry < 0 {
			limit = b.Lower[j]
		}
		if entry != 0 && (math.Abs(limit) <= tol.HugeBound || j < len(b.places) || math.Abs(entry) > tol.Cancelled*sizes[j]) {
			shortfall -= entry * limit
		}
	}
	if shortfall > 0 {
		b.setSlopes(ray, tol.FeasibilityCutScale)
		b.keep(&b.feasibility, tol.FeasibilityCutScale*shortfall)
	}
}

// feasibilityCut returns the one that is most violated at the point in hand, as a row of the master.
func (b *block) feasibilityCut() lp.Row {
	cut := b.feasibility.active()
	row := lp.Row{Cols: b.places, Coefs: make([]float64, len(b.places)), Lower: cut[len(b.places)], Upper: math.Inf(1)}
	for i := range row.Coefs {
		row.Coefs[i] = -cut[i]
		row.Rounding += tol.Roundoff * math.Abs(cut[i]*b.at[i])
	}
	return row
}

// recourse returns the block's best solution at the point in hand, links first, or nil.
func (b *block) recourse(tidy bool) []float64 {
	if b.integer {
		return b.answer.point
	}
	return b.Point(b.engine.Point(), tidy)
}
