// Package mip is the branch-and-cut tree. It knows lazy constraints, separators
// and heuristics only by the interfaces in this file.
//
// After the root, the search runs in rounds. A round hands the most promising
// open nodes to the workers, each of which searches depth first for a set number
// of nodes and shares nothing until the round ends. The result therefore depends
// neither on timing nor on the number of threads.
package tree

import (
	"context"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
)

// Problem is a scaled minimisation. It is shared by all workers and not changed.
type Problem struct {
	lp.Problem
	Integer []bool
	// ModelRows counts the rows that state the problem. Those after them are
	// redundant: first cuts of the lazy constraints, and then of the separators.
	ModelRows int
	// The true cost is Offset + Unit · Cost·x. Bounds and cutoffs are true costs.
	Unit, Offset float64
	Lattice      lattice.Lattice
	// Variance, if set, is how much each column's cost varies over the outcomes.
	Variance []float64
}

// TrueCost turns a value of the scaled objective into a true cost.
func (p *Problem) TrueCost(scaled float64) float64 { return p.Offset + p.Unit*scaled }

// PivotWork is what one pivot counts for, where work is measured.
func (p *Problem) PivotWork() int64 { return int64(100 + len(p.Rows) + len(p.Cost)) }

// Lazy is a set of constraints too many to list, such as those that hold a column
// above a convex function. A point is a solution only once it meets them all.
type Lazy interface {
	// Measure returns how much the scaled cost of x would rise if its columns with
	// a cost met their constraints, and the worst violation of any other. Unless
	// exact is set, both may be a little low.
	Measure(x []float64, exact bool) (underrated, broken float64)
	// Lift raises those columns of the point measured last to their true values.
	Lift(x []float64)
	// Cut hands add the rows that support the constraints at the point measured
	// last, if they cut off x. A nil x stands for that same point.
	Cut(x []float64, add func(lp.Row))
	// Reset drops whatever would let earlier calls affect later ones.
	Reset()
}

// Shortcut solves a relaxation with all its lazy constraints by a way of its own,
// for when adding them one at a time does not converge.
type Shortcut interface {
	// Patience returns after how many rounds of lazy cuts to take it, or 0 for never.
	Patience() int
	// Solve returns the optimum within the bounds, or nil, and hands add the rows
	// that raise the LP's bound to its cost.
	Solve(ctx context.Context, lower, upper []float64, add func(lp.Row)) []float64
}

// Separator finds cutting planes: rows of the form activity >= Lower that every
// solution meets and x does not. add copies them.
type Separator interface {
	Separate(x []float64, add func(lp.Row))
}

// Constraints is rows of the problem that are too many to list, and that hold only
// integer columns. A point is a solution only once it meets them all.
type Constraints interface {
	// Enforce hands add rows as a Separator does, and at least one if x is whole and
	// breaks any. It returns false if it finds that no point can meet them.
	Enforce(x []float64, add func(lp.Row)) bool
}

// Heuristic looks for solutions, and decides by the node's Occasion when to.
type Heuristic interface {
	Run(Node)
}

// Techniques is the cuts and heuristics of one worker, which uses them from one goroutine.
type Techniques struct {
	Lazy        Lazy        // may be nil
	Shortcut    Shortcut    // may be nil
	Constraints Constraints // may be nil
	// Separators run at the root. NodeSeparators also run below it, and for as
	// long as they find cuts, so they should be quick and their cuts strong.
	Separators, NodeSeparators []Separator
	Heuristics                 []Heuristic
}

// Solution is a point that the caller has accepted.
type Solution struct {
	Cost  float64
	Point []float64 // in the caller's terms; nil if only the cost is known
	X     []float64 // the problem's columns at or near it; may be nil
}

// Restriction is the problem within tighter bounds, and cuts that hold for it.
type Restriction struct {
	Lower, Upper []float64 // only those of integer columns count
	Cuts         []lp.Row
}

// Options steers a search.
type Options struct {
	Gap           float64
	Threads       int
	Engine        lp.Factory
	NewTechniques func() Techniques
	// Accept rounds a point and checks it against the caller's own model. Its cost
	// is +Inf if it fails. If Accept is nil, only the root's bound is sought.
	Accept func(x []float64) Solution
	// SolveFixed solves the problem with its integer columns fixed, by other
	// means than the tree's LP. It may be nil if there are no other columns.
	SolveFixed func(context.Context, Restriction) (lp.Answer, Solution)
	// Incumbent is the solution to beat. Its cost is +Inf if there is none.
	Incumbent Solution
	// Floor is a bound that is already known, or -Inf.
	Floor float64

	// CheapNodes says that branching costs less than care does, as on a knapsack.
	// Lazy cuts are then added only where they may nearly close a node.
	CheapNodes bool
	// Hedges says that the rows alone would leave few points fractional, as those
	// of a network do, so that the lazy constraints are the cause.
	Hedges bool
	// LazyWork is the operations that one call of Measure takes.
	LazyWork int64
	// CutRounds caps the rounds of separation at the root.
	CutRounds int
	// MayRestart lets the search end early, once many columns are fixed.
	MayRestart bool
	// WorkLimit and NodeLimit, if positive, stop the search after about that much.
	WorkLimit, NodeLimit int64
	// TreeMemory caps the bytes of the open nodes.
	TreeMemory int64
	// Progress, if set, is told the incumbent's cost and the bound as they change.
	Progress func(incumbent, bound float64, nodes int64)
}

// Result is the outcome of a search. Unbounded only means that the first LP was.
type Result struct {
	Status lp.Status
	Best   Solution
	Bound  float64
	Nodes  int64
	// Work weighs the pivots and nodes, those of heuristics included, by PivotWork.
	Work int64
	// Restart, if set, is what remains to be searched; the status is then Stopped.
	// Outside it nothing costs less than Outside.
	Restart *Restriction
	Outside float64
}
