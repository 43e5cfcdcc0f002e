package transform

import (
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// partition lists the outcomes of each group.
type partition [][]int32

// means returns the mean of each group, by probability, and its share of the
// probability. It leaves out groups that cannot happen.
func (a *aggregator) means(groups partition) (means []model.Linear, shares []float64) {
	probabilities, total := a.criterion.Probabilities(), 1.0
	if probabilities == nil {
		total = float64(a.count)
	}
	var s sum
	for _, group := range groups {
		mass := 0.0
		for _, k := range group {
			p := massOf(probabilities, int(k))
			s.add(a.term.Outcomes[k], p)
			mass += p
		}
		if mass > 0 {
			means, shares = append(means, s.take(mass)), append(shares, mass/total)
		}
	}
	return means, shares
}

// byShares replaces each group by its mean, with its share as its probability.
// By Jensen's inequality that makes no convex criterion worse, at any point.
func (a *aggregator) byShares(groups partition) (*Reduced, error) {
	means, shares := a.means(groups)
	if onWorst, ok := a.criterion.Hurwicz(); ok {
		return a.hurwicz(means, onWorst)
	}
	criterion := a.criterion.Regroup(shares)
	if err := requireSimpleWindows(criterion, a.term); err != nil {
		return nil, err
	}
	reduced := a.replace(a.over(means, criterion))
	reduced.Bounds = a.criterion.Convex()
	return reduced, nil
}

// hurwicz takes the worst of the means but the best of all outcomes, since the
// best mean could be far above the best outcome.
func (a *aggregator) hurwicz(means []model.Linear, onWorst float64) (*Reduced, error) {
	if onWorst == 0 {
		return a.unchanged(), nil
	}
	criterion, err := named("worst", len(means), nil)
	if err != nil {
		return nil, err
	}
	worst := a.over(means, criterion)
	worst.Factor *= onWorst
	best, err := extreme("best", a.term, 1-onWorst)
	if err != nil {
		return nil, err
	}
	reduced := a.replace(worst, best)
	reduced.Bounds = true
	return reduced, nil
}

// summed returns the criterion whose weights are the sums of consecutive runs,
// of the given lengths, of the weights of equally likely outcomes.
func summed(c *owa.Criterion, lengths []int) (*owa.Criterion, error) {
	steps, sums := c.ByPlace(), make([]float64, len(lengths))
	for i, length := range lengths {
		for _, w := range steps[:length] {
			sums[i] += w
		}
		steps = steps[length:]
	}
	return listed(sums)
}
