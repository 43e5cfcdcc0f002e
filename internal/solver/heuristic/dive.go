// Package heuristic holds ways to find solutions, a file for each.
package heuristic

import (
	"math"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/domain"
)

type dive struct{ *analysis.Problem }

// NewDive rounds up one column after another, the nearest first, and solves the LP
// again, until the point is integral. Raising a column settles more of a typical
// model than lowering one.
func NewDive(p *analysis.Problem) tree.Heuristic { return dive{p} }

// Run dives from the root, and now and then from other nodes.
func (d dive) Run(n tree.Node, occasion tree.Occasion) {
	due := false
	switch occasion {
	case tree.BeforeCuts:
		due = math.IsInf(n.Cutoff(), 1)
	case tree.AfterCuts, tree.TaskStart:
		due = !canWait(d.Problem, n)
	}
	if !due || !n.Solve() {
		return
	}
	limit := n.Work() + d.PivotWork()*int64(1000+2*len(d.Rows)+len(n.Integers())/4)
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

// canWait reports whether heuristics that solve LPs should leave the search to swaps for
// now. Where points hedge, nodes are cheap, and the tree is often done before those would be.
func canWait(p *analysis.Problem, n tree.Node) bool {
	const patience = 1_000_000 // pivots
	if math.IsInf(n.Cutoff(), 1) || n.RootPoint() == nil {
		return false
	}
	return n.Work() < patience*p.PivotWork() && p.Hedges(n.RootPoint())
}
