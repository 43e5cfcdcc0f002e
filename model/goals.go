package model

// Objectives lists all the objectives, in order of priority.
func (m *Model) Objectives() []Objective { return append([]Objective{m.Objective}, m.Later...) }

// AllTerms is Terms followed by the terms of the later objectives.
func (m *Model) AllTerms() []*Term {
	terms := m.Terms()
	for _, o := range m.Later {
		terms = append(terms, o.Terms...)
	}
	return terms
}

// WithObjective returns the model with o as its only objective.
func (m *Model) WithObjective(o Objective) *Model {
	single := *m
	single.Objective, single.Later = o, nil
	return &single
}

// Leximin reports whether the objective is one term under the weights leximin.
// Its value is then that of the worst outcome, and the others break the ties.
func (o Objective) Leximin() bool {
	return len(o.Terms) == 1 && o.Terms[0].Factor != 0 && o.Terms[0].Criterion.Leximin()
}
