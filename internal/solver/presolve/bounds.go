package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

const (
	// maxRevisions stops rows that push each other's bounds on in endless small steps.
	maxRevisions = 16
	// An implied bound is worth passing on if it takes off this share of the range.
	worthwhile = 0.05
)

// setBound tightens a stated bound, and fixes the column if its bounds then meet.
func (p *problem) setBound(j int32, at end, bound number) {
	c := &p.columns[j]
	c.bounds[stated][at] = bound
	if at.sign()*(bound.value-c.bounds[implied][at].value) <= 0 {
		c.bounds[implied][at] = bound
	}
	switch width := c.bounds[stated][upper].value - c.bounds[stated][lower].value; {
	case width < 0:
		p.infeasible = true
	case width == 0:
		p.fix(j, bound)
	default:
		p.changedColumns.push(j)
		p.queueRowsOf(c)
	}
}

// tightenBounds limits each column to what the others leave of the row. The
// activities are over the implied bounds. It reports whether they are now stale.
func (p *problem) tightenBounds(r *row, least, most activity) bool {
	nearest := [2]*activity{lower: &most, upper: &least}
	var rooms [2]sum
	var usable [2]bool
	for _, side := range ends {
		if usable[side] = r.has(side) && nearest[side].infinite <= 1; usable[side] {
			rooms[side] = r.room(side, nearest[side].sum)
			if nearest[side].infinite == 0 && r.broken(rooms[side]) {
				p.infeasible = true
				return true
			}
		}
	}
	if !usable[lower] && !usable[upper] {
		return false
	}
	before := p.counts.bounds
	for e := range r.all() {
		bounds, size := p.columns[e.col].bounds[implied], math.Abs(e.coef)
		reach := size * (bounds[upper].value - bounds[lower].value)
		for _, side := range ends {
			at := side.times(e.coef)
			from := bounds[at.opposite()]
			if !usable[side] || from.finite() && (nearest[side].infinite > 0 || reach <= rooms[side].high) {
				continue
			}
			if !from.finite() {
				from = number{}
			}
			p.limit(e, at, from.value, rooms[side])
		}
	}
	return p.counts.bounds > before
}

// limit keeps the entry's column from going further than the room allows, from
// the given value towards the given end.
func (p *problem) limit(e *entry, at end, from float64, room sum) {
	c, size := &p.columns[e.col], math.Abs(e.coef)
	old, other := c.bounds[implied][at].value, c.bounds[implied][at.opposite()].value
	var bound number
	if c.integer {
		bound.value = from + at.sign()*steps(room.number(), p.rows[e.row].leeway(room, size), size)
		gain := at.sign() * (old - bound.value)
		// A new huge bound would only spoil the LP's numbers.
		useless := !tol.Whole(bound.value) || math.Abs(bound.value-from) > tol.HugeBound
		if !(gain > 0) || bound.value != other && (useless || c.revisions >= maxRevisions) {
			return
		}
		p.setBound(e.col, at, bound)
	} else {
		var total sum
		total.add(1, exactly(from))
		total.add(at.sign(), room.number().over(size))
		bound = total.number()
		gain, scale := at.sign()*(old-bound.value)-bound.rounding, math.Abs(old-other)
		if math.IsInf(other, 0) {
			scale = math.Abs(old)
		}
		if !(gain > 0 && gain >= worthwhile*scale) || !moderate(bound.value+bound.rounding) || c.revisions >= maxRevisions {
			return
		}
		if at.sign()*(bound.value-other) < 0 { // the row is missed, but within its leeway
			bound.value = other
		}
		c.bounds[implied][at] = bound
		p.changedColumns.push(e.col)
		p.queueRowsOf(c)
	}
	c.revisions++
	p.counts.bounds++
}
