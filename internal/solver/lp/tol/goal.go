package tol

// For holding one objective while another is optimised. The first three are
// relative to the size of the sums behind the objective.
const (
	// Slip is how much an objective that is held may worsen. It is rounding, and
	// too little to show in the digits that are printed.
	Slip = 1e-12
	// SameOutcome is the distance within which two outcomes are on one level.
	SameOutcome = 1e-9
	// Waste is the gain in an outcome below which a solution still counts as
	// efficient, and for which no other solution is taken in its place.
	Waste = 1e-7
	// Blocking is the least multiplier, in the scaled problem, that shows that a
	// row or a bound is met by every optimum. It is well above DualNoise.
	Blocking = 1e-7
)
