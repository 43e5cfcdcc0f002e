package transform

import (
	"math"
	"slices"

	"github.com/owac/owac/owa"
)

// allowance says which sets of outcomes a window may pass over: those whose
// masses sum to at most limit.
type allowance struct {
	masses []float64
	limit  float64
}

// allowance states the window's Skip so that a solver's tolerance does not blur
// it. A median may pass over any probability below one half, but not one half.
func (s *shape) allowance(window owa.Window) allowance {
	if window.Best {
		return allowance{slices.Repeat([]float64{1}, len(s.members)), float64(len(s.members) - 1)}
	}
	scale, whole := commonDenominator(s.masses)
	if !whole {
		scale = 1e4 / slices.Max(s.masses)
	}
	a := allowance{make([]float64, len(s.masses)), window.Skip * scale}
	// The largest sum allowed lies as far as possible from the least that is not.
	if s.term.Criterion.Probabilities() != nil {
		if sums := subsetSums(s.masses, window.Skip, math.MaxInt); sums != nil {
			a.limit = min(a.limit, scale*(sums[len(sums)-1]+5e-13))
		}
	}
	for j, mass := range s.masses {
		if a.masses[j] = mass * scale; whole {
			a.masses[j] = math.Round(a.masses[j])
		}
	}
	if whole {
		a.limit = math.Floor(a.limit)
	}
	return a
}

// maxDenominator keeps a step of 1 in a row well above solvers' tolerances.
const maxDenominator = 1e6

// commonDenominator returns the least factor that makes every mass a whole number.
func commonDenominator(masses []float64) (factor float64, found bool) {
	factor = 1
	for _, mass := range masses {
		more := denominator(mass*factor, maxDenominator/factor)
		if more == 0 {
			return 0, false
		}
		factor *= more
	}
	return factor, true
}

// denominator returns that of the fraction which x is but for rounding, found
// by continued fractions, or 0 if it would exceed most.
func denominator(x, most float64) float64 {
	before, current, rest := 0.0, 1.0, x
	for current <= most {
		if product := x * current; math.Abs(product-math.Round(product)) <= 1e-13*product {
			return current
		}
		rest = 1 / (rest - math.Floor(rest))
		before, current = current, math.Floor(rest)*current+before
	}
	return 0
}

// subsetSums lists, in rising order, the sums of some of the masses that do not
// exceed limit. It returns nil where there are more than most, or too many to find.
func subsetSums(masses []float64, limit float64, most int) []float64 {
	const maxWork, same = 1 << 21, 1e-15
	sums, work := []float64{0}, 0
	for _, mass := range masses {
		merged, old := make([]float64, 0, 2*len(sums)), 0
		for _, base := range sums {
			next := base + mass
			if next > limit {
				break
			}
			for ; old < len(sums) && sums[old] <= next+same; old++ {
				merged = append(merged, sums[old])
			}
			if next > merged[len(merged)-1]+same {
				merged = append(merged, next)
			}
		}
		sums = append(merged, sums[old:]...)
		if work += len(sums); work > maxWork || len(sums) > most {
			return nil
		}
	}
	return sums
}

// firstLeft returns the largest value that is left once the allowance, and a
// further mass beyond it, has been spent on the largest values in turn.
func (a allowance) firstLeft(values []float64, order []int32, beyond float64) float64 {
	passed := 0.0
	for _, j := range order {
		if passed += a.masses[j]; passed > a.limit+beyond {
			return values[j]
		}
	}
	return values[order[len(order)-1]]
}
