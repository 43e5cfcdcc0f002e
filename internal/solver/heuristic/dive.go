// Package heuristic holds ways to find solutions, a file for each.
package heuristic

import (
	"math"

	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// Dive rounds up one column after another, the nearest first, and solves the LP
// again, until the point is integral. Raising a column settles more of a typical
// model than lowering one.
type Dive struct{}

// Run dives from the root, and now and then from other nodes.
func (Dive) Run(n tree.Node) {
	first := n.Occasion == tree.BeforeCuts && math.IsInf(n.Cutoff(), 1)
	if !first && n.Occasion != tree.AfterCuts && n.Occasion != tree.TaskStart || !n.Solve() {
		return
	}
	limit := n.Work() + n.PivotWork()*int64(1000+2*len(n.Rows)+len(n.Integers())/4)
	n.Dive(func() {
		for range 2*len(n.Integers()) + 1 {
			if len(n.Fractional()) == 0 {
				n.Offer(n.Point())
				return
			}
			if n.Work() > limit || !roundOne(n) {
				return
			}
		}
	})
}

// roundOne reports whether a column could be rounded, up or else down.
func roundOne(n tree.Node) bool {
	x, nearest, most := n.Point(), int32(0), 0.0
	for _, col := range n.Fractional() {
		if fraction := x[col] - math.Floor(x[col]); fraction > most {
			nearest, most = col, fraction
		}
	}
	lower, upper := n.Bounds(nearest)
	floor := math.Floor(x[nearest])
	return floor+1 <= upper && n.Try(domain.Change{Col: nearest, Lower: max(lower, floor+1), Upper: upper}) ||
		floor >= lower && n.Try(domain.Change{Col: nearest, Lower: lower, Upper: min(upper, floor)})
}
