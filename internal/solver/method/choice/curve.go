package choice

import (
	"math"
	"slices"
	"sort"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/owa"
)

// curve is W, the weight on the worst outcomes as a function of their count. With
// probabilities a count is a sum of masses. W runs straight between its knots.
type curve struct {
	knots, values []float64
	masses        []float64 // of the outcomes
	total, least  float64   // the sum of the masses, and the least that is not 0
	whole         bool      // every count is a whole number
	concave       bool
}

// newCurve returns the curve of the sum of the terms, each times its factor.
func newCurve(c *choices) *curve {
	w := &curve{concave: true}
	w.setMasses(c.terms[0].Criterion)
	var ramps []ramp
	weights := make([]float64, len(w.masses))
	for _, t := range c.terms {
		w.concave = w.concave && t.Criterion.Convex()
		for place, weight := range t.Criterion.ByPlace() {
			weights[place] += c.factor(t) * weight
		}
		if t.Criterion.ByPlace() == nil {
			for _, window := range t.Criterion.Windows() {
				ramps = append(ramps, w.rampOf(window, c.factor(t)))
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
		if sum += weight; place+1 == len(weights) || weights[place+1] != weight {
			w.knots, w.values = append(w.knots, float64(place+1)), append(w.values, sum)
		}
	}
	return w
}

// setMasses makes the masses whole numbers if it can, as whole counts round.
func (w *curve) setMasses(c *owa.Criterion) {
	w.masses, w.whole = slices.Repeat([]float64{1}, c.Len()), true
	var common lattice.Divisor
	if probabilities := c.Probabilities(); probabilities != nil {
		w.whole = common.Add(probabilities...)
		for i, p := range probabilities {
			if w.masses[i] = p * float64(c.Len()); w.whole {
				w.masses[i] = math.Round(p / common.Step())
			}
		}
	}
	w.least = math.Inf(1)
	for _, mass := range w.masses {
		if w.total += mass; mass > 0 {
			w.least = min(w.least, mass)
		}
	}
}

// ramp is a part of the curve that rises by height between two counts.
type ramp struct{ from, to, height float64 }

func (w *curve) rampOf(window owa.Window, factor float64) ramp {
	r := ramp{window.Skip * w.total, min(1, window.Skip+window.Width) * w.total, factor * window.Weight}
	if window.Best {
		r.from = w.total - w.least/2
	}
	switch {
	case window.Width > 0:
	case r.from < w.least:
		r.from, r.to = 0, w.least
	case w.whole:
		r.from, r.to = math.Floor(r.from), math.Floor(r.from)+1
	default:
		r.to = math.Nextafter(r.from, math.Inf(1))
	}
	return r
}

func (w *curve) addUp(ramps []ramp) {
	w.knots = []float64{0, w.total}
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
			ends[k], slopes[k] = ends[k]+r.height, slopes[k]+r.height/r.to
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

func (w *curve) straight() bool { return len(w.knots) == 2 }

// after returns the first knot beyond the count, or the number of knots.
func (w *curve) after(count float64) int {
	return sort.Search(len(w.knots), func(k int) bool { return w.knots[k] > count })
}

func (w *curve) at(count float64) float64 {
	k := w.after(count)
	if k == 0 || k == len(w.knots) {
		return w.values[max(0, k-1)]
	}
	return w.values[k-1] + (w.values[k]-w.values[k-1])*(count-w.knots[k-1])/(w.knots[k]-w.knots[k-1])
}

// roundDown returns a limit for counts that are at most the given one, but for rounding.
func (w *curve) roundDown(count float64) float64 {
	if count += tol.Roundoff * w.total; w.whole {
		count = math.Floor(count + tol.Integer)
	}
	if 0 < count && count < w.least {
		return 0
	}
	return count
}

// roundUp returns a limit for counts that are at least the given one, but for rounding.
func (w *curve) roundUp(count float64) float64 {
	if count -= tol.Roundoff * w.total; w.whole {
		count = math.Ceil(count - tol.Integer)
	}
	if 0 < count && count < w.least {
		return w.least
	}
	return count
}

// split returns limits that leave out no count, and have the inner knot k in neither's inside.
func (w *curve) split(k int) (atMost, atLeast float64) {
	before, knot := w.knots[k-1], w.knots[k]
	switch {
	case knot <= w.least:
		return 0, w.least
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
func (w *curve) envelope(lower, upper float64, hull []piece) []piece {
	hull = hull[:0]
	if upper <= lower {
		return append(hull, piece{line{w.at(lower), 0}, lower})
	}
	extend := func(count, value float64) {
		for {
			from := lower
			if len(hull) > 0 {
				from = hull[len(hull)-1].to
			}
			base := w.at(from)
			slope := max(0, value-base) / (count - from)
			if len(hull) == 0 || slope > hull[len(hull)-1].slope {
				hull = append(hull, piece{line{base - slope*from, slope}, count})
				return
			}
			hull = hull[:len(hull)-1]
		}
	}
	for k := w.after(lower); !w.concave && k < len(w.knots) && w.knots[k] < upper; k++ {
		extend(w.knots[k], w.values[k])
	}
	extend(upper, w.at(upper))
	return hull
}
