package transform

import "github.com/owac/owac/internal/reformulate/cluster"

// similar is groups after ordering the outcomes so that like ones share a
// group. The guarantee holds for any order; the true error is usually smaller.
func (a *aggregator) similar() (*Reduced, error) { return a.inSimilarRuns(a.wholeArgument()) }

func (a *aggregator) inSimilarRuns(size int) (*Reduced, error) {
	if size == 1 || size == a.count {
		return a.inRuns(sequence(a.count), size)
	}
	order, err := cluster.NewPoints(a.term.Outcomes, len(a.model.Columns)).Runs(a.ctx, size)
	if err != nil {
		return nil, err
	}
	return a.inRuns(order, size)
}
