package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// task is one worker's part of a round: a node, and a plunge from it.
type task struct {
	root     *node
	searches bool // it is to run the heuristics
	findings
	open  []*node
	gains []gain
}

// worker searches one task at a time.
type worker struct {
	*relaxation
	tree *ownTree // read only, as it changes between rounds
	task *task
	// cutoff closes nodes. strictCutoff allows no gap, so what it rules out needs no record.
	cutoff, strictCutoff float64

	bound    float64
	estimate estimate
	// start is for the engine to take up, if restart is set.
	start   *basis
	restart bool

	swaps   *localSearch
	scratch []float64
	levels  []int
	items   []item
}

// verdict is what became of a node.
type verdict int

const (
	closed verdict = iota
	split
	stopped
)

// enter puts the worker at the task's node, with no trace of earlier ones.
func (w *worker) enter(t *task) {
	t.findings, w.task = newFindings(noSolution()), t
	w.adopt(w.tree.best)
	w.load(t.root)
}

func (w *worker) load(n *node) {
	w.domain.Reset()
	for _, c := range n.path {
		w.domain.Tighten(c)
	}
	w.ranges.unpack(n.ranges)
	w.opened = n.opened
	clear(w.x)
	for _, e := range n.near {
		w.x[e.at] = e.value
	}
	w.bound, w.start, w.restart = n.bound, n.start, true
}

// adopt makes s the task's incumbent if it is no worse.
func (w *worker) adopt(s solution) {
	if s.cost <= w.task.best.cost {
		w.task.best = s
		w.cutoff, w.strictCutoff = w.problem.cutoff(s.cost, w.tree.options.Gap), w.problem.cutoff(s.cost, 0)
	}
}

// here returns the node in hand.
func (w *worker) here() *node {
	n, d := &node{ranges: w.ranges.pack(), opened: w.opened, start: w.start, bound: w.bound}, w.domain
	for _, col := range w.integers {
		if d.Lower[col] != w.lp.Lower[col] || d.Upper[col] != w.lp.Upper[col] {
			n.path = append(n.path, domain.Change{Col: col, Lower: d.Lower[col], Upper: d.Upper[col]})
		}
	}
	for col, value := range w.x[:len(w.kept)] {
		if value != 0 {
			n.near = append(n.near, entry{int32(col), value})
		}
	}
	if !w.restart {
		n.start = w.export()
	}
	return n
}

// run plunges from the task's node, and leaves the other children open.
func (w *worker) run(t *task) {
	const maxPlunge = 50
	w.enter(t)
	from := t.root.origin
	for searches := t.searches; ; searches = false {
		if t.nodes == maxPlunge {
			w.suspend(from)
			return
		}
		t.nodes++
		result, b := w.process(from, searches)
		if result == stopped {
			w.restart, w.start = true, nil
			w.suspend(from)
		}
		if result != split {
			return
		}
		t.open = append(t.open, w.child(b, !b.upFirst))
		if from = w.originOf(b, b.upFirst); !w.descend(b, b.upFirst) {
			return
		}
	}
}

func (w *worker) suspend(from origin) {
	n := w.here()
	n.origin = from
	w.task.open = append(w.task.open, n)
}

// close gives up the node in hand, whose bound is proved.
func (w *worker) close() verdict {
	w.task.closed = min(w.task.closed, w.bound)
	return closed
}

// minimize solves the LP of an estimate.
func (w *worker) minimize(e *estimate, cutoff float64, care care) (lp.Status, float64) {
	w.price(e, cutoff, w.start, w.restart)
	w.start, w.restart = nil, false
	status, bound := w.solve(cutoff, care)
	w.restart = status == lp.Failed
	w.task.solves++
	return status, bound
}

// estimateNear makes the node's estimate at the counts of the point in hand.
func (w *worker) estimateNear() {
	w.counts = slices.Grow(w.counts[:0], len(w.ranges.lower))[:len(w.ranges.lower)]
	w.count(w.x, w.counts)
	w.underestimate(&w.estimate, &w.ranges, w.counts, true)
}

// relax solves the node and tightens it, for as long as that raises its bound by much.
func (w *worker) relax() (result verdict, solved bool) {
	for round := 0; ; round++ {
		if !w.propagate() {
			return closed, false
		} else if w.bound >= w.cutoff {
			return w.close(), false
		}
		if round > 0 {
			const maxRounds, worthwhile = 20, 0.25
			before := w.fresh.value
			w.counts = w.counts[:len(w.ranges.lower)]
			w.underestimate(&w.fresh, &w.ranges, w.counts, false)
			if round == maxRounds || w.fresh.value-before <= worthwhile*(w.cutoff-w.bound) && w.holdsPoint() {
				return split, true
			}
		}
		w.estimateNear()
		status, bound := w.minimize(&w.estimate, w.cutoff, enveloped)
		if w.bound = max(w.bound, bound); status == lp.Stopped {
			return stopped, false
		} else if status == lp.Failed {
			return split, false
		} else if status != lp.Optimal {
			return w.close(), false
		}
		if w.isWhole() {
			w.offer(w.x, true)
		}
		if w.bound >= w.cutoff {
			return w.close(), false
		} else if !w.tightenByDuals() {
			return closed, false
		}
	}
}

// holdsPoint reports whether the point in hand is still within the columns' bounds.
func (w *worker) holdsPoint() bool {
	return !slices.ContainsFunc(w.integers, func(col int32) bool {
		return w.x[col] < w.domain.Lower[col]-tol.Integer || w.x[col] > w.domain.Upper[col]+tol.Integer
	})
}

// process solves a node, and either closes it or says how to split it.
func (w *worker) process(from origin, searches bool) (verdict, branching) {
	if w.tree.ctx.Err() != nil {
		return stopped, branching{}
	}
	result, solved := w.relax()
	if from.distance > 0 && result != stopped && !math.IsInf(min(w.bound, w.cutoff)-from.bound, 0) {
		reached := min(w.bound, w.cutoff)
		if result == closed && !math.IsInf(w.cutoff, 1) {
			reached = w.cutoff
		}
		w.task.gains = append(w.task.gains, gain{from.side, max(0, reached-from.bound) / from.distance})
	}
	if solved {
		result, solved = w.narrow()
	}
	if result != split {
		return result, branching{}
	}
	if solved && searches {
		if w.search(); w.bound >= w.cutoff {
			return w.close(), branching{}
		}
	}
	if !solved {
		w.task.failures++
	}
	const maxFailures = 5000
	if solved || w.tree.failures < maxFailures {
		if b, found := w.choose(solved); found {
			return split, b
		}
		if w.settle(solved) {
			return closed, branching{}
		}
	}
	w.task.lost = min(w.task.lost, w.bound)
	return closed, branching{}
}

// settle deals with a node whose integer columns are all fixed, and reports
// whether its best solution is known.
func (w *worker) settle(solved bool) bool {
	if !w.scaled.Continuous {
		w.consider(w.solutionAt(w.domain.Lower))
		return true
	}
	if !solved {
		return false
	}
	s := w.solutionAt(w.x)
	if w.consider(s); s.point == nil || s.cost-w.bound > tol.Stalled*(math.Abs(s.cost)+w.unit) {
		return false
	}
	w.close()
	return true
}

func (w *worker) consider(s solution) {
	if s.cost < w.task.best.cost {
		w.adopt(s)
	}
}
