package lattice

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestDivisor(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   float64
	}{
		{[]float64{6, -10, 0, 4}, 2}, {[]float64{0.3, 12.7, 5}, 0.1}, {[]float64{19.0 / 100, 17.0 / 100, 0.01}, 0.01},
		{[]float64{1.0 / 3, 0.5}, 1.0 / 6}, {[]float64{3 * 1234567.89, 5 * 1234567.89}, 1234567.89},
		{[]float64{1, math.Sqrt2}, 0}, {[]float64{1e-9, 1}, 0}, {[]float64{1, 1 + 1e-10}, 0}, {[]float64{0}, 0},
	} {
		var d Divisor
		if d.Add(c.values...); math.Abs(d.Step()-c.want) > 1e-12*c.want {
			t.Errorf("%v: got %v, want %v", c.values, d.Step(), c.want)
		}
	}
}

func TestCutoffPassesNoBetterCost(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		l := Lattice{Origin: 100 * random.NormFloat64(), Step: math.Pow10(random.IntN(7) - 5)}
		at := func(steps int) float64 { return l.Origin + l.Step*float64(steps) }
		steps, gap := random.IntN(2000)-1000, []float64{0, 1e-6, 0.01}[random.IntN(3)]
		best := at(steps) + l.Step*float64(random.IntN(2))*random.Float64() // a caller's may be off the lattice
		cutoff, worthFinding := l.Cutoff(best, gap), best-max(1e-9, gap*math.Abs(best))
		for steps++; at(steps) >= worthFinding-1e-11; steps-- {
		}
		if at(steps) >= cutoff || l.RoundUp(cutoff) < worthFinding-1e-9 || l.RoundUp(at(steps)) > at(steps)+1e-9 {
			t.Fatalf("%+v, gap %v: %v is cut off at %v, and the next cost is %v", l, gap, best, cutoff, at(steps))
		}
	}
}
