package tol

import "math"

// Presolve's and the expansion's. They are relative, as both work in the model's units.
const (
	// Written is the error of a number that is not whole: it was read from
	// decimal digits, and may have been through a few products since.
	Written = 4 * Epsilon
	// SeemsWhole is the size from which that error reaches a half, so that a
	// number may be whole and still be off.
	SeemsWhole = 0.5 / Written
	// Forgiven is the miss, against the sizes of a row's terms, that is never held
	// against a point. It is well below Roundoff, so the final check agrees.
	Forgiven = Roundoff / 10
	// Derived is the largest error of a bound that may replace a row. It is well
	// below Precision, so other rows pass the final check with a value that far off.
	Derived = Precision / 100
	// Multiple is the remainder, against a coefficient, at which the search for
	// a common divisor stops. The divisor is then tested against Written.
	Multiple = 1e-8
	// Count is how far any number may be from the whole one that it stands for.
	Count = 1e-9
	// WholeShare caps what is forgiven, as a share of the step between whole numbers.
	WholeShare = 0.01
)

// Whole reports whether v is a whole number that a float holds exactly.
func Whole(v float64) bool { return v == math.Trunc(v) && math.Abs(v) < 0x1p53 }

// Shortest returns the decimal within rounding of the value that has clearly
// fewer digits than are known, or the value itself if there is none.
func Shortest(value, rounding float64) float64 {
	if math.Abs(value) <= rounding {
		return 0
	}
	if !(rounding > 0) || Whole(value) {
		return value
	}
	// Powers of ten are exact up to 1e22, which makes the quotient the nearest float.
	places := min(22, max(0, math.Floor(-math.Log10(16*rounding))))
	scale := math.Pow10(int(places))
	if short := math.Round(value*scale) / scale; math.Abs(short-value) <= rounding {
		return short
	}
	return value
}
