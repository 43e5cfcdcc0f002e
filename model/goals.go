package model

import (
	"errors"
	"slices"
)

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

// HasRegret reports whether some term still lacks the constants of its regret.
func (m *Model) HasRegret() bool {
	terms := m.AllTerms()
	for _, shown := range m.Shown {
		for _, member := range shown.Members {
			terms = append(terms, member.Terms...)
		}
	}
	return slices.ContainsFunc(terms, func(t *Term) bool { return t.Regret })
}

// Unwritable returns why no single linear model can stand for m as it is, or nil.
func (m *Model) Unwritable() error {
	switch {
	case len(m.Later) > 0:
		return errors.New("the model has several objectives, which take a solve each, and a linear model holds only one")
	case m.Objective.Leximin():
		return errors.New("leximin takes a series of solves, which no linear model can hold; the weights worst give the first of them")
	case m.HasRegret():
		return errors.New("the constants of the model's regret have yet to be solved for")
	}
	return nil
}
