package tree

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/tree/domain"
)

// Occasion is the moment at which heuristics are called.
type Occasion int

// On all occasions but the last two, no other worker is running.
const (
	BeforeLP      Occasion = iota // at the root, which has no point yet
	BeforeCuts                    // at the root, after its first LP
	AfterCuts                     // at the root
	BetweenRounds                 // at the open node of the least bound
	TaskStart                     // at the first node of a subtree, now and then
	InTree                        // every few dozen nodes
)

// Node is what a heuristic sees of the search. Its slices must not be changed.
type Node struct {
	*Problem
	Occasion Occasion
	w        *worker
}

// Context is the search's.
func (n Node) Context() context.Context { return n.w.tree.ctx }

// Point returns the LP's point.
func (n Node) Point() []float64 { return n.w.x }

// Integers lists the integer columns that the problem leaves open.
func (n Node) Integers() []int32 { return n.w.integers }

// Fractional lists those that are not whole at the LP's point.
func (n Node) Fractional() []int32 { return n.w.fractional }

// Bounds returns the node's bounds on a column.
func (n Node) Bounds(col int32) (lower, upper float64) {
	return n.w.domain.Lower[col], n.w.domain.Upper[col]
}

// Bound returns the bound of the node.
func (n Node) Bound() float64 { return n.w.bound }

// Incumbent returns the best solution so far.
func (n Node) Incumbent() Solution { return n.w.task.best }

// Cutoff returns the cost from which a solution is of no use.
func (n Node) Cutoff() float64 { return n.w.cutoff }

// Offer makes x, rounded, the incumbent if it is a solution and is better.
func (n Node) Offer(x []float64) { n.w.offer(x) }

// Adopt makes a solution that was accepted elsewhere the incumbent, if it is better.
func (n Node) Adopt(s Solution) { n.w.adopt(s) }

// Work returns the work of the search so far, as Result counts it.
func (n Node) Work() int64 { return n.w.tree.work + n.w.task.work + n.w.work() }

// Charge adds a heuristic's own work to Work.
func (n Node) Charge(work int64) { n.w.task.work += work }

// Restriction returns the problem without the values that the root's reduced
// costs rule out for solutions below cutoff. Its bounds are the caller's to change.
func (n Node) Restriction(cutoff float64) Restriction {
	r, _, _ := n.w.tree.restrict(cutoff)
	return r
}

// Penalty bounds the cost of all solutions in which an integer column leaves
// the bound that the root's reduced costs prefer.
func (n Node) Penalty(col int32) float64 {
	return max(n.w.tree.fixing.above[col], n.w.tree.fixing.below[col])
}

// Dive calls descend, in which Try may be used, and then returns to the node.
func (n Node) Dive(descend func()) {
	w := n.w
	bound, mark, slot, closed, atRoot := w.bound, w.domain.Mark(), len(w.forks), w.task.closed, w.atRoot
	w.engine.Save(slot)
	w.before = append(w.before[:0], w.x...)
	w.atRoot = false
	descend()
	w.domain.Undo(mark)
	w.engine.Restore(slot)
	w.bound, w.task.closed, w.atRoot = bound, closed, atRoot
	copy(w.x, w.before)
	w.findFractional()
}

// Try makes the changes, propagates them and solves the LP. If that leaves no
// better solution, it takes them back and reports false; the point is then stale.
func (n Node) Try(changes ...domain.Change) bool {
	w := n.w
	bound, mark, slot := w.bound, w.domain.Mark(), len(w.forks)+1
	w.engine.Save(slot)
	for _, c := range changes {
		w.domain.Tighten(c)
	}
	if w.domain.Propagate() && w.relax() == split {
		return true
	}
	w.domain.Undo(mark)
	w.engine.Restore(slot)
	w.bound = bound
	return false
}

// Solve solves the node's LP, on the occasions AfterCuts and BetweenRounds,
// which leave that to the heuristics that want it. It reports if there is a point.
func (n Node) Solve() bool {
	w := n.w
	if w.pending != nil {
		w.solved, w.pending = w.enter(w.pending) && w.relax() == split, nil
	}
	return w.solved
}

func (w *worker) runHeuristics(occasion Occasion) {
	for _, h := range w.techniques.Heuristics {
		if w.bound < w.cutoff && w.tree.ctx.Err() == nil {
			h.Run(Node{w.Problem, occasion, w})
		}
	}
}

// runHeuristics runs them at an open node, which stays open.
func (t *tree) runHeuristics(at *subtree, occasion Occasion) {
	if t.options.CheapNodes {
		return
	}
	w, visit := t.workers[0], &task{root: at}
	w.take(visit)
	w.engine.Reset(nil)
	w.pending = at
	w.runHeuristics(occasion)
	w.end()
	visit.closed, visit.lost = math.Inf(1), math.Inf(1)
	t.merge(&visit.findings)
	t.prune()
}

// searchNearby runs the heuristics now and then in a subtree.
func (w *worker) searchNearby() {
	if w.task.nodes < w.nextSearch {
		return
	}
	w.nextSearch = w.task.nodes + 64 + w.tree.nodes/64
	occasion := InTree
	if w.task.dives {
		occasion, w.task.dives = TaskStart, false
	}
	w.runHeuristics(occasion)
}
