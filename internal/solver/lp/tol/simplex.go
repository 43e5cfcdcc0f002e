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

// What is accepted from lp_solve, whose own tolerances are wider than ours.
const (
	// LibraryPrimal is how far its point may miss a bound or a row of size 1.
	LibraryPrimal = 2e-8
	// LibraryGap is how far, relatively, the proved bound may lie below its point's cost.
	LibraryGap = 1e-7
)

// The dense simplex method's.
const (
	// DensePerturbation is the size of the first changes of cost that break ties.
	// It is far above Dual, which would otherwise hide it.
	DensePerturbation = 1e-6
	// Refine is the relative error of a pivot row from which iterative refinement
	// is applied. It is well below Pivot, so that no error passes for an entry.
	Refine = 1e-11
)

// The sparse factorisation's.
const (
	// Drop is the size below which a computed entry is taken for 0, so that
	// cancellation leaves a sparse vector sparse.
	Drop = 1e-14
	// Singular is the size below which no entry can be a pivot.
	Singular = 1e-11
	// Threshold is the least size of a pivot relative to its column. It bounds
	// the growth of the entries, and leaves a choice for the sake of sparsity.
	Threshold = 0.1
	// BorderThreshold is the size relative to its row below which a pivot is
	// avoided, because the dense rows are not in sight when it is chosen.
	BorderThreshold = 1e-3
)

// The sparse simplex method's.
const (
	// Residual is how far the updated point may drift from the rows' equations.
	Residual = Primal / 100
	// Fixed is how far a point may miss the value of a fixed column. It is far
	// below Primal because, beside a big M, a trace of such a column counts.
	Fixed = Primal / 1000
	// Perturbation is the relative size of the changes that break ties. It is far
	// above Primal and Dual, which would otherwise hide it.
	Perturbation = 5e-7
	// Shift is the greatest dual infeasibility that a shift of the cost removes.
	// A greater one is worth a first phase.
	Shift = 1e-5
	// PivotAgreement is how far, relatively, a pivot computed from its row may
	// differ from the same computed from its column.
	PivotAgreement = 1e-7
)
