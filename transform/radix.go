package transform

import (
	"math"
	"slices"
)

// radixSorter sorts numbers in linear time, and keeps its scratch space.
type radixSorter struct{ spare []float64 }

// sort puts values, none of which is NaN, in rising order.
func (s *radixSorter) sort(values []float64) {
	const (
		shortest    = 512
		digitBits   = 11
		digits      = 3 // the leading ones; few values agree in all of these
		ignoredBits = 64 - digits*digitBits
	)
	if len(values) < shortest {
		slices.Sort(values)
		return
	}
	digit := func(value float64, place int) uint64 {
		return orderedBits(value) >> (ignoredBits + place*digitBits) % (1 << digitBits)
	}
	s.spare = slices.Grow(s.spare[:0], len(values))[:len(values)]
	from, to := values, s.spare
	for place := range digits {
		var starts [1<<digitBits + 1]int
		for _, value := range from {
			starts[digit(value, place)+1]++
		}
		for d := range 1 << digitBits {
			starts[d+1] += starts[d]
		}
		for _, value := range from {
			at := &starts[digit(value, place)]
			to[*at] = value
			*at++
		}
		from, to = to, from
	}
	copy(values, from)
	for start, end := 0, 1; end <= len(values); end++ {
		if end == len(values) || (orderedBits(values[start])^orderedBits(values[end]))>>ignoredBits != 0 {
			if end-start > 1 {
				slices.Sort(values[start:end])
			}
			start = end
		}
	}
}

// orderedBits maps numbers to integers of the same order.
func orderedBits(value float64) uint64 {
	bits := math.Float64bits(value)
	return bits ^ (uint64(int64(bits)>>63) | 1<<63)
}
