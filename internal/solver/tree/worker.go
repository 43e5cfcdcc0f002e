package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// fork is the child that a depth-first search has yet to come back to.
type fork struct {
	Branch
	mark int // of the domain at the parent
	// saved is set if the relaxation holds the parent's state, in the slot of the fork's number.
	saved bool
}

// worker searches one subtree at a time, depth first.
type worker struct {
	tree *tree // read only, except at the root: it changes between rounds
	*Problem
	integers []int32
	domain   *domain.Domain

	relaxation      entry[Relaxation]
	linear          LinearRelaxation // the same, or nil
	propagators     []entry[Propagator]
	separators      []entry[Separator]
	heuristics      []entry[Heuristic]
	rules           []entry[BranchingRule]
	resetters       []Resetter
	conflictAccount int

	task       *task
	cutoff     float64
	forks      []fork
	nextSearch int64 // the task's node count from which the heuristics run again

	// The state of the node in hand.
	atRoot, hasPoint bool
	justSolved       bool // nothing has changed since the relaxation was solved
	provisional      bool // the root is to be solved again after the first heuristics
	mayTighten       bool // it has not been tightened and solved again too often
	inHeuristic      bool
	saved            bool // for strong branching
	x                []float64
	fractional       []int32
	bound            float64
	pending          *subtree // the node that heuristics may ask to have solved

	// countCut passes a separator's cuts on to addCut.
	countCut, addCut func(lp.Row)
	foundCut         bool
}

func newWorker(t *tree) (*worker, error) {
	techniques, err := t.options.NewTechniques(t.Problem)
	if err != nil {
		return nil, err
	}
	w := &worker{tree: t, Problem: t.Problem, integers: t.integers}
	w.x = make([]float64, len(t.Cost))
	w.fractional = make([]int32, 0, len(t.integers)+1)
	w.domain = domain.New(t.rows, techniques.Relaxation.Plugin.SetBounds)
	w.linear, _ = techniques.Relaxation.Plugin.(LinearRelaxation)
	w.relaxation = enrol(w, techniques.Relaxation)[0]
	w.propagators = enrol(w, techniques.Propagators...)
	w.separators = enrol(w, techniques.Separators...)
	w.heuristics = enrol(w, techniques.Heuristics...)
	w.rules = enrol(w, techniques.Rules...)
	w.conflictAccount = t.accountOf("conflict analysis")
	w.countCut = func(cut lp.Row) {
		w.foundCut = true
		w.addCut(cut)
	}
	return w, nil
}

// run searches the task's subtree until it is done, or until the budget of
// nodes is spent and a dive has ended.
func (w *worker) run(t *task, budget int64) {
	copy(t.history, w.tree.history)
	w.take(t)
	w.load(t.root)
	longestDive := int64(2*len(w.integers)) + 100
	for origin, more := t.root.origin, true; more; {
		t.nodes++
		verdict, split := w.process(origin)
		switch {
		case verdict == Solved && t.nodes < budget+longestDive && !w.hasRunLong():
			w.fork(split[1])
			w.follow(split[0])
			origin = split[0].move
		case verdict == Solved:
			w.fork(split[1])
			w.fork(split[0])
			more = false
		case verdict == Failed && t.root.retry && t.nodes == 1:
			w.splitBlindly()
			more = false
		case verdict != Closed:
			t.open = append(t.open, w.interrupted(verdict))
			more = false
		case t.nodes >= budget || w.hasRunLong():
			more = false
		default:
			origin, more = w.backtrack()
		}
	}
	w.suspend()
}

// hasRunLong reports whether a task of slow nodes should end early, so that the heuristics
// and the monitor get their turn between rounds. A dive for the first solution goes on.
func (w *worker) hasRunLong() bool {
	const longTask = 6_000_000
	return w.task.work > max(longTask, w.tree.work/16) && !math.IsInf(w.cutoff, 1)
}

// interrupted returns the node in hand as one that is still open, without the basis that it had come to.
func (w *worker) interrupted(verdict Verdict) *subtree {
	state := w.state()
	state.Basis = nil
	return &subtree{path: w.path(), state: state, bound: w.bound, retry: verdict != Stopped}
}

func (w *worker) state() State {
	w.relaxation.Plugin.Save(len(w.forks))
	return w.relaxation.Plugin.Export(len(w.forks))
}

// maxBlindSplits caps the nodes that a search splits for lack of an LP.
const maxBlindSplits = 5000

