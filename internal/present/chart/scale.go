package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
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
	step := roundStep((s.high - s.low) / 7)
	if whole {
		step = max(1, step)
	}
	for n := math.Ceil(s.low / step); n*step <= s.high; n++ {
		if whole && n == 0 && low >= 1 {
			continue // counting starts at 1
		}
		s.ticks = append(s.ticks, tick{n * step, tickLabel(n*step, step)})
	}
	return s
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that reaches least.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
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
				s.ticks = append(s.ticks, tick{factor * power, tickLabel(factor*power, power)})
			}
		}
	}
	return s
}

// tickLabel writes a multiple of step with the digits that tell it from the next.
func tickLabel(value, step float64) string {
	if value == 0 {
		return "0"
	}
	text := strconv.FormatFloat(value, 'g', 12, 64)
	if step >= 1e8 {
		text = strings.Replace(strconv.FormatFloat(value, 'e', 11, 64), "e+", "e", 1)
		digits, exponent, _ := strings.Cut(text, "e")
		text = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "e" + exponent
	} else if step >= 1e-6 {
		text = strconv.FormatFloat(value, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-9))), 64)
	}
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return "−" + rest
	}
	return text
}
