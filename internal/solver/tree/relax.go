package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

const (
	// nodeRounds caps the rounds of cuts at a fractional node below the root. More
	// would make the tree smaller, but not by enough to pay for them.
	nodeRounds = 4
	// lazyRounds is the cap for lazy cuts where nodes are not cheap. An LP that
	// underrates its point misleads branching, and hands the error down.
	lazyRounds = 30
	// nodeShortfall is the share of a node's distance from the cutoff by which its
	// LP may underrate its point.
	nodeShortfall = 0.3
	// cheapShortfall is that share where nodes are cheap: a cut must nearly close the node.
	cheapShortfall = 0.85
	// nodeEfficacy is how deep a pooled cut must be to be added below the root.
	nodeEfficacy = 0.01
)

// MaxRounds is far more rounds of lazy cuts than convergence takes.
func MaxRounds(p *lp.Problem) int { return 20_000 + 1000*len(p.Cost) }

// solveLP solves the node's LP as it stands, and raises the node's bound.
// A positive iterations caps its pivots.
func (w *worker) solveLP(iterations int) (result verdict) {
	switch w.engine.Solve((w.cutoff-w.Offset)/w.Unit, iterations) {
	case lp.Optimal, lp.IterationLimit:
		result = split
	case lp.CutOff:
		result = closed
	case lp.Infeasible:
		w.bound = math.Inf(1)
		return closed
	case lp.Stopped:
		return stopped
	case lp.Unbounded:
		if w.atRoot && math.IsInf(w.bound, -1) {
			w.tree.unbounded = true
			return stopped
		}
		return failed
	default:
		return failed
	}
	bound, _ := w.engine.Bound()
	if w.bound = max(w.bound, w.TrueCost(bound)); w.bound >= w.cutoff {
		return closed
	}
	return result
}

// relax solves the node's LP and adds cuts for as long as they are worth it.
// On split the point is in x, and is exact if it has no fractional column.
func (w *worker) relax() verdict {
	w.stabilizer.reset()
	for round := range MaxRounds(&w.Problem.Problem) {
		if round%16 == 0 && w.tree.ctx.Err() != nil {
			return w.interrupt()
		}
		var optimum []float64
		if s := w.techniques.Shortcut; s != nil && round > 0 && round == s.Patience() {
			optimum = w.takeShortcut()
		}
		switch result := w.solveLP(0); result {
		case closed:
			return w.close()
		case stopped:
			return w.interrupt()
		case failed:
			return failed
		}
		if w.atRoot {
			w.noteReducedCosts()
			if round < 4 || round%16 == 0 {
				w.tree.report(min(w.task.best.Cost, w.stabilizer.cost), w.bound)
			}
		}
		if optimum != nil && w.settlesAt(optimum) {
			return split
		}
		repeated := round > 0 && slices.Equal(w.x, w.engine.Point())
		copy(w.x, w.engine.Point())
		w.findFractional()
		before := w.added
		switch {
		case repeated:
		case !w.enforce(round):
			w.bound = math.Inf(1)
			return closed
		case len(w.fractional) > 0:
			w.cutFractional(round)
		case w.techniques.Lazy != nil && w.added == before:
			w.cutExactly(round)
		}
		if w.added == before {
			return split
		}
	}
	return failed
}

// enforce adds the lazy rows that the point breaks, and reports false if
// nothing can meet them. Those of the root are pooled, so that restarts keep them.
func (w *worker) enforce(round int) bool {
	switch c := w.techniques.Constraints; {
	case c == nil || len(w.fractional) > 0 && round >= w.roundLimit():
		return true
	case !w.atRoot:
		return c.Enforce(w.x, w.addCut)
	default:
		return c.Enforce(w.x, func(row lp.Row) {
			w.addCut(row)
			w.tree.pool.Add(row)
		})
	}
}

// roundLimit caps the rounds of lazy cuts at a fractional point.
func (w *worker) roundLimit() int {
	switch {
	case w.atRoot:
		return min(4*len(w.Cost), 300)
	case w.tree.options.CheapNodes:
		return nodeRounds
	}
	return lazyRounds
}

// interrupt keeps the best point of a node that was still converging.
func (w *worker) interrupt() verdict {
	if w.stabilizer.holdsPoint() {
		w.offer(w.stabilizer.center)
	}
	return stopped
}

func (w *worker) cutFractional(round int) {
	if round >= w.roundLimit() {
		return
	}
	if !w.atRoot && !w.tree.options.CheapNodes && round < nodeRounds {
		w.tree.pool.Violated(w.x, nodeEfficacy, w.addCut)
		for _, s := range w.techniques.NodeSeparators {
			s.Separate(w.x, w.addCut)
		}
	}
	if w.techniques.Lazy == nil {
		return
	}
	underrated, broken := w.techniques.Lazy.Measure(w.x, false)
	if w.Unit*underrated > w.allowedShortfall() || broken > 1e-3 {
		w.techniques.Lazy.Cut(nil, w.addCut)
	}
}

// allowedShortfall is how far the LP may underrate a fractional point before a
// lazy cut is a cheaper way to raise the bound than branching is.
func (w *worker) allowedShortfall() float64 {
	room, size := w.cutoff-w.bound, math.Abs(w.bound-w.Offset)
	switch {
	case w.atRoot && !w.tree.options.CheapNodes:
		return max(tol.Cut*w.Unit, min(1e-5*size, 0.01*room))
	case math.IsInf(room, 1):
		return 1e-3 * size
	case w.tree.options.CheapNodes:
		return cheapShortfall * room
	}
	return nodeShortfall * room
}
