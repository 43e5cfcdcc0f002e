package tol

import "math"

// WithoutNoise returns 0 for what rounding leaves when sums of the given size
// cancel. A whole number is kept, as sums of those are exact however large.
func WithoutNoise(value, size float64) float64 {
	if math.Abs(value) <= Roundoff*size && value != math.Round(value) {
		return 0
	}
	return value + 0 // turns -0 into 0
}
