package search

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
)

// change sets a column's bounds. On the trail it holds the ones replaced.
type change struct {
	col          int32
	lower, upper float64
}

// fork is the child that a depth-first search has yet to come back to. The
// engine holds its parent's basis in the slot of the same number.
type fork struct {
	trail  int // the length of the trail at the parent
	child  change
	origin branching
}

// worker searches one subtree at a time, depth first.
type worker struct {
	tree *tree // read only: it changes between rounds
	*problem
	engine     lp.Engine
	separators []*separator
	swaps      *swapSearch // nil if it does not suit the model

	task         *task
	cutoff       float64
	lower, upper []float64
	trail        []change
	forks        []fork
	nextSearch   int64 // the task's node count from which the swap search runs again

	// The state of the node in hand.
	x          []float64
	bound      float64
	fractional []int32
	excess     []float64 // how far each term's criterion is above its column
	stabilizer stabilizer
	diving     bool
	before     []float64 // x, during a dive
}

func newWorker(t *tree) (*worker, error) {
	engine, err := t.options.Engine(t.ctx, &t.Problem)
	if err != nil {
		return nil, err
	}
	n := len(t.Cost)
	w := &worker{
		tree: t, problem: t.problem, engine: engine, separators: t.separators(),
		lower: make([]float64, n), upper: make([]float64, n), x: make([]float64, n),
		fractional: make([]int32, len(t.integers)+1), excess: make([]float64, len(t.terms)),
	}
	w.swaps = newSwapSearch(w)
	return w, nil
}

func (p *problem) separators() []*separator {
	separators := make([]*separator, len(p.terms))
	for i, t := range p.terms {
		separators[i] = newSeparator(t, len(p.Cost))
	}
	return separators
}

// verdict is what became of a node.
type verdict int

const (
	closed  verdict = iota
	split           // it is to be branched on
	changed         // its bounds were tightened, so it is to be solved again
	failed          // its LP could not be solved
	stopped
)

// run searches the task's subtree until it is done, or until the budget of
// nodes is spent and a dive has ended.
func (w *worker) run(t *task, budget int64) {
	w.begin(t)
	origin := t.root.origin
	for {
		t.nodes++
		result, choice := w.process(origin)
		switch {
		case result == split:
			origin = w.descend(choice)
			if t.nodes < budget+int64(2*len(w.integers))+100 {
				continue
			}
			w.engine.Save(len(w.forks))
			w.suspend(&node{path: w.path(), start: w.engine.Export(len(w.forks)), bound: w.bound, origin: origin})
		case result == failed && t.root.retry && t.nodes == 1:
			w.salvage()
		case result == failed || result == stopped:
			w.suspend(&node{path: w.path(), bound: w.bound, retry: result == failed})
		case t.nodes >= budget:
			w.suspend(nil)
		default:
			var more bool
			if origin, more = w.backtrack(); more {
				continue
			}
		}
		return
	}
}

// maxSalvages caps the nodes that a search splits without an LP to guide it.
const maxSalvages = 5000

// salvage deals with a node whose LP has failed twice. Smaller parts of it may
// fare better, and a single point needs no LP. What is left is lost.
func (w *worker) salvage() {
	w.task.salvages++
	at := slices.IndexFunc(w.integers, func(col int32) bool { return w.lower[col] < w.upper[col] })
	tooWide := func(col int32) bool { return w.upper[col]-w.lower[col] > maxSalvages }
	switch {
	case w.tree.salvages >= maxSalvages || len(w.integers) == 0 || slices.ContainsFunc(w.integers, tooWide):
		w.task.lost = w.bound
	case at < 0:
		if w.solveFixed() != closed {
			w.task.lost = w.bound
		}
	default:
		col, trail := w.integers[at], len(w.trail)
		w.x[col] = (w.lower[col] + w.upper[col]) / 2
		for _, up := range [2]bool{false, true} {
			w.tighten(w.child(w.branchOn(col, up)))
			w.task.open = append(w.task.open, &node{path: w.path(), bound: w.bound, retry: true})
			w.undo(trail)
		}
	}
}

func (w *worker) begin(t *task) {
	t.findings = findings{best: w.tree.best, closed: math.Inf(1), lost: math.Inf(1)}
	t.history = w.tree.history.clone()
	w.task, w.cutoff, w.bound = t, w.tree.cutoff(t.best), t.root.bound
	w.trail, w.forks, w.nextSearch = w.trail[:0], w.forks[:0], 0
	copy(w.lower, w.Lower)
	copy(w.upper, w.Upper)
	w.engine.Reset(t.root.start)
	for _, c := range t.root.path {
		w.tighten(c)
	}
	for _, s := range w.separators {
		s.forget()
	}
}

func (w *worker) tighten(c change) {
	w.trail = append(w.trail, change{c.col, w.lower[c.col], w.upper[c.col]})
	w.set(c)
}

func (w *worker) set(c change) {
	w.lower[c.col], w.upper[c.col] = c.lower, c.upper
	w.engine.SetBounds(int(c.col), c.lower, c.upper)
}

func (w *worker) undo(length int) {
	for _, old := range slices.Backward(w.trail[length:]) {
		w.set(old)
	}
	w.trail = w.trail[:length]
}

// descend enters one child of the node, and leaves a fork for the other.
func (w *worker) descend(first branching) branching {
	second := first
	second.up, second.distance = !first.up, 1-first.distance
	w.engine.Save(len(w.forks))
	w.forks = append(w.forks, fork{len(w.trail), w.child(second), second})
	w.tighten(w.child(first))
	return first
}

// backtrack enters the deepest child left that may still hold a better solution.
func (w *worker) backtrack() (origin branching, found bool) {
	for len(w.forks) > 0 {
		last := len(w.forks) - 1
		f := w.forks[last]
		w.forks = w.forks[:last]
		if w.bound = f.origin.parentBound; w.bound >= w.cutoff {
			w.close()
			continue
		}
		w.undo(f.trail)
		w.tighten(f.child)
		w.engine.Restore(last)
		return f.origin, true
	}
	return branching{}, false
}

// suspend hands the forks back to the tree, and then the node in hand, if any.
func (w *worker) suspend(current *node) {
	open := make([]*node, len(w.forks), len(w.forks)+1)
	for slot, f := range slices.Backward(w.forks) {
		w.undo(f.trail)
		w.tighten(f.child)
		open[slot] = &node{path: w.path(), start: w.engine.Export(slot), bound: f.origin.parentBound, origin: f.origin}
	}
	if current != nil {
		open = append(open, current)
	}
	w.task.open = open
}

func (w *worker) path() []change {
	path := make([]change, 0, min(len(w.trail), len(w.integers)))
	for _, col := range w.integers {
		if w.lower[col] != w.Lower[col] || w.upper[col] != w.Upper[col] {
			path = append(path, change{col, w.lower[col], w.upper[col]})
		}
	}
	return path
}

// close gives up the node in hand, whose bound is proved.
func (w *worker) close() verdict {
	w.tree.close(&w.task.findings, w.bound)
	return closed
}

// offer makes the LP point, rounded, the incumbent if it passes the model's own
// check and is better. It returns the point's cost, or +Inf if it fails.
func (w *worker) offer(x []float64) float64 {
	point := w.solution(x)
	if w.tree.options.Relax || len(w.model.Check(point, tol.Precision)) > 0 {
		return math.Inf(1)
	}
	cost := w.model.Objective.Cost(point)
	if cost < w.task.best {
		w.task.best, w.task.point, w.cutoff = cost, point, w.tree.cutoff(cost)
	}
	return cost
}
