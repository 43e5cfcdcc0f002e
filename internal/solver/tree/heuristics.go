package tree

import (
	"math"
	"slices"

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

// Restriction returns the problem without the values that the root's reduced
// costs rule out for solutions below cutoff. Its bounds are the caller's to change.
func (n Node) Restriction(cutoff float64) Restriction {
	r, _ := n.w.tree.restrict(cutoff)
	return r
}

// Penalty bounds the cost of all solutions in which an integer column leaves
// the bound that the root's reduced costs prefer.
func (n Node) Penalty(col int32) float64 {
	return max(n.w.tree.fixing.above[col], n.w.tree.fixing.below[col])
}

// OpenShare returns how much of the root's gap is still open, on the occasions AfterCuts and BetweenRounds.
func (n Node) OpenShare() float64 {
	share := (n.Cutoff() - n.w.task.provedBound) / (n.Cutoff() - n.RootBound())
	if math.IsNaN(share) {
		return 1
	}
	return max(0, min(1, share))
}

// MaySearchWithin reports whether SearchWithin is available. It is not within such a search.
func (n Node) MaySearchWithin() bool { return n.w.tree.options.SolveWithin != nil }

// SearchWithin searches a restriction for a better solution, for about so much work.
func (n Node) SearchWithin(r Restriction, work int64) {
	found, spent := n.w.tree.options.SolveWithin(r, n.Incumbent(), max(1, min(work, n.WorkLeft())))
	n.Charge(spent)
	n.Adopt(found)
}

// Dive calls descend, in which Try may be used, and then returns to the node.
func (n Node) Dive(descend func()) {
	w := n.w
	bound, closed, atRoot, point := w.bound, w.task.closed, w.atRoot, slices.Clone(w.x)
	mark, slot := w.domain.Mark(), len(w.forks)
	w.relaxation.Plugin.Save(slot)
	w.atRoot = false
	descend()
	w.domain.Undo(mark)
	w.relaxation.Plugin.Restore(slot)
	w.bound, w.task.closed, w.atRoot = bound, closed, atRoot
	w.hasPoint = true
	n.SetPoint(point)
}

// Try makes the changes, propagates them and solves the relaxation. If that leaves
// no better solution, it takes them back and reports false; the point is then stale.
func (n Node) Try(changes ...domain.Change) bool {
	w := n.w
	bound, mark, slot := w.bound, w.domain.Mark(), len(w.forks)+1
	w.relaxation.Plugin.Save(slot)
	for _, change := range changes {
		w.domain.Tighten(change)
	}
	if w.propagate() && w.relax() == Solved {
		return true
	}
	w.domain.Undo(mark)
	w.relaxation.Plugin.Restore(slot)
	w.bound = bound
	return false
}

// Solve solves the node's relaxation, on the occasions AfterCuts and BetweenRounds,
// which leave that to the heuristics that want it. It reports if there is a point.
func (n Node) Solve() bool {
	w := n.w
	if pending := w.pending; pending != nil {
		w.pending = nil
		w.load(pending)
		return w.propagate() && w.relax() == Solved
	}
	return w.hasPoint
}

// InHeuristic reports whether a heuristic is running. What it learns of a node is not
// kept, so a relaxation should not spend work on tightening it.
func (n Node) InHeuristic() bool { return n.w.inHeuristic }

func (w *worker) runHeuristics(occasion Occasion) {
	w.inHeuristic = true
	defer func() { w.inHeuristic = false }()
	for _, heuristic := range w.heuristics {
		if w.bound >= w.cutoff || w.mustStop() {
			return
		}
		if occasion == AfterCuts || w.isDue(heuristic.Use, heuristic.account) && w.heuristicsAreDue(occasion) {
			c, before := w.beginCall(), w.task.best.Cost
			heuristic.Plugin.Run(Node{w}, occasion)
			w.endCall(c, heuristic.account, w.task.best.Cost < before)
		}
	}
}

// heuristicsAreDue caps the work of all heuristics together between rounds, where the
// dear ones run. The cap falls as the bound closes in, since a proof then needs the time.
func (w *worker) heuristicsAreDue(occasion Occasion) bool {
	const least, most = 0.1, 0.6
	if occasion != BetweenRounds || math.IsInf(w.cutoff, 1) {
		return true
	}
	work := int64(0)
	for _, heuristic := range w.heuristics {
		work += w.tree.accounts[heuristic.account].Work
	}
	n := Node{w}
	open := n.OpenShare()
	return float64(work) <= max(least, most*open*open*open)*float64(w.tree.work)
}

// runHeuristics runs them at an open node, which stays open.
func (t *tree) runHeuristics(at *subtree, occasion Occasion) {
	w, visit := t.workers[0], t.loneTask(at)
	w.take(visit)
	w.pending = at
	w.runHeuristics(occasion)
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
		occasion = TaskStart
		w.task.dives = false
	}
	w.runHeuristics(occasion)
}
