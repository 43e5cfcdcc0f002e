// Package counts bounds an OWA, whatever its weights, by how many outcomes reach each
// of the values that occur. With W(n) the weight on the worst n outcomes,
//
//	OWA = losses[0]·W(total) + Σ (losses[l] - losses[l-1])·W(count[l]).
//
// Over a range for each count, W's convex envelope turns this into a plain sum of one
// price for each outcome. The package knows nothing of how outcomes come by their values.
package counts

import (
	"math"
	"slices"
	"sort"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/owa"
)

// Curve is W. With probabilities a count is a sum of masses. W is linear between its knots.
type Curve struct {
	Masses  []float64 // of the outcomes
	Total   float64   // of the masses
	Concave bool

	knots, values []float64
	leastMass     float64 // that is not 0
	whole         bool    // every count is a whole number
}

// Term is a criterion and the cost of one unit of its loss.
type Term struct {
	Criterion *owa.Criterion
	Factor    float64
}

// NewCurve returns the curve of a sum of terms over the same outcomes and probabilities.
func NewCurve(terms []Term) *Curve {
	w := &Curve{Concave: true}
	w.setMasses(terms[0].Criterion)
	var ramps []ramp
	weights := make([]float64, len(w.Masses))
	for _, t := range terms {
		w.Concave = w.Concave && t.Criterion.Convex()
		for place, weight := range t.Criterion.ByPlace() {
			weights[place] += t.Factor * weight
		}
		if t.Criterion.ByPlace() == nil {
			for _, window := range t.Criterion.Windows() {
				ramps = append(ramps, w.rampOf(window, t.Factor))
			}
		}
	}
	if ramps != nil {
		w.addUp(ramps)
		return w
	}
	w.knots, w.values = []float64{0}, []float64{0}
	sum := 0.0
	for place, weight := range weights {
		sum += weight
		if place+1 == len(weights) || weights[place+1] != weight {
			w.knots = append(w.knots, float64(place+1))
			w.values = append(w.values, sum)
		}
	}
	return w
}

// setMasses makes the masses whole numbers if it can, as whole counts round.
func (w *Curve) setMasses(c *owa.Criterion) {
	w.Masses, w.whole = slices.Repeat([]float64{1}, c.Len()), true
	var common lattice.Divisor
	if probabilities := c.Probabilities(); probabilities != nil {
		w.whole = common.Add(probabilities...)
		for i, p := range probabilities {
			w.Masses[i] = p * float64(c.Len())
			if w.whole {
				w.Masses[i] = math.Round(p / common.Step())
			}
		}
	}
	w.leastMass = math.Inf(1)
	for _, mass := range w.Masses {
		w.Total += mass
		if mass > 0 {
			w.leastMass = min(w.leastMass, mass)
		}
	}
}

// ramp is a part of the curve that rises by height between two counts.
type ramp struct{ from, to, height float64 }

func (w *Curve) rampOf(window owa.Window, factor float64) ramp {
	r := ramp{window.Skip * w.Total, min(1, window.Skip+window.Width) * w.Total, factor * window.Weight}
	if window.Best {
		r.from = w.Total - w.leastMass/2
	}
	switch {
	case window.Width > 0:
	case r.from < w.leastMass:
		r.from, r.to = 0, w.leastMass
	case w.whole:
		r.from, r.to = math.Floor(r.from), math.Floor(r.from)+1
	default:
		r.to = math.Nextafter(r.from, math.Inf(1))
	}
	return r
}

func (w *Curve) addUp(ramps []ramp) {
	w.knots = []float64{0, w.Total}
	for _, r := range ramps {
		w.knots = append(w.knots, r.from, r.to)
	}
	slices.Sort(w.knots)
	w.knots = slices.Compact(w.knots)
	// Most ramps start at 0, and those are summed from the last knot down.
	w.values = make([]float64, len(w.knots))
	ends, slopes := make([]float64, len(w.knots)), make([]float64, len(w.knots))
	for _, r := range ramps {
		if r.from == 0 {
			k, _ := slices.BinarySearch(w.knots, r.to)
			ends[k] += r.height
			slopes[k] += r.height / r.to
			continue
		}
		for k, count := range w.knots {
			w.values[k] += r.height * max(0, min(1, (count-r.from)/(r.to-r.from)))
		}
	}
	slope, ended := 0.0, 0.0
	for k, count := range slices.Backward(w.knots) {
		w.values[k] += slope * count
		slope += slopes[k]
	}
	for k := range w.knots {
		ended += ends[k]
		w.values[k] += ended
	}
}

