package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree/domain"
	"github.com/owac/owac/model"
)

// offer rounds a point and takes it if it is a better solution. With improve, a
// local search goes on from one that is.
func (w *worker) offer(x []float64, improve bool) {
	s := w.swaps
	if s.load(x); s.score().cost >= w.task.best.cost {
		return
	}
	if w.consider(w.solutionAt(x)); improve {
		w.improve(x)
	}
}

// improve runs the local search from a point, which need not be a solution.
func (w *worker) improve(x []float64) {
	s := w.swaps
	s.load(x)
	if result := s.descend(w.tree.ctx); result.feasible() && result.cost < w.task.best.cost {
		w.consider(w.solutionAt(s.x))
	}
}

// construct opens sites greedily, for a solution before any LP.
func (w *worker) construct() verdict {
	w.improve(w.domain.Lower)
	if best := w.task.best; best.point != nil {
		copy(w.x, w.locate(best.point))
	}
	if !w.propagate() {
		return closed
	}
	return split
}

// search looks for solutions near the LP's point, and leaves the node as it was.
func (w *worker) search() {
	if w.improve(w.x); len(w.clients) == len(w.menus) && w.task.best.point != nil {
		return
	}
	x, counts, start := slices.Clone(w.x), slices.Clone(w.counts), w.export()
	const maxSteps = 5
	for last, step := math.Inf(1), 0; step < maxSteps; step++ {
		w.linearize(&w.estimate, w.counts)
		if !w.dive() {
			break
		}
		w.offer(w.x, false)
		w.improve(w.x)
		copy(w.x, w.swaps.x)
		cost := w.swaps.score().cost
		if cost >= last {
			break
		}
		last = cost
		w.count(w.x, w.counts)
	}
	copy(w.x, x)
	w.counts, w.start, w.restart = append(w.counts[:0], counts...), start, true
}

// dive minimises the estimate, and rounds columns up until the point is whole.
// It reports whether it got there.
func (w *worker) dive() bool {
	d := w.domain
	defer d.Undo(d.Mark())
	status, _ := w.minimize(&w.estimate, math.Inf(1), plainSum)
	for steps := 0; status == lp.Optimal && steps <= len(w.integers); steps++ {
		col, largest := int32(none), 0.0
		for _, j := range w.integers {
			if share := w.x[j] - math.Floor(w.x[j]); share > largest && w.isFractional(j) {
				col, largest = j, share
			}
		}
		if col == none {
			return true
		}
		below, mark := math.Floor(w.x[col]), d.Mark()
		for _, c := range [2]domain.Change{{Col: col, Lower: below + 1, Upper: d.Upper[col]}, {Col: col, Lower: d.Lower[col], Upper: below}} {
			d.Undo(mark)
			if status = lp.Infeasible; c.Lower > c.Upper {
				continue
			}
			if d.Tighten(c); d.Propagate() {
				status, _ = w.solve(math.Inf(1), plainSum)
			}
			if status != lp.Infeasible {
				break
			}
		}
	}
	w.restart = w.restart || status == lp.Failed
	return false
}

// searchPlainly asks the general search, with its cuts and heuristics, for a first
// solution or a proof that there is none. Its cost is the sum of the losses.
func (t *ownTree) searchPlainly() error {
	costs := slices.Clone(t.linear)
	for i, o := range t.terms[0].Outcomes {
		for at, col := range o.Cols {
			costs[col] += t.terms[0].Sign() * o.Coefs[at] * t.masses[i] * t.at(t.total) / t.total
		}
	}
	plain := *t.model
	plain.Columns, plain.Objective = t.columns, model.Objective{}
	plain.Objective.Linear = sparseSum(costs)
	o := t.options
	o.Start, o.Monitor, o.Gap, o.NodeLimit = nil, nil, 0.1, 2000
	answer, err := search.Prepare(&plain).Solve(t.ctx, o)
	if answer.Point != nil {
		t.best = t.accept(answer.Point)
	} else if err == nil && answer.Status == lp.Infeasible {
		t.open.Nodes = nil
	}
	t.report()
	return err
}
