// Package lattice finds the step between the costs that solutions can have, and rounds bounds by it.
package lattice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// Lattice says that every solution costs Origin plus a whole number of steps.
// A Step of 0 says nothing.
type Lattice struct{ Origin, Step float64 }

// margin is how far from a point of the lattice rounding may put a cost. It
// returns false where that is so far that the lattice is of no use.
func (l Lattice) margin(cost float64) (float64, bool) {
	margin := 1e-3*l.Step + tol.Precision*(math.Abs(cost)+math.Abs(l.Origin))
	return margin, margin < l.Step/4
}

// RoundUp returns the least cost that a solution can have, given a bound.
func (l Lattice) RoundUp(bound float64) float64 {
	margin, usable := l.margin(bound)
	if !usable {
		return bound
	}
	return max(bound, l.Origin+l.Step*math.Ceil((bound-margin-l.Origin)/l.Step))
}

// Cutoff returns the bound from which no solution beats best by more than the gap.
func (l Lattice) Cutoff(best, gap float64) float64 {
	if math.IsInf(best, 1) {
		return best
	}
	cutoff := best - tol.Gap(best, gap)
	if margin, usable := l.margin(best); usable {
		next := l.Origin + l.Step*(math.Ceil((cutoff-margin-l.Origin)/l.Step)-1)
		if next+l.Step >= cutoff-tol.Roundoff*(math.Abs(best)+math.Abs(l.Origin)) {
			return min(cutoff, next+2*margin)
		}
	}
	return cutoff
}

// Divisor finds the greatest number of which all that it is given are multiples.
// The zero value has been given none.
type Divisor struct {
	step, largest float64
	none          bool
}

// maxMultiple is the most steps that a number may be. Beyond it a common divisor
// could be chance, and would be too fine to help.
const maxMultiple = 1e6

// Step returns the divisor, or 0 if there is none.
func (d *Divisor) Step() float64 {
	if d.none {
		return 0
	}
	return d.step
}

// Add takes in more numbers, and reports whether there still is a divisor.
func (d *Divisor) Add(values ...float64) bool {
	for _, value := range values {
		if size := math.Abs(value); size != 0 && !d.none {
			d.largest = max(d.largest, size)
			if d.step == 0 {
				d.step = size
			} else if ratio := size / d.step; !isWhole(ratio) {
				d.refine(ratio)
			}
			d.none = d.none || !(d.largest <= maxMultiple*d.step)
		}
	}
	return !d.none
}

func isWhole(ratio float64) bool {
	return math.Abs(ratio-math.RoundToEven(ratio)) <= tol.OnLattice*ratio
}

// refine divides the step by the denominator of ratio, from its continued fraction.
func (d *Divisor) refine(ratio float64) {
	rest, denominator, previous := ratio, 1.0, 0.0
	for !isWhole(ratio * denominator) {
		rest = 1 / (rest - math.Floor(rest+tol.Integer*min(1, previous)))
		denominator, previous = math.Floor(rest+tol.Integer)*denominator+previous, denominator
		if !(denominator > 0 && denominator <= maxMultiple) {
			d.none = true
			return
		}
	}
	d.step /= denominator
}