// IsLinear reports whether the OWA is a plain sum.
func (w *Curve) IsLinear() bool { return len(w.knots) == 2 }

// HasThresholds reports whether W has so few corners that each is best searched
// as a threshold: the level at which the count passes it.
func (w *Curve) HasThresholds() bool { return len(w.knots) <= 6 }

// HasExactValues is false if a sum of masses may miss a step of W by its rounding.
func (w *Curve) HasExactValues() bool { return w.whole || w.Concave }

// MeanMass returns that of an outcome.
func (w *Curve) MeanMass() float64 { return w.Total / float64(len(w.Masses)) }

// knotAfter returns the first knot beyond the count, or the number of knots.
func (w *Curve) knotAfter(count float64) int {
	return sort.Search(len(w.knots), func(k int) bool { return w.knots[k] > count })
}

// At returns W(count).
func (w *Curve) At(count float64) float64 {
	k := w.knotAfter(count)
	if k == 0 || k == len(w.knots) {
		return w.values[max(0, k-1)]
	}
	return w.before(k, count)
}

// before returns W at a count on the segment that ends at knot k.
func (w *Curve) before(k int, count float64) float64 {
	share := min(1, (count-w.knots[k-1])/(w.knots[k]-w.knots[k-1]))
	return w.values[k-1] + (w.values[k]-w.values[k-1])*share
}

// RoundDown returns a limit for counts that are at most the given one, but for rounding.
func (w *Curve) RoundDown(count float64) float64 {
	count += tol.Roundoff * w.Total
	if w.whole {
		count = math.Floor(count + tol.Integer)
	}
	if 0 < count && count < w.leastMass {
		return 0
	}
	return count
}

// RoundUp returns a limit for counts that are at least the given one, but for rounding.
func (w *Curve) RoundUp(count float64) float64 {
	count -= tol.Roundoff * w.Total
	if w.whole {
		count = math.Ceil(count - tol.Integer)
	}
	if 0 < count && count < w.leastMass {
		return w.leastMass
	}
	return count
}

// splitAt returns limits that leave out no count, and have the inner knot k in neither's inside.
func (w *Curve) splitAt(k int) (atMost, atLeast float64) {
	before, knot := w.knots[k-1], w.knots[k]
	switch {
	case knot <= w.leastMass:
		return 0, w.leastMass
	case w.whole && knot == math.Floor(knot) && before == knot-1, !w.whole && math.Nextafter(before, knot) == knot:
		return before, knot
	case w.whole:
		return math.Floor(knot), math.Floor(knot) + 1
	}
	return knot, math.Nextafter(knot, math.Inf(1))
}

// line is a linear function of a count.
type line struct{ intercept, slope float64 }

func (l line) at(count float64) float64 { return l.intercept + l.slope*count }

// piece is the line that an envelope follows up to a count.
type piece struct {
	line
	to float64
}

// envelope returns the greatest convex function below W between two counts, in the memory of hull.
func (w *Curve) envelope(lower, upper float64, hull []piece) []piece {
	hull = hull[:0]
	if upper <= lower {
		return append(hull, piece{line{w.At(lower), 0}, lower})
	}
	extend := func(count, value float64) {
		for {
			from := lower
			if len(hull) > 0 {
				from = hull[len(hull)-1].to
			}
			base := w.At(from)
			slope := max(0, value-base) / (count - from)
			if len(hull) == 0 || slope > hull[len(hull)-1].slope {
				hull = append(hull, piece{line{base - slope*from, slope}, count})
				return
			}
			hull = hull[:len(hull)-1]
		}
	}
	for k := w.knotAfter(lower); !w.Concave && k < len(w.knots) && w.knots[k] < upper; k++ {
		extend(w.knots[k], w.values[k])
	}
	extend(upper, w.At(upper))
	return hull
}
