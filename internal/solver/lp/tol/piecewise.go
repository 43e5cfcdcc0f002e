package tol

// For the big Ms of maxima and implications.
const (
	// WholeBigM is the size from which one is rounded up to a whole number, which
	// costs under a hundredth of it and keeps its sums with whole limits exact.
	WholeBigM = 100
	// EasyBigM is the largest that is taken without asking an LP for a smaller one.
	// Beyond it, a binary that is off by Integer moves its row by a tenth of a unit.
	EasyBigM = 1e5
	// HopelessBigM is the least that is refused, relative to the row's largest
	// coefficient. Beside it, that coefficient is less than Primal.
	HopelessBigM = 1 / Primal
	// FinestAmount is how many units the least amount that a continuous column meets
	// counts as, where all are large. It keeps a margin below HopelessBigM.
	FinestAmount = 1e3
	// LargestDerivedBound keeps a helper's bound below what solvers take for infinite.
	LargestDerivedBound = 1e19
)
