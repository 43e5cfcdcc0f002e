// Package tol names every tolerance of the solver and of the final check.
//
// They form a ladder. Rounding is the least: nothing may be ruled out for so
// small a miss. The solver's own come next, and apply to the scaled problem, in
// which values and coefficients are near 1 whatever the model's units. The final
// check's are the widest, so that what the solver accepts also passes the check.
package tol

import "math"

// Rounding, in any units.
const (
	// Roundoff is the relative error of a sum of exact values, against the sum
	// of their sizes. It covers some hundreds of roundings.
	Roundoff = 1e-13
	// Epsilon is the relative error of one rounding, and a little more.
	Epsilon = 0x1p-52
)

// The solver's, on the scaled problem.
const (
	// Primal is how far an LP's point may miss a bound or a row.
	Primal = 1e-9
	// Dual is how far a reduced cost may have the wrong sign in a ratio test.
	Dual = 1e-10
	// Integer only decides when a point is worth rounding. The final check
	// decides whether the result is a solution.
	Integer = 1e-6
	// Cut is the least violation for which a lazy row is added. It is above
	// Primal, so that every such row moves the point.
	Cut = 2 * Primal
)

// A proof cannot multiply rounding errors by a missing bound, so these say what
// it may take for 0 on a column whose bound is beyond HugeBound.
const (
	HugeBound = 1e9
	// DualNoise is such a reduced cost.
	DualNoise = 1e-9
	// Cancelled is such a sum in a proof of infeasibility, relative to its terms.
	Cancelled = 1e-11
	// FarBound is the bound from which the last digits of a reduced cost's own sum are taken for 0.
	FarBound = 1e4
)

// The final check's, in the model's units.
const (
	// Check is how far a point may miss a bound, a whole number or a row whose
	// coefficients reach 1. A row of smaller coefficients gets less.
	Check = 1e-6
	// Precision is the relative error allowed to a solver's continuous values.
	Precision = 1e-9
	// AbsoluteGap is the floor under every relative gap.
	AbsoluteGap = 1e-9
)

// Gap returns how far a bound may lie below a cost that counts as optimal.
func Gap(cost, relative float64) float64 { return max(relative*math.Abs(cost), AbsoluteGap) }
