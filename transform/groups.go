package transform

import "slices"

// groups is the ℓ-aggregation of Chassein, Goerigk, Kasperski and Zieliński: the
// means of ℓ consecutive outcomes, under the sums of ℓ consecutive weights. For
// nonnegative losses and convex weights, at every point
//
//	reduced value <= true value <= ℓρ · reduced value.
func (a *aggregator) groups() (*Reduced, error) {
	return a.inRuns(sequence(a.count), a.wholeArgument())
}

// inRuns merges each run of size outcomes, taken in the given order.
func (a *aggregator) inRuns(order []int32, size int) (*Reduced, error) {
	obstacle := a.obstacle(true)
	if size == 1 {
		return a.unchanged().promise(1, obstacle), nil
	}
	groups := partition(slices.Collect(slices.Chunk(order, size)))
	_, hurwicz := a.criterion.Hurwicz()
	ratio, convex := float64(size), a.criterion.Convex()
	if convex {
		ratio = a.criterion.Ratio(size)
	}
	var reduced *Reduced
	var err error
	// Zeros may fill up a short group only where they are the best of outcomes.
	shortWithoutZeros := a.count%size != 0 && obstacle != ""
	if hurwicz || a.criterion.Probabilities() != nil || convex && shortWithoutZeros {
		reduced, err = a.byShares(groups)
	} else {
		reduced, err = a.bySums(groups, convex)
	}
	if err != nil {
		return nil, err
	}
	return reduced.promise(ratio, obstacle), nil
}

// bySums gives the i-th worst mean the i-th run of weights. If pad is set, a
// short last group is filled up with outcomes that are 0 and have no weight.
func (a *aggregator) bySums(groups partition, pad bool) (*Reduced, error) {
	lengths := make([]int, len(groups))
	for i, group := range groups {
		lengths[i] = len(group)
	}
	criterion, err := summed(a.criterion, lengths)
	if err != nil {
		return nil, err
	}
	means, _ := a.means(groups)
	if last := len(groups) - 1; pad && lengths[last] < lengths[0] {
		var padded sum
		padded.add(means[last], float64(lengths[last]))
		means[last] = padded.take(float64(lengths[0]))
	}
	reduced := a.replace(a.over(means, criterion))
	reduced.Bounds = a.criterion.Convex()
	return reduced, nil
}
