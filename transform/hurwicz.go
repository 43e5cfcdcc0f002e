package transform

import (
	"slices"

	"github.com/owac/owac/model"
)

// Split is a model whose objective puts weight on the best outcome, as a family
// of convex models. Each part takes one outcome to be the best, so none is
// better than the model at any point, and the best part's optimum is the model's.
type Split struct {
	convex  model.Model // without the weight on the best
	term    *model.Term
	onBest  float64
	members []int // the outcomes that can happen
}

// SplitHurwicz splits m if one term of its objective has weight on the best
// outcome and m is otherwise convex. It ignores m.Aggregation.
func SplitHurwicz(m *model.Model) (*Split, bool) {
	bent := func(term *model.Term) bool { return term.Factor != 0 && !term.Criterion.Convex() }
	terms := m.Terms()
	at := slices.IndexFunc(terms, bent)
	if at < 0 || at >= len(m.Objective.Terms) || slices.ContainsFunc(terms[at+1:], bent) {
		return nil, false
	}
	s, err := shapeOf(terms[at])
	if err != nil || len(s.skipping) != 1 || !s.skipping[0].Best {
		return nil, false
	}
	rest, err := s.convexTerm()
	if err != nil {
		return nil, false
	}
	split := &Split{convex: *m, term: s.term, onBest: s.skipping[0].Weight, members: s.members}
	terms[at] = rest
	split.convex.Objective.Terms = slices.Clip(slices.DeleteFunc(terms[:len(m.Objective.Terms)], func(term *model.Term) bool {
		return term == nil || term.Factor == 0
	}))
	split.convex.Aggregation = model.Aggregation{}
	return split, true
}

// Len returns the number of parts: one for each outcome that can happen.
func (s *Split) Len() int { return len(s.members) }

// Name returns the outcome that part i takes to be the best.
func (s *Split) Name(i int) model.Name {
	return model.Name{Family: s.term.Scenarios, Member: s.members[i]}
}

// Part builds part i. The parts share their columns, rows and terms, and differ
// only in the linear part of the objective. It may be called concurrently.
func (s *Split) Part(i int) *model.Model {
	var objective sum
	objective.add(s.convex.Objective.Linear, 1)
	objective.add(s.term.Outcomes[s.members[i]], s.term.Factor*s.onBest)
	part := s.convex
	part.Objective.Linear = objective.take(1)
	return &part
}
