package tol

import "math"

// The simplex method's, on the scaled problem.
const (
	// Resolution is the relative miss that a few roundings cause, and that no
	// pivot can therefore remove.
	Resolution = 16 * Epsilon
	// Unmendable is the miss that is accepted, whatever the sizes involved, if no
	// pivot mends it and nothing proves it real.
	Unmendable = 1e-7
	// DualityGap is how far, relatively, a proved bound may lie below the cost of
	// the point before an engine tries for better multipliers.
	DualityGap = 1e-9
	// Pivot is the least entry, relative to its row, that a ratio test considers
	// while there is another way to go on.
	Pivot = 1e-9
	// StablePivot is the relative size below which a pivot is trusted only if the
	// basis has just been factored.
	StablePivot = 1e-7
	// Noise is the relative size below which an entry of a pivot row is only rounding.
	Noise = 1e-13
	// Progress is the relative gain in the objective that is not a stall.
	Progress = 1e-12
)

// Feasibility returns how far an LP's point may miss a bound or a side of the given size.
func Feasibility(size float64) float64 { return Primal + Resolution*math.Abs(size) }
