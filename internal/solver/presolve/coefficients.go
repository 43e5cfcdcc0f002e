package presolve

import "math"

// clearly is how many times its rounding a new coefficient must be.
const clearly = 1000

// tightenCoefficients shrinks big-Ms. If a row can exceed its one side by e at
// most, one step of an integer column with a larger coefficient already satisfies
// it, and so would a coefficient of e. The new row implies the old one, so the
// activities may rest on implied bounds, wherever those came from.
func (p *problem) tightenCoefficients(r *row, least, most activity) {
	side, furthest := upper, most
	if r.has(lower) {
		side, furthest = lower, least
	}
	if r.has(side.opposite()) || furthest.infinite > 0 || r.continuous == r.length {
		return
	}
	room := r.room(side, furthest.sum)
	if !(-room.value() > clearly*room.rounding+r.leeway(room, 0)) {
		return
	}
	excess := room.rounding - room.value()
	for e := range r.all() {
		c := &p.columns[e.col]
		if !c.integer || math.Abs(e.coef) <= excess || !r.whole && math.Abs(e.coef)*(1-worthwhile) <= excess {
			continue
		}
		coef, bound := math.Copysign(excess, e.coef), c.bounds[stated][side.times(e.coef)]
		r.pending.add(e.coef, bound)
		r.pending.add(-coef, bound)
		e.coef, r.rewritten = coef, true
		p.queueRow(r)
		p.counts.coefficients++
	}
}
