package relax

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// stabilizer remembers the best feasible point that a node's cuts have met.
// Cutting between it and the LP point, not at the LP point, damps the zigzag of
// plain cutting planes (the in-out method of Ben-Ameur and Neto).
type stabilizer struct {
	center, between []float64
	cost            float64 // at center, or +Inf
	lastRound       int
}

// pull is how far from the LP point toward the center a cut is sought.
const pull = 0.9

func (s *stabilizer) reset() { s.cost, s.lastRound = math.Inf(1), 30 }

func (s *stabilizer) holdsPoint() bool { return !math.IsInf(s.cost, 1) }

// consider measures x, and keeps it if it is the best so far.
func (r *LP) consider(n tree.Node, x []float64) {
	s := &r.stabilizer
	underrated, broken := r.measure(n, x, true)
	cost := r.problem.TrueCost(lp.Dot(r.problem.Cost, x) + underrated)
	if broken <= tol.Cut && cost < s.cost {
		s.cost = cost
		s.center = append(s.center[:0], x...)
		r.Lazy.Lift(s.center)
	}
}

// cutExactly cuts at a point with no fractional column, until the LP rates it truly.
func (r *LP) cutExactly(n tree.Node, round int) {
	s, hasIntegers := &r.stabilizer, len(n.Integers()) > 0
	if !hasIntegers && s.holdsPoint() {
		// A few more cuts than the gap asks for often reach the exact vertex.
		if s.cost-n.Bound() > tol.Gap(s.cost, n.Gap())/2 {
			s.lastRound = round + round/8 + 30
		}
		if round >= s.lastRound || s.cost-n.Bound() <= tol.AbsoluteGap/2 {
			n.SetPoint(s.center)
			return
		}
		if r.cutNearCenter(n) {
			return
		}
	}
	r.consider(n, n.Point())
	before := r.added
	r.Lazy.Cut(nil, r.addCut)
	// With continuous columns, the later rounds only refine the same solution.
	if hasIntegers && s.cost < n.Cutoff() && r.added > before && (!r.continuous || round == 0) {
		n.Offer(n.Point())
	}
}

// cutNearCenter reports whether a cut at a point on the way to the center also
// cuts off the LP point.
func (r *LP) cutNearCenter(n tree.Node) bool {
	s := &r.stabilizer
	s.between = append(s.between[:0], n.Point()...)
	for j := range s.between {
		s.between[j] += pull * (s.center[j] - s.between[j])
	}
	r.consider(n, s.between)
	before := r.added
	r.Lazy.Cut(n.Point(), r.addCut)
	return r.added > before
}

func (r *LP) takeShortcut(n tree.Node) []float64 {
	lower, upper := slices.Clone(r.problem.Lower), slices.Clone(r.problem.Upper)
	for _, col := range n.Integers() {
		lower[col], upper[col] = n.Bounds(col)
	}
	return r.Shortcut.Solve(n.Context(), lower, upper, r.addCut)
}

// settlesAt makes a shortcut's optimum the node's point, if the bound bears it out.
func (r *LP) settlesAt(n tree.Node, optimum []float64) bool {
	s := &r.stabilizer
	r.measure(n, optimum, true)
	r.Lazy.Lift(optimum)
	r.consider(n, optimum)
	if !s.holdsPoint() || s.cost-n.Bound() > tol.Gap(s.cost, n.Gap())/2 {
		return false
	}
	n.SetPoint(s.center)
	return true
}
