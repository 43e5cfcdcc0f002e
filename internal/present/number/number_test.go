package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestKnownForms(t *testing.T) {
	step, decimals := Step(0.06)
	for _, c := range [][2]string{
		{Text(math.Copysign(0, -1)), "0"}, {Text(123456789012.4), "123456789012"}, {Text(2.0 / 3), "0.66666667"},
		{Guarantee(2.37744), "2.378"}, {Guarantee(2), "2"}, {Guarantee(math.Nextafter(2, 3)), "2"}, {Guarantee(9.9991), "10"},
		{Guarantee(12345.2), "12346"}, {Guarantee(999.61), "999.7"},
		{Bound(false, 2.0/3), "0.66666666"}, {Bound(true, 1.0/3), "0.33333334"}, {Bound(false, -1.0/3), "-0.33333334"},
		{Bound(true, 744.4700000000001), "744.47"}, {Bound(false, 744.4699999999999), "744.47"},
		{Bound(false, 0.999999999), "0.99999999"}, {Bound(false, 9999999.97), "9999999.9"},
		{Bound(false, math.Inf(-1)), "-Inf"}, {Bound(true, 0), "0"},
		{Gap(0.056604), "5.67%"}, {Gap(0.07), "7%"}, {Gap(3e-16), "0%"}, {Gap(4e-7), "≤0.0001%"}, {Gap(12.341), "1235%"},
		{Percent(0.056604), "5.66%"}, {Duration(0.01234), "12.3 ms"}, {Duration(0.9996), "1 s"}, {Duration(1234.4), "1234 s"},
		{Exact(123456789), "123456789"}, {Exact(1e-9), "1e-09"}, {Fixed(decimals, 3*step), "0.3"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestBoundsAreSafeAndNear(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 20_000 {
		value := random.NormFloat64()
		if i%2 == 0 { // beside a power of ten, where the last digit changes its worth
			value = math.Copysign(1, value) + 1e-7*random.NormFloat64()
		}
		value *= math.Pow10(random.IntN(50) - 25)
		for maximize, side := range map[bool]float64{true: 1, false: -1} {
			written, _ := new(big.Rat).SetString(Bound(maximize, value))
			moved, _ := written.Sub(written, new(big.Rat).SetFloat64(value)).Float64()
			if outward := side * moved / math.Abs(value); outward < -1.01e-12 || outward > 1.01e-7 {
				t.Fatalf("%v is written %s (maximize: %v)", value, Bound(maximize, value), maximize)
			}
		}
	}
}
