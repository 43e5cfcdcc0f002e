package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// maxMultiple is the most steps in a coefficient that is not whole. Beyond it,
// any numbers would seem to have a common divisor.
const maxMultiple = 1e6

// divideByStep divides a row of integer columns by the greatest common divisor of
// its coefficients, and rounds its sides inwards. The row is then exact.
func (p *problem) divideByStep(r *row) {
	step := r.step()
	if step == 0 {
		r.whole = false
		return
	}
	sides := r.sides
	for _, side := range ends {
		if r.has(side) {
			room := r.room(side, sum{})
			sides[side] = side.sign()*steps(room.number(), r.leeway(room, step), step) + 0
			if !tol.Whole(sides[side]) {
				r.whole = false
				return
			}
		}
	}
	if step != 1 || sides != r.sides {
		p.counts.dividedRows++
	}
	if step != 1 || !r.whole {
		for e := range r.all() {
			if coef := math.Round(e.coef / step); coef != e.coef {
				e.coef, r.rewritten = coef, true
			}
		}
	}
	r.sides, r.rounding, r.allowance, r.folded, r.whole = sides, 0, 0, 0, true
	p.infeasible = p.infeasible || sides[lower] > sides[upper]
}

// step returns the greatest common divisor of the coefficients, or 0.
func (r *row) step() float64 {
	var divisor int64
	for e := range r.all() {
		if !tol.Whole(e.coef) {
			return r.fractionalStep()
		}
		for rest := int64(math.Abs(e.coef)); rest != 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(divisor)
}

// fractionalStep is Euclid's algorithm on numbers with rounding, such as 0.1 and 0.3.
func (r *row) fractionalStep() float64 {
	var first, step, largest float64
	for e := range r.all() {
		size := math.Abs(e.coef)
		if first == 0 {
			first = size
		}
		largest = max(largest, size)
		for rest := size; rest > tol.Multiple*largest; {
			step, rest = rest, math.Abs(step-rest*math.Round(step/rest))
		}
		// Dividing anew sheds the errors of the remainders.
		if step = first / math.Round(first/step); !(step*maxMultiple >= largest) || math.IsInf(step, 0) {
			return 0
		}
	}
	for e := range r.all() {
		if multiple := math.Abs(e.coef) / step; math.Abs(multiple-math.Round(multiple)) > tol.Written*multiple {
			return 0
		}
	}
	return step
}
