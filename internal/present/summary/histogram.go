package summary

import (
	"math"
	"slices"
	"strconv"
)

// Bin holds the outcomes from From up to To. It prints as that range.
type Bin struct {
	From, To float64
	Share    float64 // of the probability
	Height   float64 // Share over that of the fullest bin
	text     string
}

func (b Bin) String() string { return b.text }

const (
	minOutcomes = 6 // fewer are simply listed
	maxBins     = 8
)

// distribution returns the mean of the values and their histogram, worst first.
// Probabilities may be nil. There are no bins for few or equal values.
func distribution(values, probabilities []float64, smallestIsWorst bool) (mean float64, bins []Bin) {
	probability := func(k int) float64 {
		if probabilities == nil {
			return 1 / float64(len(values))
		}
		return probabilities[k]
	}
	least, greatest := math.Inf(1), math.Inf(-1)
	for k, value := range values {
		if probability(k) > 0 {
			mean += float64(probability(k) * value)
			least, greatest = min(least, value), max(greatest, value)
		}
	}
	if spread := greatest - least; len(values) < minOutcomes || !(spread > 1e-7*max(1e-3, greatest, -least)) || math.IsInf(spread, 0) {
		return mean, nil
	}
	step, decimals := roundStep((greatest - least) / float64(min(maxBins-1, len(values)/2)))
	// A value on an edge, but for rounding, belongs to the bin above it.
	binOf := func(value float64) float64 { return math.Floor(value/step + 1e-7) }
	first := binOf(least)
	bins = make([]Bin, int(binOf(greatest)-first)+1)
	for k, value := range values {
		if probability(k) > 0 {
			bins[int(binOf(value)-first)].Share += probability(k)
		}
	}
	fullest := 0.0
	for _, bin := range bins {
		fullest = max(fullest, bin.Share)
	}
	for i := range bins {
		bin := &bins[i]
		bin.From, bin.To, bin.Height = (first+float64(i))*step, (first+float64(i+1))*step, bin.Share/fullest
		bin.text = strconv.FormatFloat(bin.From, 'f', decimals, 64) + " to " + strconv.FormatFloat(bin.To, 'f', decimals, 64)
	}
	if !smallestIsWorst {
		slices.Reverse(bins)
	}
	return mean, bins
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that reaches
// least, and the decimals that its multiples have.
func roundStep(least float64) (step float64, decimals int) {
	for power := int(math.Floor(math.Log10(least))); ; power++ {
		for _, digit := range []float64{1, 2, 5} {
			if step = digit * math.Pow10(power); step >= least {
				return step, max(0, -power)
			}
		}
	}
}
