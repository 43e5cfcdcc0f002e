package lp

// Request is what every mixed-integer solver is told, beside the model and a
// context that carries the time limit.
type Request struct {
	Gap     float64 // relative
	Threads int
	// Start, if not nil, is a solution to begin from, with a value for each
	// column. A solver may ignore it.
	Start []float64
}

// Answer is a mixed-integer solver's claim about a model, not yet verified.
type Answer struct {
	// Status is Optimal (within the gap), Infeasible, Unbounded (which may
	// also mean infeasible), Stopped or Failed.
	Status Status
	// Point is the best solution found, or nil. It is never a relaxed one.
	Point []float64
	// Bound is a lower bound on the cost, which is the objective with its
	// constant, negated when maximising. It is -Inf if none is known.
	Bound float64
	Nodes int64
	// Trouble may say why the status is Failed, in words that follow the solver's name.
	Trouble string
}

// Progress is told the cost of the best solution and the bound, each infinite
// while there is none, as a solve advances.
type Progress = func(incumbent, bound float64, nodes int64)
