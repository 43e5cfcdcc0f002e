package transform

import (
	"cmp"
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// shape is a term as a sum of windows, sorted by the rewrite that each needs.
type shape struct {
	term     *model.Term
	members  []int     // the outcomes that can happen
	masses   []float64 // of each member: 1, or its probability
	total    float64   // of the masses
	lightest float64   // of the masses

	onMean   float64      // the weight on the mean of all outcomes
	tails    []owa.Window // by rising Width, which is lightest for the maximum
	skipping []owa.Window // those that are not convex, by rising Skip
}

// negligible is a weight that is lost in rounding beside a sum of 1.
const negligible = 1e-15

func shapeOf(term *model.Term) (shape, error) {
	s := shape{term: term}
	probabilities := term.Criterion.Probabilities()
	for k := range term.Outcomes {
		if mass := massOf(probabilities, k); mass > 0 {
			s.members, s.masses, s.total = append(s.members, k), append(s.masses, mass), s.total+mass
		}
	}
	s.lightest = slices.Min(s.masses)
	if err := requireSimpleWindows(term.Criterion, term); err != nil {
		return s, err
	}
	windows := term.Criterion.Windows()
	slices.SortStableFunc(windows, func(a, b owa.Window) int {
		return cmp.Or(cmp.Compare(a.Skip, b.Skip), cmp.Compare(a.Width, b.Width))
	})
	for _, window := range windows {
		s.place(window)
	}
	if probabilities != nil {
		s.dropUnreachable()
	}
	return s, nil
}

// dropUnreachable shortens the tails where the outcomes' masses have few sums,
// as those of groups have. A tail that ends between two neighbouring sums is a
// blend of the tails that end at them.
func (s *shape) dropUnreachable() {
	sums := subsetSums(s.masses, 2, len(s.tails)+1)
	if sums == nil {
		return
	}
	weights := make([]float64, len(sums))
	for _, tail := range s.tails {
		next, _ := slices.BinarySearch(sums, tail.Width)
		next = min(next, len(sums)-1)
		low, high := sums[next-1], sums[next]
		toHigh := (tail.Width - low) / (high - low)
		weights[next-1] += tail.Weight * (1 - toHigh) * low / tail.Width
		weights[next] += tail.Weight * toHigh * high / tail.Width
	}
	s.tails = nil
	for i, weight := range weights {
		s.place(owa.Window{Width: sums[i], Weight: weight})
	}
}

func massOf(probabilities []float64, outcome int) float64 {
	if probabilities == nil {
		return 1
	}
	return probabilities[outcome]
}

// requireSimpleWindows refuses a window that would pass over part of an outcome.
func requireSimpleWindows(c *owa.Criterion, term *model.Term) error {
	partial := func(w owa.Window) bool { return w.Skip > 0 && w.Width > 0 }
	if c.Probabilities() == nil || !slices.ContainsFunc(c.Windows(), partial) {
		return nil
	}
	return fault("weights", term.Scenarios.Range, "a list of weights that rises cannot be combined with probabilities, which clusters would give it",
		"aggregate with similar or kmeans instead")
}

func (s *shape) place(window owa.Window) {
	last := len(s.tails) - 1
	window.Width = max(window.Width, s.lightest)
	switch {
	case window.Weight < negligible && window.Skip == 0:
	case len(s.members) > 1 && (window.Best || window.Skip >= s.lightest):
		s.skipping = append(s.skipping, window)
	case window.Width >= s.total*(1-1e-13):
		s.onMean += window.Weight
	case last >= 0 && s.tails[last].Width == window.Width:
		s.tails[last].Weight += window.Weight
	default:
		s.tails = append(s.tails, owa.Window{Width: window.Width, Weight: window.Weight})
	}
}

// single reports whether the window holds one outcome: the worst that is left.
func (s *shape) single(window owa.Window) bool { return window.Width == s.lightest }

// convexTerm returns the tails and the mean of a term that is not convex, as a
// term of their own. It returns nil if there are none.
func (s *shape) convexTerm() (*model.Term, error) {
	weight := s.onMean
	for _, tail := range s.tails {
		weight += tail.Weight
	}
	if weight == 0 {
		return nil, nil
	}
	if len(s.members) == 1 || s.onMean == 0 && len(s.tails) == 1 && s.single(s.tails[0]) {
		return extreme("worst", s.term, weight)
	}
	// Only equally likely outcomes get here; the tails lie under the running minimum.
	steps := slices.Clone(s.term.Criterion.ByPlace())
	for k := 1; k < len(steps); k++ {
		steps[k] = min(steps[k], steps[k-1])
	}
	part := *s.term
	part.Factor *= weight
	var err error
	part.Criterion, err = listed(steps)
	return &part, err
}

// extreme returns weight times the "worst" or the "best" of the term's outcomes.
func extreme(name string, term *model.Term, weight float64) (*model.Term, error) {
	part := *term
	part.Factor *= weight
	var err error
	part.Criterion, err = named(name, len(term.Outcomes), term.Criterion.Probabilities())
	return &part, err
}

func named(name string, outcomes int, probabilities []float64) (*owa.Criterion, error) {
	weights, err := owa.Named(name)
	if err != nil {
		return nil, err
	}
	return weights.Over(outcomes, probabilities)
}

// listed returns the criterion with the given weights, scaled unless they sum to 1.
func listed(steps []float64) (*owa.Criterion, error) {
	weights, err := owa.List(steps)
	if err != nil {
		if weights, err = owa.Normalize(steps); err != nil {
			return nil, err
		}
	}
	return weights.Over(len(steps), nil)
}
