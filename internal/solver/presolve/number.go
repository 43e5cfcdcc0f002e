package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// number is a value, and how far it may be off beyond its own last digits.
type number struct{ value, rounding float64 }

func exactly(value float64) number { return number{value: value} }

func (n number) finite() bool { return !math.IsInf(n.value, 0) }

// moderate reports whether a derived number is one that a model could hold. That
// also keeps products of such numbers from overflowing.
func moderate(v float64) bool { return math.Abs(v) < 1e20 }

// over returns the quotient, as a short decimal if it is within rounding of one.
func (n number) over(divisor float64) number {
	value, rounding := n.value/divisor, n.rounding/math.Abs(divisor)
	if !tol.Whole(value) || !tol.Whole(divisor) {
		rounding += tol.Epsilon * math.Abs(value)
	}
	short := tol.Shortest(value, rounding)
	return number{short, rounding + math.Abs(short-value)}
}

// sum adds products without losing digits. Its rounding is that of the factors,
// and so is 0 for whole numbers of any ordinary size.
type sum struct {
	high, low float64
	rounding  float64
	size      float64 // of all the products together
}

func (s *sum) add(coef float64, n number) {
	s.rounding += math.Abs(coef) * n.rounding
	if n.value == 0 {
		return
	}
	term := float64(coef * n.value) // the conversion forbids a fused multiply-add
	high := s.high + term
	taken := high - s.high
	s.low += (s.high - (high - taken)) + (term - taken)
	s.high = high
	s.size += math.Abs(term)
	if coef != math.Trunc(coef) || n.value != math.Trunc(n.value) || s.size >= tol.SeemsWhole {
		s.rounding += tol.Written * math.Abs(term)
	}
}

func (s *sum) value() float64 { return s.high + s.low }

func (s *sum) number() number { return number{s.value(), s.rounding} }

// significant returns the value, or 0 if the products cancelled to noise.
func (s *sum) significant() float64 {
	if value := s.value(); !(math.Abs(value) <= s.rounding) {
		return value
	}
	return 0
}

// steps returns how many whole steps fit into the room. A step that is not whole
// has rounding of its own, which adds up even where the room is exact.
func steps(room number, leeway, step float64) float64 {
	if !tol.Whole(step) {
		leeway += tol.Forgiven * math.Abs(room.value)
	}
	return math.Floor((room.value+room.rounding)/step + min(leeway/step, tol.WholeShare))
}
