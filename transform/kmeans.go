package transform

import (
	"slices"

	"github.com/owac/owac/internal/reformulate/cluster"
	"github.com/owac/owac/owa"
)

// kmeans is the paper's heuristic: the means of m clusters, under the weights
// split into m runs as evenly as possible. A small cluster counts as much as a
// large one, so there is no guarantee, and the reduced optimum is no bound.
func (a *aggregator) kmeans() (*Reduced, error) {
	const why = "kmeans is a heuristic"
	if a.wholeArgument() == a.count {
		return a.unchanged().promise(0, why), nil
	}
	groups, err := a.cluster()
	if err != nil {
		return nil, err
	}
	means, _ := a.means(groups)
	criterion, err := a.splitEvenly(len(means))
	if err != nil {
		return nil, err
	}
	return a.replace(a.over(means, criterion)).promise(0, why), nil
}

// splitEvenly sums the weights in the given number of runs, the longer ones first.
func (a *aggregator) splitEvenly(runs int) (*owa.Criterion, error) {
	if a.criterion.Probabilities() != nil {
		return a.criterion.Regroup(slices.Repeat([]float64{1 / float64(runs)}, runs)), nil
	}
	lengths := slices.Repeat([]int{a.count / runs}, runs)
	for i := range a.count % runs {
		lengths[i]++
	}
	return summed(a.criterion, lengths)
}

// cluster returns at most as many clusters as the argument asks for.
func (a *aggregator) cluster() (partition, error) {
	points := cluster.NewPoints(a.term.Outcomes, len(a.model.Columns))
	return points.KMeans(a.ctx, a.wholeArgument(), a.criterion.Probabilities(), a.Seed)
}
