package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// fork is the child that a depth-first search has yet to come back to. The
// engine holds its parent's basis in the slot of the same number.
type fork struct {
	mark   int // of the domain at the parent
	child  domain.Change
	origin branching
}

// worker searches one subtree at a time, depth first.
type worker struct {
	tree *tree // read only, except at the root: it changes between rounds
	*Problem
	integers   []int32
	engine     lp.Engine
	domain     *domain.Domain
	techniques Techniques
	addCut     func(lp.Row)
	added      int // counts the calls of addCut

	task       *task
	cutoff     float64
	forks      []fork
	nextSearch int64 // the task's node count from which the heuristics run again

	// The state of the node in hand.
	atRoot     bool
	x          []float64
	bound      float64
	fractional []int32
	candidates []candidate
	stabilizer stabilizer
	before     []float64 // x, during a dive
	pending    *subtree  // the node that heuristics may ask to have solved
	solved     bool
}

func newWorker(t *tree) (*worker, error) {
	engine, err := t.options.Engine(t.ctx, &t.Problem.Problem)
	if err != nil {
		return nil, err
	}
	w := &worker{
		tree: t, Problem: t.Problem, integers: t.integers, engine: engine, domain: domain.New(t.rows, engine.SetBounds),
		techniques: t.options.NewTechniques(), x: make([]float64, len(t.Cost)), fractional: make([]int32, len(t.integers)+1),
	}
	w.addCut = func(cut lp.Row) {
		engine.AddCut(cut)
		w.added++
	}
	return w, nil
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
	copy(t.history, w.tree.history)
	w.begin(t)
	defer w.end()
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
			w.suspend(&subtree{path: w.path(), start: w.engine.Export(len(w.forks)), bound: w.bound, origin: origin})
		case result == failed && t.root.retry && t.nodes == 1:
			w.splitWithoutLP()
		case result == failed || result == stopped:
			w.suspend(&subtree{path: w.path(), bound: w.bound, retry: result == failed})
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

// maxBlindSplits caps the nodes that a search splits without an LP to guide it.
const maxBlindSplits = 5000

// splitWithoutLP deals with a node whose LP has failed twice. Smaller parts of it may
// fare better, and a single point needs no LP. What is left is lost.
func (w *worker) splitWithoutLP() {
	w.task.blindSplits++
	d := w.domain
	at := slices.IndexFunc(w.integers, func(col int32) bool { return d.Lower[col] < d.Upper[col] })
	tooWide := func(col int32) bool { return d.Upper[col]-d.Lower[col] > maxBlindSplits }
	switch {
	case w.tree.blindSplits >= maxBlindSplits || len(w.integers) == 0 || slices.ContainsFunc(w.integers, tooWide):
		w.task.lost = w.bound
	case at < 0:
		if w.solveFixed() != closed {
			w.task.lost = w.bound
		}
	default:
		col, mark := w.integers[at], d.Mark()
		w.x[col] = (d.Lower[col] + d.Upper[col]) / 2
		for _, up := range [2]bool{false, true} {
			d.Tighten(w.child(w.branchOn(col, up)))
			w.task.open = append(w.task.open, &subtree{path: w.path(), bound: w.bound, retry: true})
			d.Undo(mark)
		}
	}
}

func (w *worker) begin(t *task) {
	w.take(t)
	w.load(t.root)
}

func (w *worker) take(t *task) {
	t.findings = newFindings(w.tree.best)
	w.task, w.cutoff, w.bound = t, w.tree.cutoff(t.best.Cost), t.root.bound
	w.forks, w.nextSearch, w.pending, w.solved = w.forks[:0], 0, nil, true
}

// load puts the engine and the domain at a node, with no trace of earlier ones.
func (w *worker) load(n *subtree) {
	w.engine.Reset(n.start)
	w.domain.Reset()
	for _, c := range n.path {
		w.domain.Tighten(c)
	}
	if w.techniques.Lazy != nil {
		w.techniques.Lazy.Reset()
	}
}

// enter loads a node, and reports whether propagation leaves it any point.
func (w *worker) enter(n *subtree) bool {
	w.load(n)
	return w.domain.Propagate()
}

func (w *worker) end() { w.task.work += w.work() }

// work estimates the time of the task so far, repeatably. A node costs a few pivots besides its own.
func (w *worker) work() int64 { return (4*w.task.nodes + w.engine.Iterations()) * w.PivotWork() }

// descend enters one child of the node, and leaves a fork for the other.
func (w *worker) descend(first branching) branching {
	second := first.sibling()
	w.engine.Save(len(w.forks))
	w.forks = append(w.forks, fork{w.domain.Mark(), w.child(second), second})
	w.domain.Tighten(w.child(first))
	w.bound = first.bound
	return first
}

// backtrack enters the deepest child left that may still hold a better solution.
func (w *worker) backtrack() (origin branching, found bool) {
	for len(w.forks) > 0 {
		last := len(w.forks) - 1
		f := w.forks[last]
		w.forks = w.forks[:last]
		if w.bound = f.origin.bound; w.bound >= w.cutoff {
			w.close()
			continue
		}
		w.domain.Undo(f.mark)
		w.domain.Tighten(f.child)
		w.engine.Restore(last)
		return f.origin, true
	}
	return branching{}, false
}

// suspend hands the forks back to the tree, and then the node in hand, if any.
func (w *worker) suspend(current *subtree) {
	open := make([]*subtree, len(w.forks), len(w.forks)+1)
	for slot, f := range slices.Backward(w.forks) {
		w.domain.Undo(f.mark)
		w.domain.Tighten(f.child)
		open[slot] = &subtree{path: w.path(), start: w.engine.Export(slot), bound: f.origin.bound, origin: f.origin}
	}
	if current != nil {
		open = append(open, current)
	}
	w.task.open = open
}

func (w *worker) path() []domain.Change {
	d := w.domain
	path := make([]domain.Change, 0, min(d.Mark(), len(w.integers)))
	for _, col := range w.integers {
		if d.Lower[col] != w.Lower[col] || d.Upper[col] != w.Upper[col] {
			path = append(path, domain.Change{Col: col, Lower: d.Lower[col], Upper: d.Upper[col]})
		}
	}
	return path
}

// close gives up the node in hand, whose bound is proved.
func (w *worker) close() verdict {
	w.task.closed = min(w.task.closed, w.bound)
	return closed
}

// offer makes x, rounded, the incumbent if the caller accepts it and it is
// better. It returns the point's cost, or +Inf if it is no solution.
func (w *worker) offer(x []float64) float64 {
	if w.tree.options.Accept == nil {
		return math.Inf(1)
	}
	s := w.tree.options.Accept(x)
	w.adopt(s)
	return s.Cost
}

func (w *worker) adopt(s Solution) {
	if s.Cost < w.task.best.Cost {
		w.task.best, w.cutoff = s, w.tree.cutoff(s.Cost)
		if w.atRoot {
			w.tree.report(s.Cost, w.bound)
		}
	}
}
