package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

func (r *relaxation) startCut(lower float64) {
	r.cut = lp.Row{Cols: r.cut.Cols[:0], Coefs: r.cut.Coefs[:0], Lower: lower, Upper: math.Inf(1)}
}

func (r *relaxation) put(col int32, coef float64) {
	r.cut.Cols, r.cut.Coefs = append(r.cut.Cols, col), append(r.cut.Coefs, coef)
}

func (r *relaxation) addCut() {
	r.engine.AddCut(r.cut)
	r.added++
}

// addDense adds the cut dense·x >= lower if x misses it by enough, and clears dense.
func (r *relaxation) addDense(lower, enough float64) bool {
	r.startCut(lower)
	for col, coef := range r.dense {
		if coef != 0 {
			r.put(int32(col), coef)
		}
	}
	clear(r.dense)
	if r.cut.Rounding = tol.Roundoff * math.Abs(lower); lower-r.cut.At(r.x) <= enough {
		return false
	}
	r.addCut()
	return true
}

// critical returns the first of a menu's open offers by which x has
// opened a whole site, or else the last, and how much it has opened up to there.
func (r *relaxation) critical(i int) (at int, opened float64) {
	offers := r.menus[i].offers[:r.open[i]]
	for at, f := range offers {
		if f.col == none {
			return at, 1
		}
		if opened += r.x[f.col]; opened >= 1-tol.Primal {
			return at, 1
		}
	}
	return len(offers) - 1, opened
}

// writeSupport writes the cut that a menu costs as much as the given offer, less
// what each open site that is better saves.
func (r *relaxation) writeSupport(i, offer int) {
	m := &r.menus[i]
	costs := r.table.of(m, offer+1)
	r.startCut(costs[offer] / r.unit)
	for at, cost := range costs {
		if cost < costs[offer] {
			r.put(m.offers[at].col, (costs[offer]-cost)/r.unit)
		}
	}
	r.put(m.epigraph, 1)
}

// cutMenus adds the cuts that make each menu take an open offer and pay for it,
// and reports whether x violates any.
// At a fractional point a small share of the room may go unseen.
func (r *relaxation) cutMenus(room float64) bool {
	enough, before := tol.Cut, r.added
	if len(r.clients) > 0 && !math.IsInf(room, 1) && !r.isWhole() {
		const unseen = 0.02
		enough = max(enough, unseen*room/r.unit/float64(len(r.clients)))
	}
	for i := range r.menus {
		m := &r.menus[i]
		if m.epigraph == none && r.open[i] == len(m.offers) {
			continue
		}
		at, opened := r.critical(i)
		if opened < 1-tol.CountExcess {
			r.startCut(1)
			for _, f := range m.offers[:at+1] {
				r.put(f.col, 1)
			}
			r.addCut()
		}
		if m.epigraph == none {
			continue
		}
		if r.writeSupport(i, at); r.cut.Lower-r.cut.At(r.x) > enough+tol.Feasibility(r.cut.Lower) {
			r.addCut()
			r.priced = true
		}
	}
	return r.added > before
}

func (r *relaxation) sitesOpen() (sum float64) {
	for _, col := range r.paid {
		sum += r.x[col]
	}
	return sum
}

// cutOpened holds the number of open sites within its limits, and reports whether x breaks them.
func (r *relaxation) cutOpened() bool {
	sign, side := 1.0, r.opened.lower
	if open := r.sitesOpen(); open > r.opened.upper+tol.CountExcess {
		sign, side = -1, -r.opened.upper
	} else if open >= side-tol.CountExcess {
		return false
	}
	r.startCut(side)
	for _, col := range r.paid {
		r.put(col, sign)
	}
	r.addCut()
	return true
}

func (r *relaxation) isFractional(col int32) bool {
	return math.Abs(r.x[col]-math.RoundToEven(r.x[col])) > tol.Integer
}

