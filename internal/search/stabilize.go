package search

import (
	"math"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
)

// stabilizer remembers the best feasible point that a node's cuts have met.
// Cutting between it and the LP point, not at the LP point, damps the zigzag of
// plain cutting planes (the in-out method of Ben-Ameur and Neto).
type stabilizer struct {
	center, probe []float64
	cost          float64 // at center, or +Inf
	lastRound     int
}

// pull is how far from the LP point toward the center a cut is sought.
const pull = 0.9

func (s *stabilizer) reset() { s.cost, s.lastRound = math.Inf(1), 30 }

func (s *stabilizer) holdsPoint() bool { return !math.IsInf(s.cost, 1) }

// consider keeps x, whose terms have just been measured, if it is the best so far.
func (w *worker) consider(x []float64, underrated, broken float64) {
	if s, cost := &w.stabilizer, w.cost(lp.Dot(w.Cost, x))+underrated; broken <= cutTolerance && cost < s.cost {
		s.cost, s.center = cost, append(s.center[:0], x...)
		for i, t := range w.terms {
			s.center[t.column] += w.excess[i]
		}
	}
}

// cutExactly cuts at a point with no fractional column, until the LP rates it truly.
func (w *worker) cutExactly(round int) bool {
	s := &w.stabilizer
	if len(w.integers) == 0 && s.holdsPoint() {
		// A few more cuts than the gap asks for often reach the exact vertex.
		if s.cost-w.bound > tol.Gap(s.cost, w.tree.options.Gap)/2 {
			s.lastRound = round + round/8 + 30
		}
		if round >= s.lastRound || s.cost-w.bound <= tol.AbsoluteGap/2 {
			copy(w.x, s.center)
			return false
		}
		if w.cutNearCenter() {
			return true
		}
	}
	underrated, broken := w.measure(w.x, true)
	w.consider(w.x, underrated, broken)
	if len(w.integers) > 0 && s.cost < w.cutoff && !w.continuous {
		w.offer(w.x)
	}
	return w.addCuts()
}

// cutNearCenter reports whether a cut at a point on the way to the center also
// cuts off the LP point.
func (w *worker) cutNearCenter() (added bool) {
	s := &w.stabilizer
	s.probe = append(s.probe[:0], w.x...)
	for j := range s.probe {
		s.probe[j] += pull * (s.center[j] - s.probe[j])
	}
	underrated, broken := w.measure(s.probe, true)
	w.consider(s.probe, underrated, broken)
	for _, separator := range w.separators {
		if cut := separator.lastCut(); cut.Lower-lp.Dot(cut.Coefs, w.x) > 100*cutTolerance {
			w.engine.AddCut(cut)
			added = true
		}
	}
	return added
}
