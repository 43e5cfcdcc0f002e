// Package owacut bounds convex OWA terms by lazy constraints.
//
// Each term has one column, held from below by cuts: the weights laid over the
// outcomes in the order that they have at some point. So the LP does not grow
// with the number of outcomes.
package owacut

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Set is the terms of one problem, with one worker's scratch space. It is a relax.Lazy.
type Set struct {
	cost       []float64
	separators []*separator
	values     []float64 // of the terms, at the point measured last
	excess     []float64 // how far each is above its column there
}

// NewSet returns the set for a problem with the given costs.
func NewSet(terms []*Term, cost []float64) *Set {
	s := &Set{cost: cost, values: make([]float64, len(terms)), excess: make([]float64, len(terms))}
	for _, t := range terms {
		s.separators = append(s.separators, newSeparator(t))
	}
	return s
}

// NewHomogeneousSet returns a set without the outcomes' constants, for measuring directions.
func NewHomogeneousSet(terms []*Term, cost []float64) *Set {
	s := NewSet(terms, cost)
	for _, t := range s.separators {
		t.homogeneous = true
	}
	return s
}

// Measure evaluates every term at x.
func (s *Set) Measure(x []float64, exact bool) (underrated, broken float64) {
	for i, t := range s.separators {
		s.values[i] = t.evaluate(x, exact)
		s.excess[i] = s.values[i] - x[t.Column]
		if worth := s.cost[t.Column]; worth != 0 {
			underrated += worth * s.excess[i]
		} else {
			broken = max(broken, s.excess[i]-noise(s.values[i]))
		}
	}
	return underrated, broken
}

// noise is the rounding of a term's value, below which no cut can move the LP.
func noise(value float64) float64 { return 10 * tol.Roundoff * math.Abs(value) }

// Lift gives the terms' columns the values measured last.
func (s *Set) Lift(x []float64) {
	for i, t := range s.separators {
		x[t.Column] = s.values[i]
	}
}

// Cut hands add the cuts of the orders found last that x violates.
func (s *Set) Cut(x []float64, add func(lp.Row)) {
	for i, t := range s.separators {
		least := tol.Cut + noise(s.values[i])
		if x == nil {
			if s.excess[i] > least {
				add(t.lastCut())
			}
		} else if cut := t.lastCut(); cut.Lower-cut.At(x) > 100*least {
			add(cut)
		}
	}
}

// Work returns the operations that one call of Measure takes.
func (s *Set) Work() (operations int64) {
	for _, t := range s.separators {
		operations += t.Work()
	}
	return operations
}

// Reset drops the losses, and with them the rounding of earlier updates.
func (s *Set) Reset() {
	for _, t := range s.separators {
		t.forget()
	}
}

// Gradient fills in the slope of the cost at the point measured last.
func (s *Set) Gradient(slope []float64) {
	copy(slope, s.cost)
	for _, t := range s.separators {
		cut := t.lastCut()
		for at, col := range t.support {
			slope[col] -= s.cost[t.Column] * cut.Coefs[at]
		}
	}
}
