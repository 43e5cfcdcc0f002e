package tol

// Those of the search and its cutting planes, on the scaled problem.
const (
	// Efficacy is the least distance from a point at which a cut is worth adding.
	Efficacy = 1e-4
	// CutRange caps the ratio of a cut's coefficients. A wider one would harm the LP.
	CutRange = 1e6
	// Fraction keeps rounding cuts away from sides that are almost whole, where
	// a small error in the data would be multiplied.
	Fraction = 0.01
	// ValueNoise is the value of a continuous column that is taken for 0.
	ValueNoise = 1e-11
	// Settled is the difference between a point's cost and its node's bound that
	// is only rounding, relative to the terms of that cost.
	Settled = 1e-12
	// Stalled is the difference that is accepted once nothing is left to branch on.
	Stalled = 1e-8
	// FixingReducedCost is the least by which a column is fixed. It is well clear
	// of what a proof takes for 0.
	FixingReducedCost = 1000 * DualNoise
	// RayNoise is how far a ray may run into a side, relative to its length.
	RayNoise = 1e-12
	// OnLattice is the relative error up to which a number counts as a multiple of a step.
	OnLattice = 1e-14
)