// splitBlindly deals with a node whose LP has failed twice. Smaller parts of it may
// fare better, and a single point needs no LP. What is left is lost.
func (w *worker) splitBlindly() {
	w.task.blindSplits++
	d := w.domain
	tooWide := func(col int32) bool { return d.Upper[col]-d.Lower[col] > maxBlindSplits }
	if w.tree.blindSplits >= maxBlindSplits || len(w.integers) == 0 || slices.ContainsFunc(w.integers, tooWide) {
		w.task.lost = w.bound
		return
	}
	split, found := w.splitAnyColumn()
	if !found {
		if w.solveFixed() != Closed {
			w.task.lost = w.bound
		}
		return
	}
	mark := d.Mark()
	for _, branch := range split {
		d.Tighten(branch.Change)
		w.task.open = append(w.task.open, w.interrupted(Failed))
		d.Undo(mark)
	}
}

func (w *worker) take(t *task) {
	t.findings = newFindings(w.tree.best, len(w.tree.accounts))
	w.task = t
	w.cutoff = w.tree.cutoff(t.best.Cost)
	w.bound = t.root.bound
	w.forks = w.forks[:0]
	w.nextSearch = 0
	w.pending = nil
	w.forgetPoint()
	clear(w.x)
	for _, resetter := range w.resetters {
		resetter.Reset()
	}
}

// load puts the relaxation and the domain at a node, with no trace of earlier ones.
func (w *worker) load(n *subtree) {
	w.relaxation.Plugin.Load(n.state)
	w.domain.Reset()
	for _, change := range n.path {
		w.domain.Tighten(change)
	}
	if n.decision != nil {
		n.decision.Impose(w.relaxation.Plugin)
	}
}

// fork leaves a child of the node in hand for later.
func (w *worker) fork(child Branch) {
	// A rationed relaxation that was passed over has no state of this node.
	saved := w.hasPoint || w.relaxation.Use == Always
	if saved {
		w.relaxation.Plugin.Save(len(w.forks))
	}
	w.forks = append(w.forks, fork{child, w.domain.Mark(), saved})
}

// backtrack enters the deepest child left that may still hold a better solution.
func (w *worker) backtrack() (origin move, found bool) {
	for len(w.forks) > 0 {
		last := len(w.forks) - 1
		f := &w.forks[last]
		w.forks = w.forks[:last]
		if f.Bound >= w.cutoff {
			w.task.closed = min(w.task.closed, f.Bound)
			continue
		}
		w.domain.Undo(f.mark)
		if f.saved {
			w.relaxation.Plugin.Restore(last)
		}
		w.follow(f.Branch)
		return f.move, true
	}
	return move{}, false
}

// suspend hands the forks back to the tree, before any nodes that the task has left open.
func (w *worker) suspend() {
	open := make([]*subtree, len(w.forks))
	for slot, f := range slices.Backward(w.forks) {
		w.domain.Undo(f.mark)
		if f.Decision == nil {
			w.domain.Tighten(f.Change)
		}
		open[slot] = &subtree{path: w.path(), decision: f.Decision, bound: f.Bound, origin: f.move}
		if f.saved {
			open[slot].state = w.relaxation.Plugin.Export(slot)
		}
	}
	w.task.open = append(open, w.task.open...)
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

func (w *worker) mustStop() bool {
	return w.task.work >= w.task.allowance || w.tree.ctx.Err() != nil
}

// close gives up the node in hand, whose bound is proved.
func (w *worker) close() Verdict {
	w.task.closed = min(w.task.closed, w.bound)
	return Closed
}

func (w *worker) offer(x []float64) float64 {
	if w.tree.options.Accept == nil {
		return math.Inf(1)
	}
	s := w.tree.options.Accept(x)
	w.adopt(s)
	return s.Cost
}

func (w *worker) adopt(s Solution) {
	if s.Cost >= w.task.best.Cost {
		return
	}
	w.task.best = s
	w.cutoff = w.tree.cutoff(s.Cost)
	if w.task.alone {
		w.report()
	}
}

// report tells the monitor of a task that runs alone, and takes up what it answers.
func (w *worker) report() {
	t := w.task
	if w.atRoot {
		t.provedBound = w.bound
	}
	other := w.tree.report(Progress{t.best, t.provedBound, w.tree.nodes, w.tree.work + t.work})
	if other.Cost < t.best.Cost {
		t.best = other
		w.cutoff = w.tree.cutoff(other.Cost)
	}
}
