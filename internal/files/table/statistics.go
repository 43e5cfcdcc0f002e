package table

import (
	"math"
	"slices"
	"strings"
)

// statistic is what a row such as "Median" says of a column's sorted numbers.
type statistic func(sorted []float64) float64

// statisticOf returns the statistic that a label's words name, or nil.
func statisticOf(words []string) statistic {
	switch strings.Join(words, "") {
	case "min", "minimum":
		return slices.Min[[]float64]
	case "max", "maximum":
		return slices.Max[[]float64]
	case "median", "médiane", "mediana":
		return func(sorted []float64) float64 { return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2 }
	case "sd", "std", "stdev", "stddev", "standarddeviation", "standardabweichung":
		return sampleDeviation
	}
	return nil
}

func sampleDeviation(numbers []float64) float64 {
	n, mean, squares := float64(len(numbers)), 0.0, 0.0
	for _, x := range numbers {
		mean += x / n
	}
	for _, x := range numbers {
		squares += (x - mean) * (x - mean)
	}
	return math.Sqrt(squares / (n - 1))
}

// isStatistic reports whether each number of b is that statistic of the parts.
// A lone row that merely equals another, as Max's hours may equal Ann's, is none.
func (b *block) isStatistic(of statistic, parts *block, lone bool) bool {
	if b.count != 1 || parts.count < 3 || len(parts.members) != int(parts.count) || b.sums == [series]float64{} {
		return false
	}
	column := make([]float64, len(parts.members))
	for i := range series {
		for j := range column {
			column[j] = parts.members[j][i]
		}
		if slices.Sort(column); math.Abs(of(column)-b.sums[i]) > b.rounding[i] {
			return false
		}
	}
	return !lone || !slices.Contains(parts.members, b.sums) || b.unlikeliness() >= beyondChance
}
