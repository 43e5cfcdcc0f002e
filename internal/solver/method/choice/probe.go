package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

const (
	// probedLevels is how many levels one pass probes. Those between gain by their neighbours.
	probedLevels = 16
	// worthProbing is the share of the gap that a pass must close for another to follow.
	worthProbing = 0.15
)

// narrow probes the counts and solves the node again, for as long as that pays.
func (w *worker) narrow() (result verdict, solved bool) {
	for !w.hasThresholds() && !math.IsInf(w.cutoff, 1) {
		room := w.cutoff - w.bound
		if _, shortfall := w.chooseCount(); shortfall < farOff*room {
			break
		}
		if result = w.probeCounts(1, -1); result != split {
			return result, false
		}
		if result, solved = w.relax(); !solved || w.cutoff-w.bound > (1-worthProbing)*room {
			return result, solved
		}
	}
	return split, true
}

// probeCounts narrows the ranges of some levels: from below for the sign 1, and
// from above for -1. It leaves the point in hand as it was.
func (w *worker) probeCounts(signs ...float64) verdict {
	if !w.propagate() {
		return closed
	}
	near := slices.Clone(w.x)
	defer copy(w.x, near)
	levels := slices.Clone(w.unsettledLevels(probedLevels))
	for _, sign := range signs {
		for _, level := range levels {
			if level < len(w.ranges.lower) {
				if result := w.probe(level, sign, near); result != split {
					return result
				}
			}
		}
		slices.Reverse(levels)
	}
	return split
}

// probe puts a price on a count. If the LP then has the bound B, a better
// solution has price·count > B - cutoff.
func (w *worker) probe(level int, sign float64, near []float64) verdict {
	copy(w.x, near)
	w.estimateNear()
	r, start := &w.ranges, w.counts[level]
	distance, edge := start-r.lower[level], r.upper[level]
	if sign < 0 {
		distance, edge = r.upper[level]-start, r.lower[level]
	}
	mass := w.total / float64(len(w.menus))
	if distance < mass/2 {
		return split
	}
	// If the cost grows with the square of the distance, this is the best price for halving it.
	price := sign * 4 * (w.strictCutoff - w.bound) / distance
	for l := level; l < len(w.estimate.prices); l++ {
		w.estimate.prices[l] += price
	}
	status, bound := w.minimize(&w.estimate, w.strictCutoff+price*edge+math.Abs(price)*mass, withinRange)
	switch status {
	case lp.Stopped:
		return stopped
	case lp.Infeasible:
		return closed
	case lp.Failed:
		return split
	}
	limit := (bound - w.strictCutoff - tol.Roundoff*(math.Abs(bound)+math.Abs(w.strictCutoff))) / price
	if sign > 0 && !r.atLeast(level, w.roundUp(limit)) || sign < 0 && !r.atMost(level, w.roundDown(limit)) {
		return closed
	}
	if status == lp.Optimal && w.isWhole() {
		w.offer(w.x, true)
	}
	if !w.propagate() {
		return closed
	} else if w.bound >= w.cutoff {
		return w.close()
	}
	return split
}
