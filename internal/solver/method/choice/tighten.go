package choice

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// tightenByDuals rules out the columns' values and the counts that would lift the
// LP's bound past the cutoff. It reports whether any count is left.
func (w *worker) tightenByDuals() bool {
	scaled, reduced := w.engine.Bound()
	room, d := (w.strictCutoff-w.table.constant)/w.unit-scaled+tol.FixingReducedCost, w.domain
	if math.IsInf(room, 1) {
		return true
	}
	if !w.shared && !w.straight() {
		if w.findPenalties(reduced); !w.limitByPenalties(room) {
			return false
		}
	}
	for _, col := range w.integers {
		if rate, width := math.Abs(reduced[col]), d.Upper[col]-d.Lower[col]; rate*width > room && rate > tol.FixingReducedCost {
			steps := max(0, math.Floor(room/rate))
			c := domain.Change{Col: col, Lower: d.Lower[col], Upper: d.Lower[col] + steps}
			if reduced[col] < 0 {
				c.Lower, c.Upper = d.Upper[col]-steps, d.Upper[col]
			}
			d.Tighten(c)
		}
	}
	return true
}

// findPenalties sets, for each offer, by how much the LP's bound rises if its
// menu takes it. The penalties of different menus add up.
func (w *worker) findPenalties(reduced []float64) {
	d, penalties := w.domain, &w.other
	for i := range w.menus {
		m := &w.menus[i]
		own, leaving := penalties.of(m, w.open[i]), 0.0
		first, last := w.span(i)
		for _, f := range m.offers[:w.open[i]] {
			if m.epigraph == none && f.col != none && d.Lower[f.col] < d.Upper[f.col] {
				leaving += max(0, -reduced[f.col])
			}
		}
		for at := range own {
			switch col := m.offers[at].col; {
			case first == none || at < first || at > last || col != none && d.Upper[col] == 0:
				own[at] = math.Inf(1)
			case m.epigraph != none:
				own[at] = max(0, reduced[m.epigraph]) * w.table.costs[m.first+at] / w.unit
			case col == none:
				own[at] = leaving
			case first == last:
				own[at] = 0
			default:
				own[at] = leaving + reduced[col]
			}
		}
	}
	if len(w.clients) == 0 {
		return
	}
	// An offer that costs more than a support's own leaves that cut slack by the difference.
	for _, dual := range w.engine.Duals() {
		if col := w.pricedColumn(dual.Row); col != none && col != w.excess {
			i := w.clients[int(col)-len(w.kept)]
			own, costs := penalties.of(&w.menus[i], w.open[i]), w.table.of(&w.menus[i], w.open[i])
			for at := len(own) - 1; at >= 0 && costs[at]/w.unit > dual.Row.Lower; at-- {
				own[at] += dual.Value * (costs[at]/w.unit - dual.Row.Lower)
			}
		}
	}
}

// item is a menu that pays a penalty to put its mass on one side of a level.
type item struct{ penalty, mass float64 }

// limitByPenalties holds the counts of some levels, spread evenly, to what the room pays for.
func (w *worker) limitByPenalties(room float64) bool {
	const grid = 12
	r, top := &w.ranges, int32(0)
	for i := range w.menus {
		for at, penalty := range w.other.of(&w.menus[i], w.open[i]) {
			if penalty <= room {
				top = max(top, w.menus[i].offers[at].level)
			}
		}
	}
	if !r.atMost(int(top)+1, 0) {
		return false
	}
	levels := w.unsettledLevels(grid)
	count := len(levels)
	w.scratch = slices.Grow(w.scratch[:0], 2*count*len(w.menus))[:2*count*len(w.menus)]
	for i := range w.menus {
		m := &w.menus[i]
		penalties, below, above := w.other.of(m, w.open[i]), w.scratch[2*i*count:], w.scratch[(2*i+1)*count:]
		least, at := math.Inf(1), 0
		for g, level := range levels {
			for ; at < len(penalties) && int(m.offers[at].level) < level; at++ {
				least = min(least, penalties[at])
			}
			below[g] = least
		}
		least, at = math.Inf(1), len(penalties)-1
		for g, level := range slices.Backward(levels) {
			for ; at >= 0 && int(m.offers[at].level) >= level; at-- {
				least = min(least, penalties[at])
			}
			above[g] = least
		}
	}
	for g, level := range levels {
		if !r.atLeast(level, w.roundUp(w.total-w.affordable(w.scratch[g:], 2*count, room))) ||
			!r.atMost(level, w.roundDown(w.affordable(w.scratch[count+g:], 2*count, room))) {
			return false
		}
	}
	return true
}

// unsettledLevels returns up to the given number of levels at which W bends within
// the range. They lie closer together where the ranges are wide.
func (w *worker) unsettledLevels(most int) []int {
	r, levels := &w.ranges, w.levels[:0]
	bends, total := false, 0.0
	weight := func(l int) float64 { return w.rise(l) * (r.upper[l] - r.lower[l]) }
	for l := 1; l < len(r.lower); l++ {
		if l == 1 || r.lower[l] != r.lower[l-1] || r.upper[l] != r.upper[l-1] {
			k := w.after(r.lower[l])
			bends = k+1 < len(w.knots) && w.knots[k] < r.upper[l]
		}
		if bends {
			levels, total = append(levels, l), total+weight(l)
		}
	}
	w.levels = levels
	spread, stride := levels[:0], total/float64(most)
	due := stride / 2
	for _, l := range levels {
		if due -= weight(l); due < 0 {
			spread, due = append(spread, l), stride+math.Mod(due, stride)
		}
	}
	return spread
}

// affordable bounds the mass of the menus whose penalties, one every stride, fit in the room together.
func (w *worker) affordable(penalties []float64, stride int, room float64) (mass float64) {
	items, sum := w.items[:0], 0.0
	for i := range w.menus {
		if penalty, own := penalties[i*stride], w.menus[i].mass; penalty <= room && own > 0 {
			if mass += own; penalty > 0 {
				items, sum = append(items, item{penalty, own}), sum+penalty
			}
		}
	}
	if w.items = items; sum <= room {
		return mass
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.penalty*b.mass, b.penalty*a.mass) })
	for _, next := range items {
		mass -= next.mass * (1 - max(0, min(1, room/next.penalty)))
		room -= next.penalty
	}
	return mass
}
