package hurwicz

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

const (
	// mostParts caps the parts of a window, each of which takes a bound of its own.
	mostParts = 500
	// mostSteps caps the search for them.
	mostSteps = 200 * mostParts
)

// windowSplit is a model whose objective passes over some of the worst outcomes, as
// a median or a quantile does. Each part leaves out as many outcomes, and takes the
// worst of the rest. None is better than the model at any point, and one is as good.
type windowSplit struct {
	model *model.Model
	at    int           // the term's place in the objective
	tails []*model.Term // by part
}

// splitWindow splits a term of the objective if it is one window and the parts are few, or says why not.
func splitWindow(m *model.Model, at int) (*windowSplit, string) {
	term, name := m.Objective.Terms[at], m.Objective.Name
	windows, masses := term.Criterion.Windows(), term.Criterion.Probabilities()
	// With probabilities, a window of some width may begin within an outcome.
	if len(windows) != 1 || masses != nil && windows[0].Width > 0 {
		const format = "the weights of %s are not Hurwicz weights, a quantile or a trimmed mean of equally likely outcomes"
		return nil, fmt.Sprintf(format, name)
	}
	if len(term.Outcomes) > mostParts {
		return nil, fmt.Sprintf("the owa of %s has more than %d outcomes", name, mostParts)
	}
	if masses == nil {
		masses = slices.Repeat([]float64{1}, len(term.Outcomes))
	}
	centra, _ := owa.Named("centra", max(1, windows[0].Width)) // a whole number from 1 up
	s := &windowSplit{model: m, at: at}
	for _, kept := range leastKept(masses, windows[0].Skip) {
		tail := *term
		tail.Factor, tail.Outcomes = term.Factor*windows[0].Weight, nil
		for _, k := range kept {
			tail.Outcomes = append(tail.Outcomes, term.Outcomes[k])
		}
		var err error
		tail.Criterion, err = centra.Over(len(kept), nil)
		if err != nil {
			return nil, err.Error()
		}
		s.tails = append(s.tails, &tail)
	}
	if s.tails == nil {
		return nil, fmt.Sprintf("the owa of %s has too many ways to pass over its worst outcomes", name)
	}
	return s, ""
}

// leastKept lists the sets of outcomes that leave out a mass of at most skip, and
// that could lose no member. It returns nil if they are too many.
func leastKept(masses []float64, skip float64) (sets [][]int) {
	order := make([]int, len(masses))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(masses[k], masses[j]) })
	steps := 0
	var extend func(kept, rest []int, room float64)
	extend = func(kept, rest []int, room float64) {
		steps++
		switch {
		case steps > mostSteps || len(sets) > mostParts:
		case len(rest) > 0:
			if mass := masses[rest[0]]; mass <= room {
				extend(kept, rest[1:], room-mass)
			}
			if masses[rest[0]] > 0 {
				extend(append(kept, rest[0]), rest[1:], room)
			}
		case len(kept) == 0 || masses[kept[len(kept)-1]] > room: // the last is the lightest
			sets = append(sets, slices.Clone(kept))
		}
	}
	extend(nil, order, skip)
	if steps > mostSteps || len(sets) > mostParts {
		return nil
	}
	return sets
}

func (s *windowSplit) part(i int) *model.Model {
	part := *s.model
	part.Objective.Terms = slices.Clone(part.Objective.Terms)
	part.Objective.Terms[s.at] = s.tails[i]
	return &part
}
