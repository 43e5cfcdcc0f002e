package tree

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
)

// Solution is a point that the caller has accepted.
type Solution struct {
	Cost  float64
	Point []float64 // in the caller's terms; nil if only the cost is known
	X     []float64 // the problem's columns at or near it; may be nil
}

// NoSolution is worse than any solution.
func NoSolution() Solution { return Solution{Cost: math.Inf(1)} }

// Restriction is the problem within tighter bounds, and cuts that hold for it.
type Restriction struct {
	Lower, Upper []float64 // only those of integer columns count
	Cuts         []lp.Row
	// Root is the state of the relaxation at the root.
	Root State
}

// Progress is how far a search has come.
type Progress struct {
	Best        Solution
	Bound       float64
	Nodes, Work int64
}

// Monitor is told the progress of a search, at moments that do not depend on the
// threads and at which no other worker runs. It may block. It returns a solution
// from elsewhere, which the search takes up if it is better.
type Monitor func(Progress) Solution

// Options steers a search.
type Options struct {
	Gap     float64
	Threads int
	// NewTechniques makes the plug-ins of one worker. The problem may have gained cuts as rows.
	NewTechniques func(*Problem) (Techniques, error)
	// Accept rounds a point and checks it against the caller's own model. Its cost
	// is +Inf if it fails. If Accept is nil, only the root's bound is sought.
	Accept func(x []float64) Solution
	// SolveFixed solves the problem with its integer columns fixed, by other
	// means than the relaxation. It may be nil if there are no other columns.
	SolveFixed func(Restriction) (lp.Answer, Solution)
	// SolveWithin, if set, searches a restriction as a problem of its own, for about
	// so much work. It returns the best solution that it has, and the work done.
	SolveWithin func(r Restriction, incumbent Solution, work int64) (Solution, int64)
	// Incumbent is the solution to beat. Its cost is +Inf if there is none.
	Incumbent Solution
	// Floor is a bound that is already known, or -Inf.
	Floor float64
	// Root is the state from which the relaxation begins.
	Root State

	// CutRounds caps the rounds of separation at the root.
	CutRounds int
	// MayRestart lets the search end early, once many columns are fixed.
	MayRestart bool
	// WorkLimit and NodeLimit, if positive, stop the search after about that much.
	WorkLimit, NodeLimit int64
	// TreeMemory caps the bytes of the open nodes.
	TreeMemory int64
	Monitor    Monitor // may be nil
	Ledger     *Ledger // may be nil
	// Learnt, if set, is shown each conflict clause, so that it can be checked.
	Learnt func(clause *lp.Row)
}

// Result is the outcome of a search. Unbounded only means that the first LP was.
type Result struct {
	Status lp.Status
	Progress
	// Restart, if set, is what remains to be searched; the status is then Stopped.
	// Outside it nothing costs less than Outside.
	Restart *Restriction
	Outside float64
}
