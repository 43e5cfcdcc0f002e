package branch

import (
	"math"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

type variance struct {
	*analysis.Problem
	// binding counts the rows that bind at the root, or is -1 until it is known.
	binding int
}

// NewVariance applies where a point has more fractional columns than the rows can
// explain, as it takes a little of many to spread its risk. A column's variance over
// the outcomes then predicts the gain of branching better than pseudocosts do, which
// the few cuts of a node leave noisy.
func NewVariance(p *analysis.Problem) tree.BranchingRule {
	if len(p.Terms) == 0 {
		return nil
	}
	return &variance{p, -1}
}

func (v *variance) Branch(n tree.Node) (tree.Split, bool) {
	if len(n.Fractional()) == 0 || n.RootPoint() == nil {
		return tree.Split{}, false
	}
	if v.binding < 0 {
		v.binding = v.BindingRows(n.RootPoint())
	}
	if len(n.Fractional()) <= v.binding+2 && !v.IsNetwork {
		return tree.Split{}, false
	}
	x, chosen, best := n.Point(), int32(0), 0.0
	for _, col := range n.Fractional() {
		if v.Variance[col] == 0 {
			return tree.Split{}, false
		}
		fraction := x[col] - math.Floor(x[col])
		if score := v.Variance[col] * v.Variance[col] * fraction * (1 - fraction); score >= best*(1+tol.Epsilon) {
			chosen, best = col, score
		}
	}
	down, up := n.Pseudocosts().Gains(chosen, x[chosen])
	return cheaperFirst(n.SplitAtPoint(chosen), down, up), true
}
