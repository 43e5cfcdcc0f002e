package counts

// Split divides a range: the count of Level is at most AtMost, or at least AtLeast.
type Split struct {
	Level           int
	AtMost, AtLeast float64
	// Shortfall is by how much the estimate falls short at all levels that can be split.
	Shortfall float64
}

// ChooseSplit returns the split that does most for an estimate made at the counts.
// Its Shortfall is 0 if there is none.
func (s *Levels) ChooseSplit(e *Estimate, r *Ranges, counts []float64) (split Split) {
	// A corner of W answers for the errors of the levels whose counts are nearest to it.
	errors, nearest := make([]float64, len(s.knots)), make([]int32, r.Len())
	for l := 1; l < r.Len(); l++ {
		if e.errors[l] <= 0 {
			continue
		}
		if k := s.nearestCorner(counts[l], r.Lower[l], r.Upper[l]); k > 0 {
			nearest[l] = int32(k)
			errors[k] += e.errors[l]
			split.Shortfall += e.errors[l]
		}
	}
	if split.Shortfall == 0 {
		return split
	}
	corner := int32(1)
	for k := range errors {
		if errors[k] > errors[corner] {
			corner = int32(k)
		}
	}
	// The level halves that corner's part of the scale of losses.
	length := 0.0
	for l, k := range nearest {
		if k == corner {
			length += s.rise(l)
		}
	}
	for passed := 0.0; split.Level+1 < len(nearest) && 2*passed < length; {
		split.Level++
		if nearest[split.Level] == corner {
			passed += s.rise(split.Level)
		}
	}
	split.AtMost, split.AtLeast = s.splitAt(int(corner))
	return split
}

// nearestCorner returns the knot strictly inside the range that is nearest to the count, or 0.
func (w *Curve) nearestCorner(count, lower, upper float64) int {
	k := w.knotAfter(max(lower, min(upper, count)))
	if k > 0 && w.knots[k-1] >= upper {
		k--
	}
	inside := func(k int) bool { return k > 0 && k+1 < len(w.knots) && lower < w.knots[k] && w.knots[k] < upper }
	switch {
	case inside(k) && (!inside(k-1) || w.knots[k]-count < count-w.knots[k-1]):
		return k
	case inside(k - 1):
		return k - 1
	}
	return 0
}
