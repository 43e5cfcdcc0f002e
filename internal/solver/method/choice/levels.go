package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
)

// problem is the choices with their losses numbered as levels. The count of a
// level is the mass of the outcomes that reach it, and the OWA is
//
//	losses[0]·W(total) + Σ (losses[l] - losses[l-1])·W(count[l]).
type problem struct {
	*choices
	*curve
	losses     []float64
	lattice    lattice.Lattice
	isSolution func([]float64) bool
}

// newProblem numbers the levels of c's options, so it may be called only once.
func newProblem(c *choices) *problem {
	p := &problem{choices: c, curve: newCurve(c), isSolution: search.SolutionTest(c.model)}
	var seen []float64
	numbers := map[float64]int32{}
	for _, o := range c.outcomes {
		for at := range o.options {
			loss := o.options[at].loss
			number, known := numbers[loss]
			if !known {
				number, seen = int32(len(seen)), append(seen, loss)
				numbers[loss] = number
			}
			o.options[at].level = number
		}
	}
	p.losses = slices.Sorted(slices.Values(seen))
	levels := make([]int32, len(seen))
	for level, loss := range p.losses {
		levels[numbers[loss]] = int32(level)
	}
	for _, o := range c.outcomes {
		for at := range o.options {
			o.options[at].level = levels[o.options[at].level]
		}
	}
	p.lattice = p.findLattice()
	return p
}

// rise is how far a level lies above the one before it.
func (p *problem) rise(level int) float64 { return p.losses[level] - p.losses[level-1] }

// findLattice finds the step between the costs of solutions. Unlike the model's
// own lattice it knows that a projected column is either 0 or full.
func (p *problem) findLattice() lattice.Lattice {
	var steps, losses lattice.Divisor
	for j, cost := range p.linear {
		if cost != 0 && !p.removed[j] && (!p.model.Columns[j].Integer || !steps.Add(cost)) {
			return lattice.Lattice{}
		}
	}
	for _, o := range p.outcomes {
		for at := 0; o.projected && at < len(o.options); at++ {
			steps.Add(o.options[at].linear)
		}
	}
	if !losses.Add(p.losses...) {
		return lattice.Lattice{}
	}
	for _, t := range p.terms {
		var weights lattice.Divisor
		if byPlace := t.Criterion.ByPlace(); byPlace == nil || !weights.Add(byPlace...) {
			return lattice.Lattice{}
		}
		steps.Add(p.factor(t) * weights.Step() * losses.Step())
	}
	return lattice.Lattice{Origin: p.model.Objective.Sign() * p.model.Objective.Constant, Step: steps.Step()}
}

// cutoff returns the bound from which nothing beats best by more than the gap, or than rounding.
func (p *problem) cutoff(best, gap float64) float64 {
	if math.IsInf(best, 1) {
		return best
	}
	return min(p.lattice.Cutoff(best, gap), best-tol.Settled*math.Abs(best))
}

// solution is a point that has passed the model's own check, or nil at the cost +Inf.
type solution struct {
	point []float64
	cost  float64
}

func noSolution() solution { return solution{cost: math.Inf(1)} }

// accept completes a point of the model, which it keeps, and checks it.
func (p *problem) accept(point []float64) solution {
	if !p.assign(point) || !p.isSolution(point) {
		return noSolution()
	}
	return solution{point, p.model.Objective.Cost(point)}
}

// ranges holds, for each level, the least and the greatest count in a node. Both
// fall as the level rises. Levels that no outcome may reach are left off the end.
type ranges struct{ lower, upper []float64 }

// atLeast limits a count from below, and reports whether any count is left.
func (r *ranges) atLeast(level int, count float64) bool {
	if level >= len(r.lower) {
		return count <= 0
	}
	for l := level; l >= 0 && r.lower[l] < count; l-- {
		r.lower[l] = count
	}
	return r.lower[level] <= r.upper[level]
}

// atMost limits a count from above, and reports whether any count is left.
func (r *ranges) atMost(level int, count float64) bool {
	if level >= len(r.upper) {
		return count >= 0
	}
	if count < r.lower[level] || level == 0 && count <= 0 {
		return false
	}
	if count <= 0 {
		r.lower, r.upper = r.lower[:level], r.upper[:level]
	}
	for l := level; l < len(r.upper) && r.upper[l] > count; l++ {
		r.upper[l] = count
	}
	return true
}

// step is a run of levels with the same range, up to but not including end.
type step struct {
	end          int
	lower, upper float64
}

// pack returns the ranges in the little memory that an open node should hold.
func (r *ranges) pack() (steps []step) {
	for l := range r.lower {
		if l+1 == len(r.lower) || r.lower[l+1] != r.lower[l] || r.upper[l+1] != r.upper[l] {
			steps = append(steps, step{l + 1, r.lower[l], r.upper[l]})
		}
	}
	return steps
}

func (r *ranges) unpack(steps []step) {
	r.lower, r.upper = r.lower[:0], r.upper[:0]
	for _, s := range steps {
		for len(r.lower) < s.end {
			r.lower, r.upper = append(r.lower, s.lower), append(r.upper, s.upper)
		}
	}
}
