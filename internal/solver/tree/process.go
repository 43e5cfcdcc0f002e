package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// process works on the node in hand, which the move has led to. The split is set
// if the verdict is Solved.
func (w *worker) process(origin move) (Verdict, Split) {
	// Integers without bounds can be tightened forever, and no limit would see it.
	maxChanges := len(w.integers) + 10
	for changes := 0; !w.mustStop(); changes++ {
		w.mayTighten = changes < maxChanges
		w.forgetPoint()
		if !w.propagate() {
			return Closed, Split{}
		}
		verdict := w.relaxIfDue()
		if verdict == Closed {
			w.learnFromRelaxation()
		}
		if verdict == Closed || verdict == Solved {
			w.task.history.record(origin, min(w.bound, max(w.cutoff, origin.parentBound)))
			origin = move{}
		}
		if verdict != Solved && verdict != Unsolved {
			return verdict, Split{}
		}
		cost := math.Inf(1)
		if verdict == Solved && len(w.fractional) == 0 {
			cost = w.offer(w.x)
			if w.isSettledBy(cost) {
				return Closed, Split{}
			}
		} else if verdict == Solved {
			w.justSolved = true
			if !w.propagate() {
				return Closed, Split{}
			}
			if w.mayTighten && slices.ContainsFunc(w.fractional, w.isOutside) {
				continue
			}
			w.fractional = slices.DeleteFunc(w.fractional, w.isOutside)
			w.searchNearby()
			if w.bound >= w.cutoff {
				return w.close(), Split{}
			}
		}
		mark := w.domain.Mark()
		if split, found := w.askRules(); found {
			return Solved, split
		}
		if w.domain.Mark() > mark {
			continue
		}
		if split, found := w.splitAnyColumn(); found {
			return Solved, split
		}
		return w.settleLeaf(cost), Split{}
	}
	return Stopped, Split{}
}

func (w *worker) forgetPoint() {
	w.hasPoint = false
	w.fractional = w.fractional[:0]
}

// isOutside reports whether propagation has moved a bound past the column's value.
func (w *worker) isOutside(col int32) bool {
	return w.x[col] < w.domain.Lower[col] || w.x[col] > w.domain.Upper[col]
}

// propagate tightens the node by its rows and its propagators, and reports whether
// it may still hold a better solution.
func (w *worker) propagate() bool {
	open := w.propagateInPasses()
	w.justSolved = false
	if !open {
		w.learn()
	}
	return open
}

func (w *worker) propagateInPasses() bool {
	const maxPasses = 20
	for range maxPasses {
		if !w.domain.Propagate() {
			return false
		}
		mark := w.domain.Mark()
		if !w.propagateConflicts() {
			return false
		}
		for _, propagator := range w.propagators {
			if w.isDue(propagator.Use, propagator.account) && !w.callPropagator(propagator) {
				return false
			}
		}
		if w.domain.Mark() == mark {
			return true
		}
		w.justSolved = false
	}
	return w.domain.Propagate()
}

func (w *worker) callPropagator(propagator entry[Propagator]) bool {
	c, mark := w.beginCall(), w.domain.Mark()
	open := propagator.Plugin.Propagate(Node{w})
	if w.bound >= w.cutoff {
		w.close()
		open = false
	}
	w.endCall(c, propagator.account, !open || w.domain.Mark() > mark)
	return open
}

func (w *worker) relaxIfDue() Verdict {
	if !w.isDue(w.relaxation.Use, w.relaxation.account) {
		return Unsolved
	}
	c, best := w.beginCall(), w.task.best.Cost
	verdict := w.relax()
	w.endCall(c, w.relaxation.account, verdict == Closed || w.task.best.Cost < best)
	return verdict
}

func (w *worker) relax() Verdict {
	verdict := w.relaxation.Plugin.Solve(Node{w})
	w.hasPoint = verdict == Solved
	if verdict == Closed {
		w.close()
	}
	if !w.hasPoint {
		w.forgetPoint()
	}
	return verdict
}

func (w *worker) separate(separator entry[Separator], x []float64, add func(lp.Row)) {
	c := w.beginCall()
	w.addCut, w.foundCut = add, false
	w.task.work += separator.Plugin.Separate(x, w.countCut)
	w.endCall(c, separator.account, w.foundCut)
}

// isSettledBy reports whether a whole point of the given cost closes the node.
// If the bound does not support that cost, tolerances have hidden something.
func (w *worker) isSettledBy(cost float64) bool {
	if w.tree.options.Accept == nil || w.bound >= w.cutoff {
		w.close()
		return true
	}
	return cost-w.bound <= tol.Settled*w.Unit*(1+w.costMagnitude())
}

func (w *worker) costMagnitude() (sum float64) {
	for j, cost := range w.Cost {
		sum += math.Abs(cost * w.x[j])
	}
	return sum
}

// settleLeaf deals with a node whose integer columns are all fixed. Cost is that of its point.
func (w *worker) settleLeaf(cost float64) Verdict {
	continuous := w.tree.options.SolveFixed != nil
	switch {
	case continuous && cost-w.bound <= tol.Stalled*w.Unit*w.costMagnitude():
		return w.close()
	case continuous && len(w.integers) == 0:
		return Failed
	}
	return w.solveFixed()
}

// solveFixed solves the node as a model of its own, in which the integer
// columns are constants and no big M can leak.
func (w *worker) solveFixed() Verdict {
	if w.tree.options.SolveFixed == nil {
		w.offer(w.domain.Lower) // the node is this one point
		return Closed
	}
	answer, solution := w.tree.options.SolveFixed(Restriction{Lower: w.domain.Lower, Upper: w.domain.Upper})
	w.adopt(solution)
	switch answer.Status {
	case lp.Optimal, lp.Infeasible:
		w.bound = max(w.bound, answer.Bound)
		return w.close()
	case lp.Stopped:
		return Stopped
	}
	return Failed
}
