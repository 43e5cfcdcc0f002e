package summary

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/present/number"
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
	step, decimals := number.Step((greatest - least) / float64(min(maxBins-1, len(values)/2)))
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
		bin.text = number.Fixed(decimals, bin.From) + " to " + number.Fixed(decimals, bin.To)
	}
	if !smallestIsWorst {
		slices.Reverse(bins)
	}
	return mean, bins
}
