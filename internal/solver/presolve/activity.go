package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// activity is the least or the most that a row's columns add up to.
type activity struct {
	sum          // of the products that are finite
	infinite int // how many are not
}

func (a *activity) include(coef float64, bound number) {
	if !bound.finite() {
		a.infinite++
	} else if bound != (number{}) {
		a.add(coef, bound)
	}
}

func (p *problem) activities(r *row, kind boundKind) (least, most activity) {
	for e := range r.all() {
		bounds := &p.columns[e.col].bounds[kind]
		at := lower.times(e.coef)
		least.include(e.coef, bounds[at])
		most.include(e.coef, bounds[at.opposite()])
	}
	return least, most
}

// dropRedundantSides drops each side that the bounds already keep, and reports
// whether that removed the row. An equation stays one.
func (p *problem) dropRedundantSides(r *row, least, most activity) bool {
	var kept [2]bool
	for side, extreme := range [2]activity{least, most} {
		side := end(side)
		if kept[side] = r.has(side); kept[side] && extreme.infinite == 0 {
			room := r.room(side, extreme.sum)
			// A bound's rounding is no excuse, for the bound stays as it is.
			excused := min(room.rounding, r.rounding+tol.Forgiven*room.size)
			if r.continuous == 0 {
				excused += r.leeway(room, 0)
			}
			kept[side] = !(room.value() >= -excused)
		}
	}
	if !kept[lower] && !kept[upper] {
		p.removeRow(r)
		p.counts.redundantRows++
		return true
	}
	for _, side := range ends {
		if r.has(side) && !kept[side] && !r.isEquation() {
			r.sides[side] = math.Inf(int(side.sign()))
			for e := range r.all() {
				p.changedColumns.push(e.col)
			}
		}
	}
	return false
}

// force fixes the columns of a row that meets its side only at the nearest
// activity. It reports whether it did so, or found the row infeasible.
func (p *problem) force(r *row, side end, nearest activity) bool {
	if !r.has(side) || nearest.infinite > 0 {
		return false
	}
	room := r.room(side, nearest.sum)
	if r.broken(room) {
		p.infeasible = true
		return true
	}
	if !(room.value() <= room.rounding) {
		return false
	}
	// A column whose effect is lost in the rounding is not forced.
	doubt := room.rounding + max(0, room.value())
	for e := range r.all() {
		c := &p.columns[e.col]
		play := c.bounds[stated][upper].value - c.bounds[stated][lower].value
		if c.integer {
			play = 1
		}
		if doubt > tol.WholeShare*math.Abs(e.coef)*play {
			return false
		}
	}
	for e := range r.all() {
		p.fix(e.col, p.columns[e.col].bounds[stated][side.opposite().times(e.coef)])
	}
	p.removeRow(r)
	p.counts.forcingRows++
	return true
}
