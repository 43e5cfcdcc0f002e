package counts

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// Estimate stands in for the OWA as a plain sum: a constant, and for each
// outcome its mass times the price of its level.
type Estimate struct {
	Constant float64
	Prices   []float64
	// Size is that of the terms of Constant, to which its rounding is proportional.
	Size float64
	// Value is the estimate at the counts for which it was made.
	Value float64

	// errors holds by how much each level's part of Value falls short of the truth.
	errors []float64
	hull   []piece
}

func (e *Estimate) reset(levels int) {
	e.Prices = slices.Grow(e.Prices[:0], levels)[:levels]
	e.errors = slices.Grow(e.errors[:0], levels)[:levels]
	clear(e.Prices)
	clear(e.errors)
	e.Constant, e.Size, e.Value = 0, 0, 0
}

// Clamp moves counts into their ranges, and drops those of levels that are left off.
func (r *Ranges) Clamp(counts []float64) []float64 {
	for l := range r.Lower {
		counts[l] = max(r.Lower[l], min(r.Upper[l], counts[l]))
	}
	return counts[:r.Len()]
}

// Underestimate makes e the greatest estimate at the given counts that is below
// the OWA throughout the ranges.
//
// Each level takes the line of W's envelope over its range, or else the line of
// a higher level, whose count is no greater. The latter is what makes a tail need
// only a range for its threshold.
func (s *Levels) Underestimate(e *Estimate, r *Ranges, counts []float64) {
	e.reset(r.Len())
	e.Constant = s.Losses[0] * s.At(s.Total)
	e.Value, e.Size = e.Constant, math.Abs(e.Constant)
	var best line
	var source int // the level whose count best is a function of
	var value, truth float64
	for l := r.Len() - 1; l > 0; l-- {
		lower, upper, count := r.Lower[l], r.Upper[l], counts[l]
		newRange := l+1 == r.Len() || lower != r.Lower[l+1] || upper != r.Upper[l+1]
		if newRange {
			e.hull = s.envelope(lower, upper, e.hull)
		}
		if newRange || count != counts[l+1] {
			own := tangent(e.hull, lower, count)
			if own.at(count) >= value-tol.Roundoff*value {
				best, source = own, l
			} else if source == 0 {
				source = l
			}
			value = max(value, own.at(count))
			truth = s.At(count)
		} else if source == l+1 {
			source = l
		}
		rise := s.rise(l)
		e.Constant += rise * best.intercept
		e.Size += rise * math.Abs(best.intercept)
		e.Prices[source] += rise * best.slope
		e.Value += rise * value
		e.errors[l] = rise * (truth - value)
	}
	for l := 1; l < len(e.Prices); l++ {
		e.Prices[l] += e.Prices[l-1]
	}
}

// tangent returns the line at a count of an envelope that begins at lower.
func tangent(hull []piece, lower, count float64) line {
	if count < lower {
		return line{hull[0].at(lower), 0}
	}
	at := 0
	for at+1 < len(hull) && hull[at].to <= count {
		at++
	}
	return hull[at].line
}

// Linearize makes e follow the OWA near the given counts. It is no bound, and only guides heuristics.
func (s *Levels) Linearize(e *Estimate, counts []float64) {
	// A little of the mean gives a direction where W is flat.
	const tieBreak = 1e-3
	e.reset(len(counts))
	reach, mean := s.MeanMass(), s.At(s.Total)/s.Total
	slope := 0.0
	for l := 1; l < len(counts); l++ {
		if l == 1 || counts[l] != counts[l-1] {
			from, to := max(0, counts[l]-reach), min(s.Total, counts[l]+reach)
			slope = (s.At(to)-s.At(from))/(to-from) + tieBreak*mean
		}
		e.Prices[l] = e.Prices[l-1] + s.rise(l)*slope
	}
}
