package transform

// ratio is similar with the largest groups whose guarantee is within the argument.
func (a *aggregator) ratio() (*Reduced, error) {
	if err := a.requireGuarantee(); err != nil {
		return nil, err
	}
	size := a.wholeArgument() // the guarantee of Hurwicz weights is the size
	if a.criterion.Convex() {
		size = largestSize(a.criterion.ByPlace(), a.Argument)
	}
	reduced, err := a.inSimilarRuns(size)
	if err != nil {
		return nil, err
	}
	reduced.Guarantee = min(reduced.Guarantee, a.Argument) // they differ by rounding at most
	return reduced, nil
}

// largestSize returns the largest ℓ with ℓρ <= ratio. Padding keeps ℓρ from
// rising steadily with ℓ, so each is tried, in K/ℓ steps.
func largestSize(weights []float64, ratio float64) int {
	count := len(weights)
	upTo := make([]float64, count+1)
	for k, w := range weights {
		upTo[k+1] = upTo[k] + w
	}
	within := func(size int) bool {
		for k := 1; (k-1)*size < count; k++ {
			if float64(size)*upTo[k] > ratio*(1+1e-11)*upTo[min(k*size, count)] {
				return false
			}
		}
		return true
	}
	size := count
	for size > 1 && !within(size) {
		size--
	}
	return size
}
