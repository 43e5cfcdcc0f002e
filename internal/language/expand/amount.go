package expand

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// amount is a value, with a bound on how far rounding may have taken it from what
// exact arithmetic gives. Sums and products of whole numbers have no rounding.
type amount struct{ value, rounding float64 }

// oneRounding is the relative error of a decimal once read, or of one operation.
const oneRounding = tol.Epsilon / 2

// within returns a value with a relative error, unless it is whole or text.
func within(v, relative float64) amount {
	if v == math.Trunc(v) || isText(v) {
		return amount{value: v}
	}
	return amount{v, float64(relative * math.Abs(v))}
}

func (a amount) negated() amount { return amount{0 - a.value, a.rounding} }

func (a amount) plus(b amount) amount {
	total := a.value + b.value
	taken := total - a.value
	lost := (a.value - (total - taken)) + (b.value - taken)
	return amount{total, a.rounding + b.rounding + math.Abs(lost)}
}

func (a amount) times(b amount) amount {
	product := float64(a.value * b.value)
	inherited := float64(math.Abs(a.value)*b.rounding) + float64(math.Abs(b.value)*a.rounding)
	return amount{product, inherited + math.Abs(math.FMA(a.value, b.value, -product))}
}

// inexact returns the result of an operation on numbers with the given effect on it.
func inexact(result, inherited float64) amount {
	if inherited == 0 && isWhole(result) {
		return amount{value: result}
	}
	return amount{result, inherited + float64(oneRounding*math.Abs(result))}
}

// apply takes the first letter of an arithmetic operator.
func (a amount) apply(op byte, b amount) amount {
	switch op {
	case '+':
		return a.plus(b)
	case '-':
		return a.plus(amount{-b.value, b.rounding})
	case '*':
		return a.times(b)
	}
	result := apply(op, a.value, b.value)
	switch {
	case op == '/':
		return inexact(result, (a.rounding+float64(math.Abs(result)*b.rounding))/math.Abs(b.value))
	case op == 'm' || math.Abs(a.value) <= a.rounding: // no bound would be of use
		return within(result, oneRounding)
	}
	// A power is a series of products, and multiplies the error of its base.
	base := a.rounding / math.Abs(a.value)
	if !isWhole(result) {
		base += oneRounding
	}
	return inexact(result, float64(math.Abs(result*b.value)*base))
}

// extreme returns the lesser or the greater of two amounts.
func (a amount) extreme(least bool, b amount) amount {
	if (b.value < a.value) == least {
		return b
	}
	return a
}

// cancelled reports whether the value has lost more digits than any number may have.
func (a amount) cancelled() bool { return a.rounding > tol.Written*math.Abs(a.value) }

// shortened moves a computed value to a much shorter decimal within its rounding,
// so that 20000200.30 - 20000000.20 is 200.1.
func (a amount) shortened() amount {
	if a.rounding <= oneRounding*math.Abs(a.value) || !isFinite(a.rounding) {
		return a
	}
	short := tol.Shortest(a.value, a.rounding)
	return amount{short, a.rounding + math.Abs(short-a.value)}
}

// coefficient returns the value, shortened if it lost digits: what is left of
// 0.1 + 0.2 - 0.3 would let a free column go anywhere.
func (a amount) coefficient() float64 {
	if a.cancelled() {
		return a.shortened().value
	}
	return a.value
}

// excess returns the rounding, or 0 if it is no more than any number may have.
func (a amount) excess() float64 {
	if a.cancelled() && isFinite(a.rounding) {
		return a.rounding
	}
	return 0
}

// wholeWithin returns the nearest whole number if it is that near, and else the value.
func wholeWithin(v, distance float64) float64 {
	if whole := math.Round(v); math.Abs(v-whole) <= distance {
		return whole + 0
	}
	return v
}

// snap removes the rounding error from a count such as 0.1 * 30 or 0.57 * 1e8.
func (a amount) snap() float64 {
	return wholeWithin(a.value, max(tol.Count, a.rounding, min(tol.Written*math.Abs(a.value), tol.WholeShare)))
}
