package transform

import "math/bits"

// epsilon is the paper's level scheme. It pads the K outcomes to a power of two
// and forms 2^⌈log₂(1/ε) + 1⌉ groups, so that ℓρ <= max(1, εK). Groups that
// hold nothing but padding are left out: they are 0 and have no weight.
func (a *aggregator) epsilon() (*Reduced, error) {
	if err := a.requireGuarantee(); err != nil {
		return nil, err
	}
	groups := 2
	for groups < a.count && float64(groups)*a.Argument < 2 {
		groups *= 2
	}
	padded := 1 << bits.Len(uint(a.count-1))
	return a.inRuns(sequence(a.count), max(1, padded/groups))
}
