package tree

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// Split is the two children of a node. The first is searched first.
type Split [2]Branch

// Swapped returns the split with its other child first.
func (s Split) Swapped() Split { return Split{s[1], s[0]} }

// Branch is the step from a node to one child.
type Branch struct {
	// Change is made unless there is a Decision.
	Change   domain.Change
	Decision Decision
	// Bound holds for the child. A rule may raise it above the parent's.
	Bound float64

	move move
}

// Decision narrows something other than a column, which only the relaxation knows.
// It is never changed once made.
type Decision interface {
	Impose(Relaxation)
}

// move is how far a branch pushes a column from its value in the parent's point,
// for the pseudocosts. Its distance is 0 if there is nothing to learn.
type move struct {
	col                   int32
	up                    bool
	distance, parentBound float64
}

// SplitAfter sends a column to at most floor in the first child, and above it in the second.
func (n Node) SplitAfter(col int32, floor float64) Split {
	lower, upper := n.Bounds(col)
	bound := n.Bound()
	return Split{
		{Change: domain.Change{Col: col, Lower: lower, Upper: floor}, Bound: bound},
		{Change: domain.Change{Col: col, Lower: floor + 1, Upper: upper}, Bound: bound},
	}
}

// SplitAtPoint rounds an open column down in the first child, and up in the second.
func (n Node) SplitAtPoint(col int32) Split {
	lower, upper := n.Bounds(col)
	value := n.w.x[col]
	floor := max(lower, min(upper-1, math.Floor(value)))
	split := n.SplitAfter(col, floor)
	split[0].move = move{col, false, value - floor, n.Bound()}
	split[1].move = move{col, true, floor + 1 - value, n.Bound()}
	return split
}

// SplitInHalf halves the range of an open column, with the lower half first.
func (n Node) SplitInHalf(col int32) Split {
	lower, upper := n.Bounds(col)
	return n.SplitAfter(col, math.Floor((lower+upper)/2))
}

// SplitBy makes a child for each of two decisions, which together leave out no solution.
func (n Node) SplitBy(first, second Decision) Split {
	return Split{{Decision: first, Bound: n.Bound()}, {Decision: second, Bound: n.Bound()}}
}

// follow enters a child of the node in hand.
func (w *worker) follow(b Branch) {
	w.bound = b.Bound
	if b.Decision != nil {
		b.Decision.Impose(w.relaxation.Plugin)
	} else {
		w.domain.Tighten(b.Change)
	}
}

// Lookahead takes some pivots toward a child's bound, and returns to the node. The
// verdict is Solved if that gave a bound, and Closed if the child may be left out.
func (n Node) Lookahead(b Branch, iterations int) (float64, Verdict) {
	w := n.w
	if w.linear == nil || !w.mayTighten {
		return w.bound, Unsolved
	}
	parentBound, mark, slot := w.bound, w.domain.Mark(), len(w.forks)
	if !w.saved {
		w.linear.Save(slot)
		w.saved = true
	}
	w.follow(b)
	verdict := Closed
	if w.propagate() {
		verdict = w.linear.Estimate(n, iterations)
		if verdict == Closed {
			w.close()
			w.learnFromRelaxation()
		}
		if verdict == Closed || verdict == Solved {
			w.task.history.record(b.move, min(w.bound, w.cutoff))
		}
		w.linear.Restore(slot)
	}
	bound := w.bound
	w.domain.Undo(mark)
	w.bound = parentBound
	return bound, verdict
}

// askRules returns the split of the first rule that makes one.
func (w *worker) askRules() (Split, bool) {
	mark := w.domain.Mark()
	w.saved = false
	for _, rule := range w.rules {
		c := w.beginCall()
		split, found := rule.Plugin.Branch(Node{w})
		tightened := w.domain.Mark() > mark
		w.endCall(c, rule.account, found || tightened)
		if found || tightened {
			return split, found
		}
	}
	return Split{}, false
}

// splitAnyColumn is for when no rule applies. It takes the open column that is farthest
// from a whole number, as tolerances may have hidden something there.
func (w *worker) splitAnyColumn() (Split, bool) {
	chosen, farthest := int32(0), -1.0
	for _, col := range w.integers {
		distance := math.Abs(w.x[col] - math.Round(w.x[col]))
		if w.domain.Lower[col] < w.domain.Upper[col] && distance > farthest {
			chosen, farthest = col, distance
		}
	}
	switch {
	case farthest < 0:
		return Split{}, false
	case !w.hasPoint && w.domain.Upper[chosen]-w.domain.Lower[chosen] < tol.HugeBound:
		return Node{w}.SplitInHalf(chosen), true
	}
	split := Node{w}.SplitAtPoint(chosen)
	if split[0].move.distance > 0.5 {
		return split.Swapped(), true
	}
	return split, true
}
