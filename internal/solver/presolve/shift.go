package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// A column is shifted if its bounds are this many times its range away from 0.
const far = 1e4

// shift counts a column from its bound, if that is huge beside its range. An LP's
// tolerances, which follow the size of the values, could not see the range.
// The record is a substitution in which the column is its own heir.
func (p *problem) shift(j int32) {
	c := &p.columns[j]
	at := lower.times(c.bounds[implied][lower].value)
	offset := c.bounds[stated][at].value
	width := at.sign() * (offset - c.bounds[implied][at.opposite()].value)
	if !(width > 0 && -at.sign()*offset > far*width) {
		return
	}
	rounding := 0.0
	for kind := range c.bounds {
		for at := range c.bounds[kind] {
			bound := &c.bounds[kind][at]
			if !bound.finite() {
				continue
			}
			if !tol.Whole(bound.value) {
				bound.rounding += tol.Written * math.Abs(offset)
			}
			bound.value -= offset
			if boundKind(kind) == stated && math.Abs(bound.value) < math.Abs(offset) {
				// The rows carry the rounding from here on, as the reduced model's bounds cannot.
				rounding, bound.rounding = max(rounding, bound.rounding), 0
			}
		}
	}
	for e := range c.all() {
		r := &p.rows[e.row]
		r.pending.add(e.coef, number{offset, rounding})
		p.queueRow(r)
	}
	p.constant.add(c.cost.value, exactly(offset))
	p.stack = append(p.stack, &substitution{col: j, heir: j, ratio: 1, offset: offset})
	p.counts.shifted++
}
