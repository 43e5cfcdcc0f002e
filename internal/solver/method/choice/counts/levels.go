package counts

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// Levels is an OWA over outcomes that take their values from a list. The count of a
// level is the mass of the outcomes that reach it.
type Levels struct {
	*Curve
	Losses []float64 // rising
}

// rise is how far a level lies above the one before it.
func (s *Levels) rise(level int) float64 { return s.Losses[level] - s.Losses[level-1] }

// Placed is an outcome at a level. It is one number, as those are the fastest to sort.
type Placed uint64

// Place puts an outcome at a level.
func Place(outcome int, level int32) Placed { return Placed(level)<<32 | Placed(outcome) }

// Value returns the OWA of the outcomes, which it sorts.
func (s *Levels) Value(outcomes []Placed) (sum float64) {
	slices.Sort(outcomes)
	count, weight, k := 0.0, 0.0, 1
	for _, placed := range slices.Backward(outcomes) {
		count += s.Masses[uint32(placed)]
		for k+1 < len(s.knots) && s.knots[k] < count {
			k++
		}
		next := s.before(k, count)
		sum += (next - weight) * s.Losses[placed>>32]
		weight = next
	}
	return sum
}

// Floor returns the OWA at the least counts of the ranges.
func (s *Levels) Floor(r *Ranges) (sum float64) {
	// Weight times loss, summed over the runs of equal counts, has no terms that cancel.
	weight := 0.0
	for l := r.Len() - 1; l > 0; l-- {
		if l+1 == r.Len() || r.Lower[l] != r.Lower[l+1] {
			next := s.At(r.Lower[l])
			sum += (next - weight) * s.Losses[l]
			weight = next
		}
	}
	return sum + (s.At(s.Total)-weight)*s.Losses[0]
}

// LimitByFloor keeps each count below the corners of W at which it alone would lift
// the floor by the given room. It reports whether any count is left.
func (s *Levels) LimitByFloor(r *Ranges, room float64) bool {
	limit := func(atMost, atLeast float64) bool {
		weight := s.At(atLeast)
		lift, last, gain := 0.0, -1.0, 0.0
		for l := 1; l < r.Len() && r.Upper[l] >= atLeast; l++ {
			if r.Lower[l] != last {
				last = r.Lower[l]
				gain = max(0, weight-s.At(last))
			}
			lift += s.rise(l) * gain
			if lift*(1-tol.Roundoff) >= room {
				return r.AtMost(l, atMost)
			}
		}
		return true
	}
	for k := 1; s.HasThresholds() && k+1 < len(s.knots); k++ {
		if !limit(s.splitAt(k)) {
			return false
		}
	}
	return limit(0, s.leastMass)
}

// LimitByMasses holds each count between those that the outcomes give at their best
// and at their worst, as masses by level. It reports whether any count is left.
func (s *Levels) LimitByMasses(r *Ranges, best, worst []float64) bool {
	var bestSum, worstSum, lower, upper float64
	end := r.Len()
	for l := r.Len() - 1; l > 0; l-- {
		if best[l] > 0 {
			bestSum += best[l]
			lower = s.RoundUp(bestSum)
		}
		if worst[l] > 0 {
			worstSum += worst[l]
			upper = s.RoundDown(worstSum)
		}
		r.Lower[l] = max(r.Lower[l], lower)
		r.Upper[l] = min(r.Upper[l], upper)
		if r.Upper[l] < r.Lower[l] {
			r.truncate(0)
			return false
		}
		if upper == 0 {
			end = l
		}
	}
	return r.AtMost(end, 0)
}
