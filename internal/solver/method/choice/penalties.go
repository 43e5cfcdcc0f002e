package choice

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// tightenByDuals rules out the counts and the columns' values that would lift the
// LP's bound past the cutoff. It reports whether any count is left.
func (r *relaxation) tightenByDuals() bool {
	room := (r.strictCutoff()-r.proof.Bound)/r.unit + tol.FixingReducedCost
	if math.IsInf(room, 1) {
		return true
	}
	if !r.shared && !r.levels.IsLinear() {
		r.findPenalties()
		if !r.limitByPenalties(room) {
			return false
		}
	}
	// The tree fixes by reduced costs too, but only once the ranges can no longer gain by it.
	d := r.node.Domain()
	for _, col := range r.integers {
		rate, width := math.Abs(r.proof.Reduced[col]), d.Upper[col]-d.Lower[col]
		if !(rate*width > room) || rate <= tol.FixingReducedCost {
			continue
		}
		steps := max(0, math.Floor(room/rate))
		c := domain.Change{Col: col, Lower: d.Lower[col], Upper: d.Lower[col] + steps}
		if r.proof.Reduced[col] < 0 {
			c.Lower, c.Upper = d.Upper[col]-steps, d.Upper[col]
		}
		if steps < width {
			d.Tighten(c)
		}
	}
	return true
}

// penaltiesOf returns, for each open offer of a menu, by how much the LP's bound
// rises if the menu takes it. The penalties of different menus add up.
func (r *relaxation) penaltiesOf(i int) []float64 { return r.costsOf(&r.other, i) }

func (r *relaxation) findPenalties() {
	r.chargePass()
	for i := range r.menus {
		r.penalizeByReducedCosts(i)
	}
	if len(r.clients) == 0 {
		return
	}
	// An offer that costs more than a support's own leaves that cut slack by the difference.
	for _, dual := range r.engine.Duals() {
		col := r.pricedColumn(dual.Row)
		if col == none || col == r.excess {
			continue
		}
		penalties, costs := r.penaltiesOf(r.clientOf(col)), r.costsOf(&r.table, r.clientOf(col))
		for at := len(costs) - 1; at >= 0 && costs[at]/r.unit > dual.Row.Lower; at-- {
			penalties[at] += dual.Value * (costs[at]/r.unit - dual.Row.Lower)
		}
	}
}

func (r *relaxation) penalizeByReducedCosts(i int) {
	m, d, reduced := &r.menus[i], r.node.Domain(), r.proof.Reduced
	leaving := 0.0 // the penalty for taking none of the menu's own columns
	for _, f := range r.openOffers(i) {
		if !m.isProjected() && f.col != none && d.Lower[f.col] < d.Upper[f.col] {
			leaving += max(0, -reduced[f.col])
		}
	}
	first, last := r.span(i)
	penalties, costs := r.penaltiesOf(i), r.costsOf(&r.table, i)
	for at, f := range r.openOffers(i) {
		switch {
		case first == none || at < first || at > last || f.col != none && d.Upper[f.col] == 0:
			penalties[at] = math.Inf(1)
		case m.isProjected():
			penalties[at] = max(0, reduced[m.epigraph]) * costs[at] / r.unit
		case f.col == none:
			penalties[at] = leaving
		case first == last:
			penalties[at] = 0
		default:
			penalties[at] = leaving + reduced[f.col]
		}
	}
}

// limitByPenalties holds the counts of some levels, spread evenly, to what the room pays for.
func (r *relaxation) limitByPenalties(room float64) bool {
	const mostLevels = 12
	r.chargePass()
	top := int32(0)
	for i := range r.menus {
		for at, penalty := range r.penaltiesOf(i) {
			if penalty <= room {
				top = max(top, r.menus[i].offers[at].level)
			}
		}
	}
	if !r.ranges.AtMost(int(top)+1, 0) {
		return false
	}
	r.unsettled = r.levels.Unsettled(&r.ranges, mostLevels, r.unsettled)
	// By level and then by menu, these hold the least penalty for staying below the level, and for reaching it.
	menus, size := len(r.menus), len(r.unsettled)*len(r.menus)
	r.scratch = zeros(r.scratch, 2*size)
	below, above := r.scratch[:size], r.scratch[size:]
	for i := range r.menus {
		offers, penalties := r.openOffers(i), r.penaltiesOf(i)
		least, at := math.Inf(1), 0
		for k, level := range r.unsettled {
			for ; at < len(offers) && int(offers[at].level) < level; at++ {
				least = min(least, penalties[at])
			}
			below[k*menus+i] = least
		}
		least, at = math.Inf(1), len(offers)-1
		for k, level := range slices.Backward(r.unsettled) {
			for ; at >= 0 && int(offers[at].level) >= level; at-- {
				least = min(least, penalties[at])
			}
			above[k*menus+i] = least
		}
	}
	for k, level := range r.unsettled {
		fewest := r.levels.RoundUp(r.levels.Total - r.affordable(below[k*menus:], room))
		most := r.levels.RoundDown(r.affordable(above[k*menus:], room))
		if !r.ranges.AtLeast(level, fewest) || !r.ranges.AtMost(level, most) {
			return false
		}
	}
	return true
}

// item is a menu that pays a penalty to put its mass on one side of a level.
type item struct{ penalty, mass float64 }

// affordable bounds the mass of the menus whose penalties fit in the room together, as a fractional knapsack.
func (r *relaxation) affordable(penalties []float64, room float64) (mass float64) {
	r.items = r.items[:0]
	sum := 0.0
	for i := range r.menus {
		next := item{penalties[i], r.menus[i].mass}
		if next.penalty > room || next.mass == 0 {
			continue
		}
		mass += next.mass
		if next.penalty > 0 {
			r.items = append(r.items, next)
			sum += next.penalty
		}
	}
	if sum <= room {
		return mass
	}
	slices.SortFunc(r.items, func(a, b item) int { return cmp.Compare(a.penalty*b.mass, b.penalty*a.mass) })
	for _, next := range r.items {
		mass -= next.mass * (1 - max(0, min(1, room/next.penalty)))
		room -= next.penalty
	}
	return mass
}
