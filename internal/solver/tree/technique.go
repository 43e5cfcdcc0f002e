package tree

import "github.com/owac/owac/internal/solver/lp"

// Verdict is what became of a node.
type Verdict int

const (
	// Closed means that the node holds no better solution. Its bound says why.
	Closed Verdict = iota
	// Solved means that the node has a bound and a point.
	Solved
	// Unsolved means that the node stays open without a point.
	Unsolved
	// Failed means numerical trouble.
	Failed
	// Stopped means that a limit was met.
	Stopped
	// Unbounded means that the root's relaxation has no least cost.
	Unbounded
)

// Relaxation bounds the cost of a node. It charges its own work.
type Relaxation interface {
	// SetBounds is told each change to the bounds of an integer column.
	SetBounds(col int, lower, upper float64)
	// Solve raises the node's bound, to +Inf if it has no point, and sets its point.
	// It may tighten the node.
	Solve(Node) Verdict
	// Load returns to the problem's own bounds and takes up a state, which may be
	// zero. Nothing that happened before may affect later calls.
	Load(State)
	// Save remembers the state in a numbered slot, Restore returns to it, and
	// Export returns it. None of them touches the bounds.
	Save(slot int)
	Restore(slot int)
	Export(slot int) State
	Close()
}

// LinearRelaxation is a relaxation that is an LP over the problem's columns. Only
// such a one gets cuts, strong branching and reduced-cost fixing.
type LinearRelaxation interface {
	Relaxation
	AddCut(lp.Row)
	// Estimate takes at most so many pivots toward the node's bound. It sets no point.
	Estimate(n Node, iterations int) Verdict
	// ReducedCosts returns the proof of the last solve's bound.
	ReducedCosts() Proof
}

// Refuter is a relaxation that can say why it has just closed a node, for conflict analysis.
type Refuter interface {
	// Refutation returns a row of the form activity <= Upper, which every solution in the
	// whole problem that costs less than target meets. The node's bounds should break it.
	Refutation(n Node, target float64) *lp.Row
}

// Proof says that a point costs at least Bound, plus Unit · |Reduced[j]| for each
// unit by which a column j is off the bound that its reduced cost prefers.
type Proof struct {
	Bound, Unit float64
	Reduced     []float64
}

// State is what a relaxation hands from a node to its children. It is never
// changed once made, so workers may share it.
type State struct {
	Basis *lp.Start
	// Own is whatever else the relaxation keeps, or nil.
	Own interface{ Bytes() int64 }
}

// Propagator tightens a node or raises its bound. It is called before the
// relaxation is solved, and after. It returns false if no better solution is left.
type Propagator interface {
	Propagate(Node) bool
}

// Separator finds cutting planes: rows of the form activity >= Lower that every
// solution meets and x does not. add copies them. It returns the work that it did.
type Separator interface {
	Separate(x []float64, add func(lp.Row)) (work int64)
}

// Heuristic looks for solutions, on the occasions that suit it.
type Heuristic interface {
	Run(Node, Occasion)
}

// BranchingRule splits a node, or returns false to leave that to the next rule.
// It may instead tighten the node and return false; the node is then solved again.
type BranchingRule interface {
	Branch(Node) (Split, bool)
}

// Resetter is a technique that remembers something from one call to the next. It
// is reset before each subtree, as which worker gets a subtree must not matter.
type Resetter interface {
	Reset()
}

// Technique is a plug-in under the name by which its work is counted.
type Technique[T any] struct {
	Name   string
	Plugin T
	Use    Use
}

// Use says when a technique is called below the root.
type Use int

const (
	// Rationed techniques get a share of the work that follows their yield.
	Rationed Use = iota
	Always
	// RootOnly is for separators whose cuts would slow the nodes by more than they gain.
	RootOnly
)

// Techniques is the plug-ins of one worker, which uses them from one goroutine.
// Every worker must get the same names in the same order.
type Techniques struct {
	Relaxation  Technique[Relaxation]
	Propagators []Technique[Propagator]
	Separators  []Technique[Separator]
	Heuristics  []Technique[Heuristic]
	// Rules are asked in order, and are never rationed.
	Rules []Technique[BranchingRule]
}
