package transform

// clusters takes the clusters of kmeans, each with its share of the outcomes as
// its probability, under the original weights. Their sizes are not known in
// advance, so there is no guarantee, but the reduced optimum is a bound.
func (a *aggregator) clusters() (*Reduced, error) {
	const why = "clusters may be of any size"
	if a.wholeArgument() == a.count {
		return a.unchanged().promise(0, why), nil
	}
	groups, err := a.cluster()
	if err != nil {
		return nil, err
	}
	reduced, err := a.byShares(groups)
	if err != nil {
		return nil, err
	}
	return reduced.promise(0, why), nil
}
