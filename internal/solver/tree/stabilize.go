package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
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
func (w *worker) consider(x []float64) {
	underrated, broken := w.techniques.Lazy.Measure(x, true)
	if s, cost := &w.stabilizer, w.TrueCost(lp.Dot(w.Cost, x)+underrated); broken <= tol.Cut && cost < s.cost {
		s.cost, s.center = cost, append(s.center[:0], x...)
		w.techniques.Lazy.Lift(s.center)
	}
}

// cutExactly cuts at a point with no fractional column, until the LP rates it truly.
func (w *worker) cutExactly(round int) {
	s := &w.stabilizer
	if len(w.integers) == 0 && s.holdsPoint() {
		// A few more cuts than the gap asks for often reach the exact vertex.
		if s.cost-w.bound > tol.Gap(s.cost, w.tree.options.Gap)/2 {
			s.lastRound = round + round/8 + 30
		}
		if round >= s.lastRound || s.cost-w.bound <= tol.AbsoluteGap/2 {
			copy(w.x, s.center)
			return
		}
		if w.cutNearCenter() {
			return
		}
	}
	w.consider(w.x)
	before := w.added
	w.techniques.Lazy.Cut(nil, w.addCut)
	if len(w.integers) > 0 && s.cost < w.cutoff && w.added > before && (w.tree.options.SolveFixed == nil || round == 0) {
		w.offer(w.x)
	}
}

// cutNearCenter reports whether a cut at a point on the way to the center also
// cuts off the LP point.
func (w *worker) cutNearCenter() bool {
	s := &w.stabilizer
	s.between = append(s.between[:0], w.x...)
	for j := range s.between {
		s.between[j] += pull * (s.center[j] - s.between[j])
	}
	w.consider(s.between)
	before := w.added
	w.techniques.Lazy.Cut(w.x, w.addCut)
	return w.added > before
}

func (w *worker) takeShortcut() []float64 {
	lower, upper := slices.Clone(w.Lower), slices.Clone(w.Upper)
	for _, col := range w.integers {
		lower[col], upper[col] = w.domain.Lower[col], w.domain.Upper[col]
	}
	return w.techniques.Shortcut.Solve(w.tree.ctx, lower, upper, w.addCut)
}

// settlesAt makes a shortcut's optimum the node's point, if the bound bears it out.
func (w *worker) settlesAt(optimum []float64) bool {
	s := &w.stabilizer
	w.techniques.Lazy.Measure(optimum, true)
	w.techniques.Lazy.Lift(optimum)
	if w.consider(optimum); s.cost-w.bound > tol.Gap(s.cost, w.tree.options.Gap)/2 || !s.holdsPoint() {
		return false
	}
	copy(w.x, s.center)
	w.findFractional()
	return true
}
