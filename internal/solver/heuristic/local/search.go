// Package local is a local search on a model as it was written, under its true objective.
//
// Columns that follow from others are computed and not searched. A move opens with a
// change to one column or an exchange along an index, and goes on with a chain of steps
// that mend the rows which it broke. Violations are weighted, and rows that stay violated
// get heavier (Luteberget and Sartor). From the first solution on, the search anneals.
package local

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/owac/owac/model"
)

// Search is for one model and one goroutine.
type Search struct {
	*state
	// ReducedCosts may be filled in with what raising each column adds to a bound. Moves
	// prefer the columns where that is little.
	ReducedCosts []float64

	addresses  []address
	kinds      []moveKind
	thresholds []float64 // the running sum of the kinds' chances
	peaks      []int32   // the dependents that lowerDependent takes
	trade      trade     // that of the move in hand
	descents   int       // how many more dependents the search for a step may pass through
	random     random
	// weight holds the price of each constraint's violation, and guide what chains go by.
	weight, guide []float64
	temperature   float64
}

// Budget is told the work done since its last call, in units of some 10 ns. It returns
// the share of the allowance that is used, and 1 or more to stop the search.
type Budget func(work int64) (used float64)

const (
	operationsPerWork = 3
	// stride is the operations between two looks at the budget.
	stride = 50_000
)

// New returns nil if the model leaves nothing to move.
func New(m *model.Model, seed uint64) *Search {
	l := newLayout(m)
	if len(l.free) == 0 {
		return nil
	}
	s := &Search{state: newState(l), addresses: addressesOf(l), random: random{rand.NewPCG(seed, 1)}}
	s.weight, s.guide = make([]float64, len(l.constraints)), make([]float64, len(l.constraints))
	s.ReducedCosts = make([]float64, len(m.Columns))
	s.listKinds()
	return s
}

func (s *Search) spend(budget Budget) (used float64) {
	work := s.operations / operationsPerWork
	s.operations = 0
	return budget(work)
}

func (s *Search) resetGuide() {
	for row := range s.guide {
		s.guide[row] = s.constraints[row].scale
	}
}

// penalty returns what the move adds to the violations, under some weights.
func (s *Search) penalty(weights []float64) (change float64) {
	for _, sum := range s.changedSums.indices {
		if int(sum) < len(weights) {
			change += weights[sum] * s.worsening(sum)
		}
	}
	s.operations += int64(len(s.changedSums.indices))
	return change
}

// Mend returns a solution, or nil. It starts from a point, which may be nil or fractional.
func (s *Search) Mend(start []float64, budget Budget) []float64 {
	const sample, longestChain = 16, 3
	s.load(start)
	s.resetGuide()
	for len(s.violated.members) > 0 {
		if s.operations >= stride && s.spend(budget) >= 1 {
			return nil
		}
		s.operations += 30
		s.trade = trade{}
		row := s.random.among(s.violated.members)
		if s.random.below(8) == 0 || !s.repair(row, sample) {
			kind := s.drawKind()
			kind.open(kind.axis)
			s.settle(rowPass)
		}
		for steps := s.random.below(longestChain + 1); steps > 0 && s.penalty(s.guide) >= 0; steps-- {
			s.chain(1, sample)
		}
		isLinear := s.convex // no constraint waits for the cost's pass
		if !isLinear || s.penalty(s.guide) <= 0 {
			s.finish()
			s.weigh()
		}
		change := s.penalty(s.guide)
		if change <= 0 {
			s.commit()
		} else {
			s.undo()
		}
		if change >= 0 {
			s.guide[row] += s.constraints[row].scale + s.guide[row]/1024
			s.guide[row] = min(s.guide[row], heaviest*s.constraints[row].scale)
		}
	}
	s.spend(budget)
	return s.tidy(s.x)
}

// tidy returns a solution without the rounding that the moves have left in its dependent columns.
// It returns nil if that rounding hid a violation.
func (s *Search) tidy(x []float64) []float64 {
	s.load(x)
	if len(s.violated.members) > 0 {
		return nil
	}
	point := make([]float64, len(x))
	for col, value := range s.x {
		point[col] = max(s.lower[col], min(s.upper[col], value)) + 0
	}
	return s.model.Complete(point)
}

// heaviest caps the factor by which a weight grows.
const heaviest = 1e12

type random struct{ source *rand.PCG }

func (r random) below(n int) int {
	high, _ := bits.Mul64(r.source.Uint64(), uint64(n))
	return int(high)
}

func (r random) among(list []int32) int32 { return list[r.below(len(list))] }

// fraction lies strictly between 0 and 1.
func (r random) fraction() float64 { return (float64(r.source.Uint64()>>12) + 0.5) * 0x1p-52 }

// exponential has the mean 1.
func (r random) exponential() float64 { return -math.Log(r.fraction()) }
