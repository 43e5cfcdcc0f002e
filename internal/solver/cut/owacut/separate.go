package owacut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/bucketsort"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/system/kernel"
)

// separator evaluates one term and builds its cuts, without allocating.
type separator struct {
	*Term
	bucketsort.Sorter
	input    []float64 // the point at which losses was computed
	losses   []float64
	moved    []int32
	moves    []float64
	spread   []float64 // the weights by place, where probabilities decide them
	gradient []float64
	cut      lp.Row
	// homogeneous drops the constants, for evaluating a direction.
	homogeneous bool
}

func newSeparator(t *Term) *separator {
	s := &separator{
		Term: t, Sorter: bucketsort.New(t.size()),
		input: kernel.Vector(t.inputs()), gradient: kernel.Vector(t.inputs()), losses: kernel.Vector(t.size()),
		moved: make([]int32, t.inputs()+1), moves: make([]float64, t.inputs()+1),
		cut: lp.Row{Cols: append(slices.Clone(t.support), t.Column), Coefs: make([]float64, len(t.support)+1), Upper: math.Inf(1)},
	}
	s.cut.Coefs[len(t.support)] = 1
	if t.weights == nil {
		s.spread = make([]float64, t.size())
	}
	return s
}

// forget drops the losses, and with them the rounding of earlier updates.
func (s *separator) forget() {
	clear(s.input)
	clear(s.losses)
}

// moveTo updates the losses by the columns that have moved.
func (s *separator) moveTo(x []float64) {
	count := 0
	for at, col := range s.support {
		move := x[col] - s.input[at]
		s.input[at], s.moved[count], s.moves[count] = x[col], int32(at), move
		if move != 0 {
			count++
		}
	}
	if at := len(s.support); s.hasConstants && !s.homogeneous && s.input[at] == 0 {
		s.input[at], s.moved[count], s.moves[count] = 1, int32(at), 1
		count++
	}
	if s.sparse == nil {
		s.byColumn.Combine(s.losses, s.moved[:count], s.moves)
		return
	}
	for k := range s.losses {
		s.losses[k] = s.sparse[min(k, s.size()-1)].At(s.input)
	}
}

// evaluate orders the losses at x and returns the criterion. Unless exact is
// set, near ties may be out of order: that gives a slightly lower value, and a
// cut that is just as valid.
func (s *separator) evaluate(x []float64, exact bool) float64 {
	if exact {
		s.forget()
	}
	s.moveTo(x)
	if s.fewLevels {
		s.SelectLevels(s.losses, s.edges)
	} else {
		s.Sort(s.losses, exact)
	}
	weights := s.placeWeights()
	var even, odd float64
	for place := 0; place+1 < len(weights); place += 2 {
		even += weights[place] * s.losses[s.Order[place]]
		odd += weights[place+1] * s.losses[s.Order[place+1]]
	}
	if last := len(weights) - 1; last%2 == 0 {
		even += weights[last] * s.losses[s.Order[last]]
	}
	return even + odd
}

func (s *separator) placeWeights() []float64 {
	if s.weights != nil {
		return s.weights
	}
	s.spread = s.spread[:s.size()]
	s.Source.Criterion.Spread(s.Order, s.spread)
	for s.spread[len(s.spread)-1] == 0 {
		s.spread = s.spread[:len(s.spread)-1]
	}
	return s.spread
}

// lastCut returns the cut of the order that evaluate found last.
func (s *separator) lastCut() lp.Row {
	weights := s.weights
	if weights == nil {
		weights = s.spread
	}
	return s.cutOf(s.Order[:len(weights)], weights)
}

// cutOf returns the row that the term's column is at least a weighted sum of outcomes.
func (s *separator) cutOf(outcomes []int32, weights []float64) lp.Row {
	s.combine(s.gradient, outcomes, weights)
	for at := range s.support {
		s.cut.Coefs[at] = -s.gradient[at]
	}
	s.cut.Lower = s.constant(s.gradient)
	return s.cut
}
