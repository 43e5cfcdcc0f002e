package tol

// Those of Benders decomposition.
const (
	// FeasibilityCutScale multiplies a block's proof of infeasibility, so that the
	// least miss that the block rejects is more than the master lets pass.
	FeasibilityCutScale = 16
	// Bite is by how much of its cost the master must underrate a point for the
	// cuts in hand to be tried before any more blocks are solved.
	Bite = 1e-7
)
