// Package propagate holds the ways to tighten a node, a file for each. The rows
// themselves are propagated by the tree's domain.
package propagate

import (
	"math"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/domain"
)

type reducedCosts struct{}

// NewReducedCostFixing tightens the columns that cannot move far off their bound
// without lifting the node's bound past the cutoff.
func NewReducedCostFixing(*analysis.Problem) tree.Propagator { return reducedCosts{} }

func (reducedCosts) Propagate(n tree.Node) bool {
	proof, known := n.Proof()
	if !known {
		return true
	}
	room, d, x := (n.Cutoff()-proof.Bound)/proof.Unit, n.Domain(), n.Point()
	for _, col := range n.Integers() {
		rate, width := math.Abs(proof.Reduced[col]), d.Upper[col]-d.Lower[col]
		if !(rate*width > room) || rate <= tol.FixingReducedCost {
			continue
		}
		steps := math.Floor(room / rate)
		c := domain.Change{Col: col, Lower: d.Lower[col], Upper: d.Lower[col] + steps}
		if proof.Reduced[col] < 0 {
			c.Lower, c.Upper = d.Upper[col]-steps, d.Upper[col]
		}
		if steps < width && steps < tol.HugeBound && c.Lower <= x[col] && x[col] <= c.Upper {
			n.Exclude(proof.Bound + proof.Unit*rate*(steps+1))
			d.Tighten(c)
		}
	}
	return true
}
