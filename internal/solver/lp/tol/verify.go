package tol

// For judging a solver's answer.
const (
	// CostAgreement is how far two solvers' figures for one cost may differ,
	// relative to it. Outside programs print as few as eight digits.
	CostAgreement = 1e-7
	// SameCost is the relative distance within which a bound is shown as the cost itself.
	SameCost = 1e-12
	// SmallCost is the size of an objective below which AbsoluteGap would be more
	// than a millionth of it. A smaller one is scaled up before it is solved.
	SmallCost = 1e-3
	// LastDigits is the share of a sum that is noise at any size. Precision is too,
	// but only up to Check, as it would be a whole unit of a sum of 1e9.
	LastDigits = 16 * Epsilon
	// BigMMargin widens a range that an LP gave for a big M, relative to its size.
	BigMMargin = 1e-11
)
