package expand

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/owac/owac/internal/language/check"
)

// Nothing here may ever change its results: a seed names the same instance in
// every release and on every machine. So there are only integer operations and
// the floating-point ones that IEEE 754 defines exactly.

// stream is a SplitMix64 generator. A draw has one of its own, keyed by all
// that the draw depends on.
type stream uint64

const golden = 0x9e3779b97f4a7c15

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func (s stream) with(word uint64) stream { return stream(mix((uint64(s) + golden) ^ word)) }

func (s stream) withText(text string) stream {
	for i := range len(text) {
		s = s.with(uint64(text[i]))
	}
	return s.with(^uint64(len(text)))
}

func (s *stream) next() uint64 {
	*s += golden
	return mix(uint64(*s))
}

// unit returns a number in [0, 1).
func (s *stream) unit() float64 { return float64(float64(s.next()>>11) / (1 << 53)) }

// below returns a whole number in [0, n), by Lemire's unbiased method.
func (s *stream) below(n uint64) uint64 {
	for {
		if high, low := bits.Mul64(s.next(), n); low >= n || low >= -n%n {
			return high
		}
	}
}

// normal returns a standard normal number, by Marsaglia's polar method.
func (s *stream) normal() float64 {
	for {
		u, v := float64(2*s.unit())-1, float64(2*s.unit())-1
		if r := float64(u*u) + float64(v*v); r > 0 && r < 1 {
			return float64(u * math.Sqrt(-2*portableLog(r)/r))
		}
	}
}

// portableLog stands in for math.Log, whose last digit depends on the CPU. It
// sums the series of 2 artanh((m-1)/(m+1)) for the mantissa m.
func portableLog(x float64) float64 {
	m, exponent := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, exponent = float64(2*m), exponent-1
	}
	z := (m - 1) / (m + 1)
	square, series := float64(z*z), 0.0
	for k := 23.0; k >= 1; k -= 2 {
		series = float64(series*square) + 1/k
	}
	return float64(2*z*series) + float64(float64(exponent)*math.Ln2)
}

func (e *expander) draw(x *check.Expr, name string) func() float64 {
	argument, wanted := e.number, "a lower end that does not exceed the upper"
	sample := func(s stream, a, b float64) float64 { return a + float64((b-a)*s.unit()) }
	switch name {
	case "normal":
		wanted = "a standard deviation of at least 0"
		sample = func(s stream, mean, sd float64) float64 { return mean + float64(sd*s.normal()) }
	case "randint":
		argument = e.whole
		sample = func(s stream, a, b float64) float64 {
			return float64(int64(a) + int64(s.below(uint64(int64(b)-int64(a)+1))))
		}
	}
	first, second, isNormal := argument(x.Args[0]), argument(x.Args[1]), name == "normal"
	call := stream(0).with(uint64(e.options.Seed)).withText(x.Draw.Param).with(uint64(x.Draw.Place))
	index := e.slots[:x.Draw.Slots]
	return func() float64 {
		a, b := first(), second()
		if isNormal && b < 0 || !isNormal && a > b {
			e.fail("bad-argument", x, fmt.Sprintf("%s(%s, %s) needs %s", name, e.show(a), e.show(b), wanted))
		}
		s := call
		for _, v := range index {
			if isText(v) {
				s = s.withText(e.label(v))
			} else {
				s = s.with(identity(v))
			}
		}
		result := sample(s, a, b)
		if !isFinite(result) {
			e.notFinite(x, "this draw")
		}
		return result
	}
}
