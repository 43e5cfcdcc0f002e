package choice

import (
	"math"
	"sort"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// propagate tightens the columns and the ranges by each other and by the
// incumbent. It reports whether the node may still hold a better solution.
func (r *relaxation) propagate() bool {
	d := r.node.Domain()
	for {
		mark, levels := d.Mark(), r.ranges.Len()
		if !r.closeLevels() || !d.Propagate() || !r.limitByOffers() || !r.limitByFloor() {
			return false
		}
		if r.ranges.Len() == levels && (d.Mark() == mark || r.node.MustStop()) {
			return true
		}
	}
}

// closeLevels shuts the offers above the last level.
func (r *relaxation) closeLevels() bool {
	for i := range r.menus {
		m := &r.menus[i]
		r.open[i] = sort.Search(len(m.offers), func(at int) bool { return int(m.offers[at].level) >= r.ranges.Len() })
		if r.open[i] == 0 {
			return false
		}
		if m.isProjected() {
			if col := r.onlySite(r.openOffers(i)); col != none && !r.fix(col, 1) {
				return false
			}
			continue
		}
		for _, f := range m.offers[r.open[i]:] {
			if f.col != none && !r.fix(f.col, 0) {
				return false
			}
		}
	}
	return true
}

// onlySite returns the one column among the offers that can be 1, or none unless there is just one.
func (r *relaxation) onlySite(offers []offer) int32 {
	only, upper := int32(none), r.node.Domain().Upper
	for _, f := range offers {
		if f.col == none || only != none && upper[f.col] > 0 {
			return none
		}
		if upper[f.col] > 0 {
			only = f.col
		}
	}
	return only
}

// fix reports whether the column can take the value, and gives it that.
func (r *relaxation) fix(col int32, value float64) bool {
	lower, upper := r.node.Bounds(col)
	if value < lower || value > upper {
		return false
	}
	if lower < upper {
		r.node.Domain().Tighten(domain.Change{Col: col, Lower: value, Upper: value})
	}
	return true
}

// span returns the first and the last offer that a menu can still take. The first is none if there is none.
func (r *relaxation) span(i int) (first, last int) {
	d := r.node.Domain()
	first = none
	for at, f := range r.openOffers(i) {
		if f.col != none && d.Upper[f.col] == 0 {
			continue
		}
		last = at
		isSure := f.col != none && d.Lower[f.col] > 0
		if first == none || isSure && !r.menus[i].isProjected() {
			first = at
		}
		if isSure {
			break
		}
	}
	return first, last
}

// limitByOffers holds each count between those of the menus' best and worst offers.
func (r *relaxation) limitByOffers() bool {
	r.chargePass()
	levels := r.ranges.Len()
	r.scratch = zeros(r.scratch, 2*levels)
	best, worst := r.scratch[:levels], r.scratch[levels:]
	for i := range r.menus {
		first, last := r.span(i)
		if first == none {
			return false
		}
		m := &r.menus[i]
		best[m.offers[first].level] += m.mass
		worst[m.offers[last].level] += m.mass
	}
	return r.levels.LimitByMasses(&r.ranges, best, worst)
}

// limitByFloor bounds the node by its least counts, and rules out those that would lift that too far.
func (r *relaxation) limitByFloor() bool {
	floor := r.levels.Floor(&r.ranges) + r.leastLinear()
	for _, i := range r.clients {
		floor += r.menus[i].offers[0].linear
	}
	r.node.RaiseBound(floor)
	room := r.strictCutoff() - floor
	return room > 0 && r.levels.LimitByFloor(&r.ranges, room+tol.Epsilon*math.Abs(floor))
}
