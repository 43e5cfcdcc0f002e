package counts

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// Unsettled returns up to the given number of levels at which W bends within the
// range, in the memory of levels. They lie closer together where the ranges are wide.
func (s *Levels) Unsettled(r *Ranges, most int, levels []int) []int {
	weight := func(l int) float64 { return s.rise(l) * (r.Upper[l] - r.Lower[l]) }
	levels = levels[:0]
	bends, total := false, 0.0
	for l := 1; l < r.Len(); l++ {
		if l == 1 || r.Lower[l] != r.Lower[l-1] || r.Upper[l] != r.Upper[l-1] {
			k := s.knotAfter(r.Lower[l])
			bends = k+1 < len(s.knots) && s.knots[k] < r.Upper[l]
		}
		if bends {
			levels = append(levels, l)
			total += weight(l)
		}
	}
	spread, stride := levels[:0], total/float64(most)
	due := stride / 2
	for _, l := range levels {
		due -= weight(l)
		if due < 0 {
			spread = append(spread, l)
			due = stride + math.Mod(due, stride)
		}
	}
	return spread
}

// Probe is a Lagrangian penalty on one count. If the estimate with the penalty has
// the bound B, a solution below the cutoff has price·count > B - cutoff.
type Probe struct {
	// Enough is the bound from which the probe leaves no count.
	Enough float64

	level         int
	price, cutoff float64
}

// NewProbe adds a penalty to e, which is to narrow a range from below for the sign 1,
// and from above for -1. It reports false if the count is too near that end already.
func (s *Levels) NewProbe(e *Estimate, r *Ranges, level int, sign, count, bound, cutoff float64) (Probe, bool) {
	distance, farEnd := count-r.Lower[level], r.Upper[level]
	if sign < 0 {
		distance, farEnd = r.Upper[level]-count, r.Lower[level]
	}
	if distance < s.MeanMass()/2 {
		return Probe{}, false
	}
	// If the cost grows with the square of the distance, this is the best price for halving it.
	price := sign * 4 * (cutoff - bound) / distance
	for l := level; l < len(e.Prices); l++ {
		e.Prices[l] += price
	}
	return Probe{cutoff + price*farEnd + math.Abs(price)*s.MeanMass(), level, price, cutoff}, true
}

// LimitByProbe narrows a range by the bound that a probe has given, and reports whether any count is left.
func (s *Levels) LimitByProbe(r *Ranges, p Probe, bound float64) bool {
	rounding := tol.Roundoff * (math.Abs(bound) + math.Abs(p.cutoff))
	limit := (bound - p.cutoff - rounding) / p.price
	if p.price > 0 {
		return r.AtLeast(p.level, s.RoundUp(limit))
	}
	return r.AtMost(p.level, s.RoundDown(limit))
}
