package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// estimate stands in for the OWA as a plain sum: a constant, and for each
// outcome its mass times the price of its level.
type estimate struct {
	constant float64
	prices   []float64
	// value is the estimate at the counts for which it was made, and errors is by
	// how much each level's part of it falls short of the truth there.
	value  float64
	errors []float64
	size   float64 // of the terms of constant, to which its rounding is proportional
	hull   []piece
}

func (e *estimate) resize(levels int) {
	e.prices, e.errors = slices.Grow(e.prices[:0], levels)[:levels], slices.Grow(e.errors[:0], levels)[:levels]
	clear(e.prices)
	clear(e.errors)
}

// underestimate makes e the greatest estimate at the given counts that is below
// the OWA throughout the ranges.
//
// Each level takes the line of W's envelope over its range, or else the line of
// a higher level, whose count is no greater. The latter is what makes a tail need
// only a range for its threshold. If clamp is set, counts are moved into their ranges.
func (p *problem) underestimate(e *estimate, r *ranges, counts []float64, clamp bool) {
	e.resize(len(r.lower))
	e.constant = p.losses[0] * p.at(p.total)
	e.value, e.size = e.constant, math.Abs(e.constant)
	var (
		best               line
		source             int
		value, last, truth = 0.0, -1.0, 0.0
	)
	for l := len(r.lower) - 1; l > 0; l-- {
		lower, upper, count := r.lower[l], r.upper[l], counts[l]
		if clamp {
			count = max(lower, min(upper, count))
		}
		fresh := l+1 == len(r.lower) || lower != r.lower[l+1] || upper != r.upper[l+1]
		if fresh {
			e.hull = p.envelope(lower, upper, e.hull)
		}
		if fresh || count != last {
			at := 0
			for at+1 < len(e.hull) && e.hull[at].to <= count {
				at++
			}
			own := e.hull[at].line
			if count < lower {
				own = line{own.at(lower), 0}
			}
			last, truth = count, p.at(count)
			if own.at(count) >= value-tol.Roundoff*value {
				best, source = own, l
			} else if source == 0 {
				source = l
			}
			value = max(value, own.at(count))
		} else if source == l+1 {
			source = l
		}
		rise := p.rise(l)
		e.constant, e.size = e.constant+rise*best.intercept, e.size+rise*math.Abs(best.intercept)
		e.prices[source] += rise * best.slope
		e.value, e.errors[l] = e.value+rise*value, rise*(truth-value)
	}
	for l := 1; l < len(e.prices); l++ {
		e.prices[l] += e.prices[l-1]
	}
}

// linearize makes e follow the OWA near the given counts. It is no bound, and only guides heuristics.
func (p *problem) linearize(e *estimate, counts []float64) {
	// A little of the mean gives a direction where W is flat.
	const tieBreak = 1e-3
	e.resize(len(counts))
	e.constant, e.size = 0, 0
	reach, mean := p.total/float64(len(p.masses)), p.at(p.total)/p.total
	last, slope := -1.0, 0.0
	for l := 1; l < len(counts); l++ {
		if counts[l] != last {
			from, to := max(0, counts[l]-reach), min(p.total, counts[l]+reach)
			last, slope = counts[l], (p.at(to)-p.at(from))/(to-from)+tieBreak*mean
		}
		e.prices[l] = e.prices[l-1] + p.rise(l)*slope
	}
}

// floor returns the OWA at the least counts of the ranges.
func (p *problem) floor(r *ranges) float64 {
	sum, end := 0.0, len(r.lower)-1
	// Weight times loss, summed over the runs of equal counts, has no terms that cancel.
	for weight := 0.0; end >= 0; {
		next := p.at(r.lower[end])
		if end == 0 {
			next = p.at(p.total)
		}
		sum, weight = sum+(next-weight)*p.losses[end], next
		for end--; end > 0 && r.lower[end] == r.lower[end+1]; {
			end--
		}
	}
	return sum
}
