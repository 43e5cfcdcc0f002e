package choice

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// propagate tightens the columns and the ranges by each other and by the
// incumbent. It reports whether the node may still hold a better solution.
func (w *worker) propagate() bool {
	for {
		mark, levels := w.domain.Mark(), len(w.ranges.lower)
		if !w.closeLevels() || !w.domain.Propagate() || !w.limitByOffers() || !w.limitByFloor() {
			return false
		}
		if len(w.ranges.lower) == levels && w.domain.Mark() == mark {
			return true
		}
	}
}

// closeLevels shuts the offers above the last level.
func (w *worker) closeLevels() bool {
	d := w.domain
	for i := range w.menus {
		m := &w.menus[i]
		open, _ := slices.BinarySearchFunc(m.offers, len(w.ranges.lower), func(f offer, level int) int { return int(f.level) - level })
		if w.open[i] = open; open == 0 {
			return false
		}
		if m.epigraph != none {
			if col, only := w.onlySite(m.offers[:open]); only && !w.fix(col, 1) {
				return false
			}
			continue
		}
		for _, f := range m.offers[open:] {
			if f.col != none && d.Upper[f.col] > 0 && !w.fix(f.col, 0) {
				return false
			}
		}
	}
	return true
}

// onlySite returns the one column among the offers that can be 1, if there is just one.
func (w *worker) onlySite(offers []offer) (col int32, only bool) {
	for _, f := range offers {
		if f.col == none || only && w.domain.Upper[f.col] > 0 {
			return none, false
		} else if w.domain.Upper[f.col] > 0 {
			col, only = f.col, true
		}
	}
	return col, only
}

// fix reports whether the column can take the value, and gives it that.
func (w *worker) fix(col int32, value float64) bool {
	lower, upper := w.domain.Lower[col], w.domain.Upper[col]
	if lower <= value && value <= upper && lower < upper {
		w.domain.Tighten(domain.Change{Col: col, Lower: value, Upper: value})
	}
	return lower <= value && value <= upper
}

// span returns the first and the last offer that a menu can still take. The first is none if there is none.
func (w *worker) span(i int) (first, last int) {
	m := &w.menus[i]
	first = none
	for at, f := range m.offers[:w.open[i]] {
		if f.col != none && w.domain.Upper[f.col] == 0 {
			continue
		}
		if last = at; first == none {
			first = at
		}
		if f.col != none && w.domain.Lower[f.col] > 0 {
			if m.epigraph == none {
				first = at
			}
			break
		}
	}
	return first, last
}

// limitByOffers holds each count between those of the menus' best and worst offers.
func (w *worker) limitByOffers() bool {
	levels := len(w.ranges.lower)
	w.scratch = slices.Grow(w.scratch[:0], 2*levels)[:2*levels]
	clear(w.scratch)
	best, worst := w.scratch[:levels], w.scratch[levels:]
	for i := range w.menus {
		first, last := w.span(i)
		if first == none {
			return false
		}
		m := &w.menus[i]
		best[m.offers[first].level] += m.mass
		worst[m.offers[last].level] += m.mass
	}
	sum, limit := 0.0, 0.0
	for l := levels - 1; l > 0; l-- {
		if best[l] > 0 {
			sum += best[l]
			limit = w.roundUp(sum)
		}
		w.ranges.lower[l] = max(w.ranges.lower[l], limit)
	}
	sum, limit = 0, 0
	end := levels
	for l := levels - 1; l > 0; l-- {
		if worst[l] > 0 {
			sum += worst[l]
			limit = w.roundDown(sum)
		}
		if w.ranges.upper[l] = min(w.ranges.upper[l], limit); w.ranges.upper[l] < w.ranges.lower[l] {
			return false
		} else if limit == 0 {
			end = l
		}
	}
	return w.ranges.atMost(end, 0)
}

// limitByFloor keeps each count below the corners of W at which the least counts
// would already cost too much.
func (w *worker) limitByFloor() bool {
	r := &w.ranges
	floor := w.floor(r) + w.offset + w.leastLinear()
	for _, i := range w.clients {
		floor += w.menus[i].offers[0].linear
	}
	if w.bound = max(w.bound, floor); floor >= w.strictCutoff {
		return false
	}
	limit := func(atMost, atLeast float64) bool {
		cost, weight := floor, w.at(atLeast)
		last, gain := -1.0, 0.0
		for l := 1; l < len(r.lower) && r.upper[l] >= atLeast; l++ {
			if r.lower[l] != last {
				last, gain = r.lower[l], max(0, weight-w.at(r.lower[l]))
			}
			if cost += w.rise(l) * gain; cost >= w.strictCutoff+tol.Roundoff*(cost-floor) {
				return r.atMost(l, atMost)
			}
		}
		return true
	}
	for k := 1; w.hasThresholds() && k+1 < len(w.knots); k++ {
		if !limit(w.split(k)) {
			return false
		}
	}
	return limit(0, w.least)
}
