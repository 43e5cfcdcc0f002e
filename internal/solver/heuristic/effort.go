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
	// A run that closes this share of the gap is followed by another at once.
	const greatGain, mostRuns = 0.03, 5
	if n.Work() <= shortSearch || n.Incumbent().X == nil || canWait(p, n) {
		return
	}
	open := n.OpenShare()
	spare := open * open * float64(n.Work()-shortSearch)
	for range mostRuns {
		work, cost := math.Ldexp(firstShare, e.doublings)*spare, n.Incumbent().Cost
		if work < shortestRun || n.MustStop() {
			return
		}
		run(int64(work))
		gain := cost - n.Incumbent().Cost
		if gain > 0 {
			e.doublings = min(e.doublings+1, 2)
		} else {
			e.doublings = max(e.doublings-1, -1)
		}
		if gain <= greatGain*(cost-n.RootBound()) {
			return
		}
	}
}
