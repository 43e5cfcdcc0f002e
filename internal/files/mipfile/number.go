package mipfile

import (
	"math"
	"strconv"

	"github.com/owac/owac/internal/files/literal"
)

// infinite is the size from which solvers take a limit to be absent.
const infinite = 1e20

// parseNumber reads a decimal number, Fortran's 1D3 too, or a word for infinity.
func parseNumber(text string) (float64, bool) {
	if v, mark, _, ok := literal.ShortDecimal(text); ok && mark != ',' {
		return v, true
	}
	for i := range len(text) {
		if c := text[i] | ' '; c == 'd' {
			text = text[:i] + "e" + text[i+1:]
		} else if c == 'x' || text[i] == '_' {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && v == v || math.IsInf(v, 0)
}

func (b *builder) number(w word) float64 {
	v, ok := parseNumber(w.text)
	if !ok {
		b.failf(w, "expected a number, not %s", w)
	}
	return v
}

// finite passes a coefficient or a constant.
func (b *builder) finite(at word, v float64) float64 {
	if !(math.Abs(v) < infinite) {
		b.failf(at, "a coefficient or constant is %g, but solvers take 1e20 and more for infinite", v)
	}
	return v
}

// asLimit returns a bound or a side, with the numbers that stand for infinity replaced.
func asLimit(v float64) float64 {
	if math.Abs(v) >= infinite {
		return math.Inf(int(math.Copysign(1, v)))
	}
	return v + 0
}

func (b *builder) checkLimits(at word, lower, upper float64) {
	if !(lower < infinite && upper > -infinite) {
		b.failf(at, "no number can meet this limit, as 1e20 and more is infinite")
	}
}
