package tol

// For models whose big Ms dwarf their values.
const (
	// BigM is the size, against the rest of its row, from which an integer column's
	// coefficient needs care. From there on Roundoff of it is more than Check.
	BigM = Check / Roundoff
	// Overscaled is the size of a solution's cost terms, in the scaled problem,
	// below which DualNoise is no longer far below the gap.
	Overscaled = 1.0 / 256
)