func (r *relaxation) isWhole() bool {
	for _, col := range r.integers {
		if r.isFractional(col) {
			return false
		}
	}
	return true
}

// cutCounts cuts off the counts that lie outside their ranges. Of a run of levels
// with the same limit, the one at its end implies the others.
func (r *relaxation) cutCounts() {
	lower, upper, mass := r.ranges.lower, r.ranges.upper, r.total/float64(len(r.menus))
	for l := 1; l < len(lower); l++ {
		if upper[l] < upper[l-1] || l == 1 {
			if r.counts[l] > upper[l]+tol.CountExcess*mass {
				r.addDense(r.addCount(l, -1/mass)-upper[l]/mass, tol.CountExcess)
			}
		}
		// Cuts can only hold a projected outcome's count from above.
		if len(r.clients) == 0 && (l+1 == len(lower) || lower[l] > lower[l+1]) && r.counts[l] < lower[l]-tol.CountExcess*mass {
			r.addDense(r.addCount(l, 1/mass)+lower[l]/mass, tol.CountExcess)
		}
	}
}

// addCount adds factor times a level's count to dense, and returns its constant,
// negated. For projected outcomes it is the linear bound from below that is exact at x.
func (r *relaxation) addCount(level int, factor float64) (side float64) {
	for i := range r.menus {
		m := &r.menus[i]
		offers, below, opened := m.offers[:r.open[i]], 0, 0.0
		restIsBelow := false
		for ; below < len(offers) && int(offers[below].level) < level; below++ {
			if col := offers[below].col; col == none {
				restIsBelow = true
			} else {
				opened += r.x[col]
			}
		}
		switch {
		case below == len(offers) || m.epigraph != none && opened >= 1:
		case restIsBelow:
			for _, f := range offers[below:] {
				r.dense[f.col] += factor * m.mass
			}
		default:
			side -= factor * m.mass
			for _, f := range offers[:below] {
				r.dense[f.col] -= factor * m.mass
			}
		}
	}
	return side
}

// cutEnvelope holds the LP's cost above the fresh estimate too, where that is
// much the greater at x.
func (r *relaxation) cutEnvelope(bound, cutoff float64) {
	const worthwhile = 0.05
	gain := r.fresh.value + r.linearCost() - bound
	enough := max(worthwhile*min(cutoff-bound, math.Abs(bound-r.floor(&r.ranges))), 1000*tol.Cut*r.unit)
	if !(gain > enough) || r.tabulate(&r.other, &r.fresh, cutoff) > tol.CutRange*r.unit {
		return
	}
	lower := (r.other.constant - r.table.constant) / r.unit
	for col, cost := range r.objective {
		if r.dense[col] = cost; col < len(r.costs) {
			r.dense[col] -= r.costs[col] / r.unit
		}
	}
	lower -= r.addOwnCosts(r.dense, &r.other, -1/r.unit)
	for _, i := range r.clients {
		m := &r.menus[i]
		offer, _ := r.critical(int(i))
		costs := r.other.of(m, offer+1)
		lower += costs[offer] / r.unit
		for at, cost := range costs[:offer] {
			r.dense[m.offers[at].col] += (costs[offer] - cost) / r.unit
		}
	}
	r.priced = r.addDense(lower, enough/r.unit) || r.priced
}

// linearCost returns the cost of x outside the OWA.
func (r *relaxation) linearCost() float64 {
	cost := r.offset + lp.Dot(r.costs, r.x)
	for _, i := range r.clients {
		offers, left := r.menus[i].offers[:r.open[i]], 1.0
		if offers[0].linear == 0 && offers[len(offers)-1].linear == 0 {
			continue
		}
		for at := 0; left > 0 && at < len(offers); at++ {
			share := left
			if f := offers[at]; f.col != none && at+1 < len(offers) {
				share = min(left, r.x[f.col])
			}
			cost, left = cost+share*offers[at].linear, left-share
		}
	}
	return cost
}
