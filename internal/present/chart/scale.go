package chart

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/present/number"
)

// scale maps the values of an axis to the range from 0 to 1.
type scale struct {
	low, high float64 // logarithms, if log
	log       bool
	ticks     []tick
}

type tick struct {
	value float64
	label string
}

// margin is the share of an axis left free at each end.
const margin = 0.04

func (s scale) share(value float64) float64 {
	if s.log {
		value = math.Log10(value)
	}
	return (value - s.low) / (s.high - s.low)
}

func (a Axis) fit(values []float64) scale {
	if len(a.Categories) > 0 {
		s := scale{low: 0.5, high: float64(len(a.Categories)) + 0.5}
		for i, label := range a.Categories {
			s.ticks = append(s.ticks, tick{float64(i + 1), label})
		}
		return s
	}
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	if a.Log {
		return logScale(low, high)
	}
	return linearScale(low, high, a.Whole)
}

func linearScale(low, high float64, whole bool) scale {
	if size := max(math.Abs(low), math.Abs(high)); size < 1e-290 {
		low, high = 0, 1
	} else if high-low <= 1e-9*size {
		low, high = low-size/20, high+size/20
	}
	pad := margin * (high - low)
	s := scale{low: low - pad, high: high + pad}
	step, _ := number.Step((s.high - s.low) / 7)
	if whole {
		step = max(1, step)
	}
	for n := math.Ceil(s.low / step); n*step <= s.high; n++ {
		if whole && n == 0 && low >= 1 {
			continue // counting starts at 1
		}
		s.ticks = append(s.ticks, tick{n * step, number.Tick(n*step, step)})
	}
	return s
}

func logScale(low, high float64) scale {
	low, high = math.Log10(low), math.Log10(high)
	pad := max(margin*(high-low), (1-(high-low))/2) // show a decade at least
	s := scale{low: low - pad, high: high + pad, log: true}
	factors := []float64{1}
	if s.high-s.low < 3 {
		factors = []float64{1, 2, 5}
	}
	for exponent := math.Floor(s.low); exponent <= s.high; exponent += math.Ceil((s.high - s.low) / 8) {
		power := math.Pow(10, exponent)
		for _, factor := range factors {
			if share := s.share(factor * power); share >= 0 && share <= 1 {
				s.ticks = append(s.ticks, tick{factor * power, number.Tick(factor*power, power)})
			}
		}
	}
	return s
}
