package relax

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

const (
	// nodeRounds caps the rounds of cuts at a fractional node below the root. More
	// would make the tree smaller, but not by enough to pay for them.
	nodeRounds = 4
	// lazyRounds is the cap for lazy cuts where points do not hedge. An LP that
	// underrates its point misleads branching, and hands the error down.
	lazyRounds = 30
	// nodeShortfall is the share of a node's distance from the cutoff by which its
	// LP may underrate its point.
	nodeShortfall = 0.3
	// hedgingShortfall is that share where points hedge: a cut must nearly close the node.
	hedgingShortfall = 0.85
)

// MaxRounds is far more rounds of lazy cuts than convergence takes.
func MaxRounds(p *lp.Problem) int { return 20_000 + 1000*len(p.Cost) }

// Solve solves the node's LP and adds cuts for as long as they are worth it.
// The point is exact if it has no fractional column.
func (r *LP) Solve(n tree.Node) tree.Verdict {
	r.stabilizer.reset()
	for round := range MaxRounds(&r.problem.Problem) {
		if round > 0 && n.MustStop() {
			return r.interrupt(n)
		}
		var optimum []float64
		if r.Shortcut != nil && round > 0 && round == r.Shortcut.Patience() {
			optimum = r.takeShortcut(n)
		}
		switch verdict := r.solveLP(n); verdict {
		case tree.Solved:
			n.Report()
		case tree.Stopped:
			return r.interrupt(n)
		default:
			return verdict
		}
		if optimum != nil && r.settlesAt(n, optimum) {
			return tree.Solved
		}
		repeated := round > 0 && slices.Equal(n.Point(), r.Point())
		n.SetPoint(r.Point())
		before := r.added
		switch {
		case repeated:
		case !r.enforce(n, round):
			n.RaiseBound(math.Inf(1))
			return tree.Closed
		case len(n.Fractional()) > 0:
			r.cutFractional(n, round)
		case r.Lazy != nil && r.added == before:
			r.cutExactly(n, round)
		}
		if r.added == before {
			return tree.Solved
		}
	}
	return tree.Failed
}

// enforce adds the lazy rows that the point breaks, and reports false if nothing can meet them.
func (r *LP) enforce(n tree.Node, round int) bool {
	if r.Constraints == nil || len(n.Fractional()) > 0 && round >= r.roundLimit(n) {
		return true
	}
	return r.Constraints.Enforce(n.Point(), func(row lp.Row) {
		r.addCut(row)
		n.KeepCut(row)
	})
}

func (r *LP) isHedging(n tree.Node) bool {
	if !r.hedgesKnown && r.Hedges != nil && n.RootPoint() != nil {
		r.hedges, r.hedgesKnown = r.Hedges(n.RootPoint()), true
	}
	return r.hedges
}

// roundLimit caps the rounds of lazy cuts at a fractional point.
func (r *LP) roundLimit(n tree.Node) int {
	switch {
	case n.AtRoot():
		return min(4*len(r.problem.Cost), 300)
	case r.isHedging(n):
		return nodeRounds
	}
	return lazyRounds
}

// interrupt keeps the best point of a node that was still converging.
func (r *LP) interrupt(n tree.Node) tree.Verdict {
	if r.stabilizer.holdsPoint() {
		n.Offer(r.stabilizer.center)
	}
	return tree.Stopped
}

func (r *LP) cutFractional(n tree.Node, round int) {
	if round >= r.roundLimit(n) {
		return
	}
	// The cuts of a point that hedges converge slowly, and a first solution should not wait for them.
	if n.AtRoot() && n.RootPoint() == nil && round >= lazyRounds && r.Hedges != nil && r.Hedges(n.Point()) {
		n.MarkProvisional()
		return
	}
	if !n.AtRoot() && round < nodeRounds {
		n.Separate(n.Point(), r.addCut)
	}
	if r.Lazy == nil {
		return
	}
	const worthCutting = 1e-3
	underrated, broken := r.measure(n, n.Point(), false)
	if r.problem.Unit*underrated > r.allowedShortfall(n) || broken > worthCutting {
		r.Lazy.Cut(nil, r.addCut)
	}
}

// allowedShortfall is how far the LP may underrate a fractional point before a
// lazy cut is a cheaper way to raise the bound than branching is.
func (r *LP) allowedShortfall(n tree.Node) float64 {
	room, size := n.Cutoff()-n.Bound(), math.Abs(n.Bound()-r.problem.Offset)
	switch {
	case n.AtRoot() && (r.Hedges == nil || !r.Hedges(n.Point())):
		return max(tol.Cut*r.problem.Unit, min(1e-5*size, 0.01*room))
	case n.AtRoot() || math.IsInf(room, 1):
		return 1e-3 * size
	case r.isHedging(n):
		return hedgingShortfall * room
	}
	return nodeShortfall * room
}
