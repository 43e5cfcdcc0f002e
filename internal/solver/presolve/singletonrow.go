package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// absorbSingletonRow turns a row of one column into bounds, and reports whether
// it did. A row stays if its rounding matters, since a bound cannot carry any.
func (p *problem) absorbSingletonRow(r *row) bool {
	var e *entry
	for e = range r.all() {
		break
	}
	c := &p.columns[e.col]
	bounds := c.bounds[stated]
	for _, side := range ends {
		if !r.has(side) {
			continue
		}
		var value sum
		value.add(1, number{r.sides[side], r.rounding})
		bound, at := value.number().over(e.coef), side.times(e.coef)
		if c.integer && !r.whole || !moderate(bound.value) {
			return false
		}
		if at.sign()*(bound.value-bounds[at].value) >= 0 {
			continue
		}
		if bound.value == 0 {
			bound.rounding = 0
		}
		if bound.rounding > tol.Derived*math.Abs(bound.value) {
			return false
		}
		// Whether bounds that meet or cross are feasible is for force to say.
		if other := c.bounds[stated][at.opposite()]; at.sign()*(bound.value-other.value) <= bound.rounding+other.rounding {
			return false
		}
		bounds[at] = bound
	}
	p.removeRow(r)
	p.counts.singletonRows++
	for _, at := range ends {
		if bounds[at] != c.bounds[stated][at] {
			p.setBound(e.col, at, bounds[at])
		}
	}
	return true
}
