package tree

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// Node is what a technique sees of the search. Its slices must not be changed.
type Node struct{ w *worker }

// Context is the search's.
func (n Node) Context() context.Context { return n.w.tree.ctx }

// AtRoot reports whether the node is the root. No other worker is running then.
func (n Node) AtRoot() bool { return n.w.atRoot }

// Gap is the relative gap within which a solution counts as optimal.
func (n Node) Gap() float64 { return n.w.tree.options.Gap }

// Relaxation returns the worker's own.
func (n Node) Relaxation() Relaxation { return n.w.relaxation.Plugin }

// Integers lists the integer columns that the problem leaves open.
func (n Node) Integers() []int32 { return n.w.integers }

// Domain returns the node's bounds, which a technique may tighten.
func (n Node) Domain() *domain.Domain { return n.w.domain }

// Bounds returns the node's bounds on a column.
func (n Node) Bounds(col int32) (lower, upper float64) {
	return n.w.domain.Lower[col], n.w.domain.Upper[col]
}

// HasPoint reports whether the relaxation has been solved at this node.
func (n Node) HasPoint() bool { return n.w.hasPoint }

// Point returns the relaxation's point.
func (n Node) Point() []float64 { return n.w.x }

// RootPoint returns the point that the root had before its cuts, or nil while there is none.
func (n Node) RootPoint() []float64 { return n.w.tree.rootPoint }

// Fractional lists the integer columns that are not whole at the point.
func (n Node) Fractional() []int32 { return n.w.fractional }

// SetPoint copies in the relaxation's point.
func (n Node) SetPoint(x []float64) {
	w := n.w
	copy(w.x, x)
	found, count := w.fractional[:cap(w.fractional)], 0
	for _, col := range w.integers {
		found[count] = col
		if math.Abs(w.x[col]-math.RoundToEven(w.x[col])) > tol.Integer {
			count++
		}
	}
	w.fractional = found[:count]
}

// MarkProvisional asks that the root be solved again, once the heuristics have had its first point.
func (n Node) MarkProvisional() { n.w.provisional = true }

// Proof returns the reduced costs, if the relaxation has just been solved and has them.
func (n Node) Proof() (Proof, bool) {
	if !n.w.justSolved || n.w.linear == nil {
		return Proof{}, false
	}
	return n.w.linear.ReducedCosts(), true
}

// Bound returns the bound of the node.
func (n Node) Bound() float64 { return n.w.bound }

// RootBound returns the bound that the root had after its cuts.
func (n Node) RootBound() float64 { return n.w.tree.fixing.root.bound }

// RaiseBound takes in a bound that is proved for the node, and reports whether that closes it.
func (n Node) RaiseBound(bound float64) (closes bool) {
	n.w.bound = max(n.w.bound, bound)
	return n.w.bound >= n.w.cutoff
}

// Exclude records the bound of a part of the node that a technique leaves out for
// reaching the cutoff. Such a part may still hold a solution within the gap.
func (n Node) Exclude(bound float64) { n.w.task.closed = min(n.w.task.closed, bound) }

// Incumbent returns the best solution so far.
func (n Node) Incumbent() Solution { return n.w.task.best }

// Cutoff returns the cost from which a solution is of no use.
func (n Node) Cutoff() float64 { return n.w.cutoff }

// Target is the cost from which a solution is no better than the incumbent. Unlike the
// cutoff it allows no gap, so what a technique rules out by it needs no Exclude.
func (n Node) Target() float64 {
	best, lattice := n.w.task.best.Cost, n.w.Lattice
	if cutoff := lattice.Cutoff(best, 0); lattice.RoundUp(cutoff) >= best {
		return cutoff
	}
	return best
}

// Offer makes x, rounded, the incumbent if it is a solution and is better. It
// returns the point's cost, or +Inf if it is no solution.
func (n Node) Offer(x []float64) float64 { return n.w.offer(x) }

// Adopt makes a solution that was accepted elsewhere the incumbent, if it is better.
func (n Node) Adopt(s Solution) { n.w.adopt(s) }

// Work returns the work of the search so far.
func (n Node) Work() int64 { return n.w.tree.work + n.w.task.work }

// WorkLeft returns how much more the search may do before it must stop.
func (n Node) WorkLeft() int64 { return n.w.task.allowance - n.w.task.work }

// Charge adds a technique's own work to Work.
func (n Node) Charge(work int64) { n.w.task.work += work }

// MustStop reports whether the time or the work is used up.
func (n Node) MustStop() bool { return n.w.mustStop() }

// Report is for a relaxation to call between the steps of a long solve. At the root
// it tells the monitor, and notes the reduced costs for a restart.
func (n Node) Report() {
	if n.w.atRoot {
		n.w.noteReducedCosts()
		n.w.report()
	}
}

// Separate hands add cuts that x violates, from the pool and from the separators that are due.
func (n Node) Separate(x []float64, add func(lp.Row)) {
	const leastEfficacy = 0.01
	n.w.tree.pool.Violated(x, leastEfficacy, add)
	for _, separator := range n.w.separators {
		if n.w.isDue(separator.Use, separator.account) {
			n.w.separate(separator, x, add)
		}
	}
}

// KeepCut pools a cut that was found at the root, so that restarts keep it.
func (n Node) KeepCut(cut lp.Row) {
	if n.w.atRoot {
		n.w.tree.pool.Add(cut)
	}
}

// Pseudocosts returns what branching has gained so far.
func (n Node) Pseudocosts() Pseudocosts { return n.w.task.history }
