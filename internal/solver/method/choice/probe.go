package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/tree"
)

const (
	// probedLevels is how many levels one pass probes. Those between gain by their neighbours.
	probedLevels = 16
	// worthProbing is the share of the room that a pass must close for another to follow.
	worthProbing = 0.15
	// searchedPasses is how many passes at the root begin with a search for solutions, on which probing feeds.
	searchedPasses = 2
)

// narrow probes the counts of a solved node and solves it again, for as long as that pays.
func (r *relaxation) narrow() tree.Verdict {
	for pass := 0; ; pass++ {
		if r.searches && r.node.AtRoot() && pass < searchedPasses && r.searchNearby(r.point()) {
			if verdict := r.relax(); verdict != tree.Solved {
				return verdict
			}
		}
		room := r.room()
		if r.levels.HasThresholds() || math.IsInf(room, 1) || r.node.AwaitsRestart() {
			return tree.Solved
		}
		if !r.node.AtRoot() && r.chooseSplit().Shortfall < farOff*room {
			return tree.Solved
		}
		verdict := r.probeCounts()
		if verdict == tree.Solved {
			verdict = r.relax()
		}
		if verdict != tree.Solved || r.room() > (1-worthProbing)*room {
			return verdict
		}
	}
}

// probeCounts narrows the ranges of some levels, from below and then from above.
// It leaves the counts in hand as they were.
func (r *relaxation) probeCounts() tree.Verdict {
	near := slices.Clone(r.counts)
	defer func() { r.counts = near }()
	levels := r.levels.Unsettled(&r.ranges, probedLevels, nil)
	for _, sign := range []float64{1, -1} {
		for _, level := range levels {
			if level >= r.ranges.Len() {
				continue
			}
			r.counts = append(r.counts[:0], near...)
			if verdict := r.probe(level, sign); verdict != tree.Solved {
				return verdict
			}
		}
		slices.Reverse(levels)
	}
	return tree.Solved
}

// probe narrows one range from one end. It is Solved if the node stays open.
func (r *relaxation) probe(level int, sign float64) tree.Verdict {
	r.underestimate()
	bound, cutoff := r.node.Bound(), r.strictCutoff()
	probe, worthwhile := r.levels.NewProbe(&r.estimate, &r.ranges, level, sign, r.counts[level], bound, cutoff)
	if !worthwhile {
		return tree.Solved
	}
	verdict, bound := r.minimize(probe.Enough, probing)
	switch {
	case verdict == tree.Stopped:
		return verdict
	case verdict == tree.Failed:
		return tree.Solved
	case math.IsInf(bound, 1) || !r.levels.LimitByProbe(&r.ranges, probe, bound):
		return r.exhausted()
	case verdict == tree.Solved:
		r.offerIfWhole()
	}
	if !r.propagate() {
		return r.exhausted()
	}
	if r.room() <= 0 {
		return tree.Closed
	}
	return tree.Solved
}
