package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// process solves a node, and either closes it or picks its first child.
func (w *worker) process(origin branching) (verdict, branching) {
	// Integers without bounds can be tightened forever, and no limit would see it.
	maxChanges := len(w.integers) + 10
	for changes := 0; ; changes++ {
		if !w.domain.Propagate() {
			return closed, branching{}
		}
		result := w.relax()
		if result == closed || result == split {
			w.task.history.record(origin, min(w.bound, max(w.cutoff, origin.parentBound)))
			origin = branching{}
		}
		if result != split {
			return result, branching{}
		}
		if len(w.fractional) == 0 {
			return w.settle()
		}
		w.fixByReducedCost()
		mark := w.domain.Mark()
		if !w.domain.Propagate() {
			return closed, branching{}
		}
		if w.domain.Mark() > mark && slices.ContainsFunc(w.fractional, w.isOutside) {
			continue
		}
		if w.searchNearby(); w.bound >= w.cutoff {
			return w.close(), branching{}
		}
		if result, choice := w.choose(changes < maxChanges); result != changed {
			return result, choice
		}
	}
}

// isOutside reports whether propagation has moved a bound past the column's value.
func (w *worker) isOutside(col int32) bool {
	return w.x[col] < w.domain.Lower[col] || w.x[col] > w.domain.Upper[col]
}

func (w *worker) findFractional() {
	found, count := w.fractional[:cap(w.fractional)], 0
	for _, col := range w.integers {
		found[count] = col
		if math.Abs(w.x[col]-math.RoundToEven(w.x[col])) > tol.Integer {
			count++
		}
	}
	w.fractional = found[:count]
}

// settle closes a node whose LP point is integral and exact, if the point
// proves to be a solution that the bound supports. Otherwise tolerances have
// hidden something, which branching on an unfixed column brings out.
func (w *worker) settle() (verdict, branching) {
	if w.tree.options.Accept == nil {
		return w.close(), branching{}
	}
	cost := w.offer(w.x)
	if w.bound >= w.cutoff {
		return w.close(), branching{}
	}
	magnitude := 0.0
	for j, c := range w.Cost {
		magnitude += math.Abs(c * w.x[j])
	}
	if cost-w.bound <= tol.Settled*w.Unit*(1+magnitude) {
		return closed, branching{}
	}
	if choice, found := w.leastSettled(); found {
		return split, choice
	}
	continuous := w.tree.options.SolveFixed != nil
	switch {
	case continuous && cost-w.bound <= tol.Stalled*w.Unit*magnitude:
		return w.close(), branching{}
	case !continuous || len(w.integers) > 0:
		return w.solveFixed(), branching{}
	}
	return failed, branching{}
}

// solveFixed solves the node as a model of its own, in which the integer
// columns are constants and no big M can leak.
func (w *worker) solveFixed() verdict {
	if w.tree.options.SolveFixed == nil {
		w.offer(w.domain.Lower) // the node is this one point
		return closed
	}
	answer, solution := w.tree.options.SolveFixed(w.tree.ctx, Restriction{Lower: w.domain.Lower, Upper: w.domain.Upper})
	w.adopt(solution)
	switch answer.Status {
	case lp.Optimal, lp.Infeasible:
		w.bound = max(w.bound, answer.Bound)
		return w.close()
	case lp.Stopped:
		return stopped
	}
	return failed
}

// fixByReducedCost tightens the columns that cannot move far off their bound
// without lifting the node's bound past the cutoff.
func (w *worker) fixByReducedCost() {
	scaled, reduced := w.engine.Bound()
	bound, d := w.TrueCost(scaled), w.domain
	room := (w.cutoff - bound) / w.Unit
	for _, col := range w.integers {
		rate, width := math.Abs(reduced[col]), d.Upper[col]-d.Lower[col]
		if !(rate*width > room) || rate <= tol.FixingReducedCost {
			continue
		}
		steps := math.Floor(room / rate)
		c := domain.Change{Col: col, Lower: d.Lower[col], Upper: d.Lower[col] + steps}
		if reduced[col] < 0 {
			c.Lower, c.Upper = d.Upper[col]-steps, d.Upper[col]
		}
		if steps < width && steps < tol.HugeBound && c.Lower <= w.x[col] && w.x[col] <= c.Upper {
			w.task.closed = min(w.task.closed, bound+w.Unit*rate*(steps+1))
			d.Tighten(c)
		}
	}
}
