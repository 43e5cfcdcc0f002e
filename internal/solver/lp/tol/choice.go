package tol

// For outcomes that are a choice.
const (
	// SameCoefficient is the relative difference up to which a column counts as
	// filling a row. It covers a change of units, and no real shortfall.
	SameCoefficient = 1e-14
	// LeastProbability is the smallest that a sum of probabilities is sure to show.
	LeastProbability = 1e-9
	// CountExcess is the share of an outcome's mass by which a count must leave its
	// range for a cut. It keeps cuts well clear of Primal.
	CountExcess = 1e-6
)
