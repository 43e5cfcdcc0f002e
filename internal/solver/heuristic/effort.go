package heuristic

import (
	"math"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/tree"
)

// effort sizes the runs of a heuristic that improves the incumbent. A run takes a share of
// the search's work so far, which doubles after a success and halves after a failure. A short
// search gets no runs, and one that is closing its gap only short ones.
type effort struct{ doublings int }

func (e *effort) spend(p *analysis.Problem, n tree.Node, run func(work int64)) {
	const shortSearch, shortestRun, firstShare = 15_000_000, 1_500_000, 0.1
	if n.Work() <= shortSearch || n.Incumbent().X == nil || canWait(p, n) {
		return
	}
	open, cost := n.OpenShare(), n.Incumbent().Cost
	work := math.Ldexp(firstShare, e.doublings) * open * open * float64(n.Work()-shortSearch)
	if work < shortestRun {
		return
	}
	run(int64(work))
	if n.Incumbent().Cost < cost {
		e.doublings = min(e.doublings+1, 2)
	} else {
		e.doublings = max(e.doublings-1, -1)
	}
}
