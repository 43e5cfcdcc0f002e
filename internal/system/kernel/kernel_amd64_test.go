package kernel

import (
	"math"
	"math/rand/v2"
	"testing"
)

// runKernels returns everything that the kernels make of one seeded input.
func runKernels(seed uint64) []float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	filled := func(v []float64) []float64 {
		for i := range v {
			if random.IntN(5) > 0 {
				v[i] = random.NormFloat64()
			}
		}
		return v
	}
	height, width := 1+random.IntN(20), 1+random.IntN(130)
	m := NewMatrix(height, width+random.IntN(20))
	filled(m.Data)
	rows := make([]int32, random.IntN(12))
	for i := range rows {
		rows[i] = int32(random.IntN(height))
	}
	x, sum, dots := filled(Vector(width)), filled(Vector(width)), make([]float64, len(rows))
	m.Combine(sum, rows, filled(make([]float64, len(rows))))
	AddScaled(sum, 0.5, x)
	m.Dots(dots, rows, x)
	m.AddOuter(filled(make([]float64, height)), x)
	least, greatest := Extremes(x)
	keys := make([]int32, len(x))
	Quantize(keys, x, greatest, 37)

	results := append(append(append(dots, sum...), m.Data...), Dot(x, sum), least, greatest)
	keys = append(keys, Breakpoints(make([]int32, len(x)), x, filled(Vector(width)), sum, -1, 0.1, 0.7)...)
	entries := make([]Entry, random.IntN(30))
	for i := range entries {
		entries[i] = Entry{int32(random.IntN(width)), int32(random.IntN(width)), random.Float64()}
	}
	for _, order := range []Order{Forward, Backward} {
		Sweep(sum, x, entries, order)
		Sweep(x, x, entries, order)
		SweepScaled(sum, filled(Vector(width)), entries, order)
	}
	keys = append(keys, Nonzeros(make([]int32, len(sum)), sum, 0.5)...)
	results = append(append(results, float64(len(keys))), sum...)
	for _, key := range keys {
		results = append(results, float64(key))
	}
	return results
}

func TestVectorFormsAgreeWithPortableOnes(t *testing.T) {
	if !vectorized {
		t.Skip("this processor lacks AVX2 or FMA")
	}
	defer func() { vectorized = true }()
	for seed := range uint64(500) {
		vectorized = true
		got := runKernels(seed)
		vectorized = false
		for i, want := range runKernels(seed) {
			if math.Abs(got[i]-want) > 1e-11*(1+math.Abs(want)) {
				t.Fatalf("seed %d, result %d: AVX2 gives %v, portable code %v", seed, i, got[i], want)
			}
		}
	}
}
