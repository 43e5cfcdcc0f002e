package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// Solve bounds the node and narrows its ranges. It offers whole points itself, and calls
// them Unsolved, since the tree would check each against the whole model.
func (r *relaxation) Solve(n tree.Node) tree.Verdict {
	r.node = n
	r.proof.Bound = math.Inf(-1)
	if r.enumeration.isDone {
		return r.exhausted()
	}
	verdict := r.relax()
	// The root is narrowed once, and not again after each round of cuts.
	if verdict == tree.Solved && !n.InHeuristic() && (!n.AtRoot() || n.RootPoint() == nil) {
		verdict = r.narrow()
	}
	if verdict != tree.Solved {
		return verdict
	}
	n.SetPoint(r.x)
	if len(n.Fractional()) > 0 {
		return tree.Solved
	}
	if r.isExactLeaf() {
		return tree.Closed
	}
	if len(r.integers) == 0 || n.InHeuristic() {
		return tree.Solved
	}
	return tree.Unsolved
}

// isExactLeaf reports whether all integer columns are fixed, and the bound is the cost of x.
func (r *relaxation) isExactLeaf() bool {
	d := r.node.Domain()
	if slices.ContainsFunc(r.integers, func(col int32) bool { return d.Lower[col] < d.Upper[col] }) {
		return false
	}
	cost := r.submit(r.point())
	return !math.IsInf(cost, 1) && cost-r.node.Bound() <= tol.Stalled*(math.Abs(cost)+r.unit)
}

// point returns the core's columns of x.
func (r *relaxation) point() []float64 { return r.x[:len(r.costs)] }

// exhausted closes a node that holds no better solution than the incumbent.
func (r *relaxation) exhausted() tree.Verdict {
	r.node.RaiseBound(math.Inf(1))
	return tree.Closed
}

// relax solves the node and tightens it, for as long as that raises its bound by much.
func (r *relaxation) relax() tree.Verdict {
	const maxRounds, worthwhile = 20, 0.25
	for round := 0; ; round++ {
		if !r.propagate() {
			return r.exhausted()
		}
		if r.room() <= 0 {
			return tree.Closed
		}
		if round > 0 {
			before := r.fresh.Value
			r.levels.Underestimate(&r.fresh, &r.ranges, r.counts)
			if round == maxRounds || r.fresh.Value-before <= worthwhile*r.room() && r.holdsPoint() {
				return tree.Solved
			}
		}
		r.underestimate()
		verdict, bound := r.minimize(r.node.Cutoff(), bounding)
		r.node.RaiseBound(bound)
		if verdict != tree.Solved {
			return verdict
		}
		r.offerIfWhole()
		if r.room() <= 0 {
			return tree.Closed
		}
		if !r.tightenByDuals() {
			return r.exhausted()
		}
	}
}

// underestimate makes the node's estimate at the counts in hand, or else at those of the incumbent.
func (r *relaxation) underestimate() {
	if len(r.counts) < r.ranges.Len() {
		clear(r.x)
		copy(r.x, r.node.Incumbent().X)
		r.recount()
	}
	r.counts = r.ranges.Clamp(r.counts)
	r.levels.Underestimate(&r.estimate, &r.ranges, r.counts)
}

func (r *relaxation) recount() {
	r.counts = zeros(r.counts, r.ranges.Len())
	r.count(r.x, r.counts)
}

// holdsPoint reports whether x is still within the columns' bounds.
func (r *relaxation) holdsPoint() bool {
	d := r.node.Domain()
	return !slices.ContainsFunc(r.integers, func(col int32) bool {
		return r.x[col] < d.Lower[col]-tol.Integer || r.x[col] > d.Upper[col]+tol.Integer
	})
}

func (r *relaxation) isFractional(col int32) bool {
	return math.Abs(r.x[col]-math.RoundToEven(r.x[col])) > tol.Integer
}

func (r *relaxation) isWhole() bool { return !slices.ContainsFunc(r.integers, r.isFractional) }

// purpose says what an LP is solved for. Each takes the cuts of those before it, and more.
type purpose int

const (
	guiding  purpose = iota // a heuristic needs only the cuts on the menus
	probing                 // the counts must keep to their ranges
	bounding                // the cost must follow W's envelope, and the bound is the node's
)

// minimize solves the LP of r.estimate, and returns a proved bound. After Solved
// the point and its counts are in hand. Closed means that the bound has reached the cutoff.
func (r *relaxation) minimize(cutoff float64, p purpose) (tree.Verdict, float64) {
	r.price(cutoff)
	for _, cut := range r.queued {
		r.engine.AddCut(cut)
	}
	r.queued = nil
	bound := math.Inf(-1)
	var rounds cutRounds
	for {
		verdict, reached := r.solveLP(cutoff, p)
		bound = max(bound, reached)
		if verdict == tree.Failed || verdict == tree.Stopped {
			r.start, r.mustReset = warmStart{}, true
		}
		if verdict != tree.Solved {
			return verdict, bound
		}
		// Cuts that are lost in the engine's tolerances would be found again and again.
		repeated := rounds.menus > 0 && slices.Equal(r.x, r.engine.Point())
		copy(r.x, r.engine.Point())
		if repeated {
			rounds = lastRounds
		}
		if !r.separate(&rounds, bound, cutoff, p) {
			return tree.Solved, bound
		}
	}
}

// solveLP solves the LP as it stands, in stretches that the tree's limits can end.
func (r *relaxation) solveLP(cutoff float64, p purpose) (tree.Verdict, float64) {
	const (
		firstStretch   = 2000
		pivotsPerSize  = 50 // more can only be cycling
		pivotsPerSolve = 2  // what a solve costs besides its pivots
	)
	n, size, bound := r.node, r.pivotWork(), math.Inf(-1)
	constant := r.table.constant + r.linearConstant
	for stretch := int64(firstStretch); stretch < pivotsPerSize*size; stretch += stretch / 2 {
		if n.MustStop() {
			return tree.Stopped, bound
		}
		before := r.engine.Iterations()
		status := r.engine.Solve((cutoff-constant)/r.unit, int(min(stretch, 1+n.WorkLeft()/size)))
		n.Charge((pivotsPerSolve + r.engine.Iterations() - before) * size)
		switch status {
		case lp.Infeasible:
			return tree.Closed, math.Inf(1)
		case lp.Stopped:
			return tree.Stopped, bound
		case lp.Failed, lp.Unbounded:
			return tree.Failed, bound
		}
		scaled, reduced := r.engine.Bound()
		bound = constant + r.unit*scaled
		if status == lp.CutOff || bound >= cutoff {
			return tree.Closed, max(bound, cutoff)
		}
		if p == bounding {
			r.proof.Bound, r.proof.Unit = bound, r.unit
			copy(r.proof.Reduced, reduced)
			n.RaiseBound(bound)
		}
		if p != guiding {
			n.Report()
		}
		if status == lp.Optimal {
			return tree.Solved, bound
		}
	}
	return tree.Failed, bound
}

func zeros(memory []float64, size int) []float64 {
	memory = slices.Grow(memory[:0], size)[:size]
	clear(memory)
	return memory
}
