package lp

import "math"

// PowerOfTwo returns the greatest power of two that is at most v. Scaling by
// one adds no rounding error.
func PowerOfTwo(v float64) float64 {
	_, exponent := math.Frexp(v)
	return math.Ldexp(1, exponent-1)
}

// SizeRange returns the least and the greatest size among the coefficients.
func SizeRange(coefs []float64) (smallest, largest float64) {
	smallest = math.Inf(1)
	for _, coef := range coefs {
		smallest, largest = min(smallest, math.Abs(coef)), max(largest, math.Abs(coef))
	}
	return smallest, largest
}
