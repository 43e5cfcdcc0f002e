package transform

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRadixSortAgreesWithComparisons(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sorter radixSorter
	for name, draw := range map[string]func() float64{
		"any size": func() float64 { return math.Ldexp(random.NormFloat64(), random.IntN(2000)-1050) },
		"ties":     func() float64 { return float64(random.IntN(7) - 3) },
		"close":    func() float64 { return -1 + 1e-6*random.Float64() },
	} {
		for _, length := range []int{0, 511, 512, 5000, 600} {
			values := make([]float64, length)
			for i := range values {
				values[i] = draw()
			}
			want := slices.Sorted(slices.Values(values))
			if sorter.sort(values); !slices.Equal(values, want) {
				t.Errorf("%s: %d values are out of order", name, length)
			}
		}
	}
}
