package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// cutRounds counts the rounds of each kind of cut in one solve.
type cutRounds struct{ menus, terms, ranges, general, envelope int }

// lastRounds caps them.
var lastRounds = cutRounds{menus: 1000, terms: 20, ranges: 30, general: 2, envelope: 8}

// separate adds the first kind of cuts that x violates, and reports whether there is one.
// If not, it leaves the counts of x in hand, and for bounding also the fresh estimate.
func (r *relaxation) separate(rounds *cutRounds, bound, cutoff float64, p purpose) bool {
	r.chargePass()
	before := r.added
	due := func(round *int, last int) bool {
		if r.added > before || *round >= last {
			return false
		}
		*round++
		return true
	}
	if due(&rounds.menus, lastRounds.menus) {
		r.cutOpened()
		r.cutMenus(cutoff - bound)
		r.cutLosses()
		if r.rowTerms != nil && (r.isWhole() || due(&rounds.terms, lastRounds.terms)) {
			r.cutTerms(r.isWhole())
		}
	}
	if r.added > before {
		return true
	}
	r.recount()
	if p >= probing && due(&rounds.ranges, lastRounds.ranges) {
		r.cutCounts()
	}
	if p < bounding || r.added > before {
		return r.added > before
	}
	if !r.node.AtRoot() && !r.isWhole() && due(&rounds.general, lastRounds.general) {
		r.node.Separate(r.point(), r.addCut)
	}
	r.levels.Underestimate(&r.fresh, &r.ranges, r.counts)
	if due(&rounds.envelope, lastRounds.envelope) {
		r.cutEnvelope(bound, cutoff)
	}
	return r.added > before
}

func (r *relaxation) startCut(lower float64) {
	r.cut = lp.Row{Cols: r.cut.Cols[:0], Coefs: r.cut.Coefs[:0], Lower: lower, Upper: math.Inf(1)}
}

func (r *relaxation) put(col int32, coef float64) {
	r.cut.Cols = append(r.cut.Cols, col)
	r.cut.Coefs = append(r.cut.Coefs, coef)
}

func (r *relaxation) addCut(cut lp.Row) {
	r.engine.AddCut(cut)
	r.added++
}

// addDense adds the cut dense·x >= lower if x misses it by enough, and clears dense.
func (r *relaxation) addDense(lower, enough float64) bool {
	r.chargePass()
	r.startCut(lower)
	r.cut.Rounding = tol.Roundoff * math.Abs(lower)
	for col, coef := range r.dense {
		if coef != 0 {
			r.put(int32(col), coef)
		}
	}
	clear(r.dense)
	if lower-r.cut.At(r.x) <= enough {
		return false
	}
	r.addCut(r.cut)
	return true
}

// critical returns the first of a menu's open offers by which x has
// opened a whole site, or else the last, and how much it has opened up to there.
func (r *relaxation) critical(i int) (at int, opened float64) {
	offers := r.openOffers(i)
	for at, f := range offers {
		if f.col == none {
			return at, 1
		}
		opened += r.x[f.col]
		if opened >= 1-tol.Primal {
			return at, 1
		}
	}
	return len(offers) - 1, opened
}

// writeBendersCut writes that a column is as high as the last of the values, which go with
// a menu's first offers, less what each open site that is better saves.
func (r *relaxation) writeBendersCut(m *menu, values []float64, unit float64, col int32) {
	last := values[len(values)-1]
	r.startCut(last / unit)
	for at, value := range values {
		if value < last {
			r.put(m.offers[at].col, (last-value)/unit)
		}
	}
	r.put(col, 1)
}

// writeSupport writes the cut on a menu's epigraph that is exact where it takes the given offer.
func (r *relaxation) writeSupport(i, offer int) {
	r.writeBendersCut(&r.menus[i], r.costsOf(&r.table, i)[:offer+1], r.unit, r.menus[i].epigraph)
}

// cutMenus adds the cuts that make each menu take an open offer and pay for it.
// At a fractional point a small share of the room may go unseen.
func (r *relaxation) cutMenus(room float64) {
	enough := tol.Cut
	if len(r.clients) > 0 && !math.IsInf(room, 1) && !r.isWhole() {
		const unseen = 0.02
		enough = max(enough, unseen*room/r.unit/float64(len(r.clients)))
	}
	for i := range r.menus {
		m := &r.menus[i]
		if !m.isProjected() && r.open[i] == len(m.offers) {
			continue
		}
		at, opened := r.critical(i)
		if opened < 1-tol.CountExcess {
			r.startCut(1)
			for _, f := range m.offers[:at+1] {
				r.put(f.col, 1)
			}
			r.addCut(r.cut)
		}
		if !m.isProjected() {
			continue
		}
		r.writeSupport(i, at)
		if r.cut.Lower-r.cut.At(r.x) > enough+tol.Feasibility(r.cut.Lower) {
			r.addCut(r.cut)
			r.hasPricedCuts = true
		}
	}
}

// paidOpen returns how many of the paid sites are open at x.
func (s *stage) paidOpen(x []float64) (sum float64) {
	for _, col := range s.paid {
		sum += x[col]
	}
	return sum
}

// cutOpened holds the number of open sites within its limits.
func (r *relaxation) cutOpened() {
	sign, side := 1.0, r.opened.lower
	if open := r.paidOpen(r.x); open > r.opened.upper+tol.CountExcess {
		sign, side = -1, -r.opened.upper
	} else if open >= side-tol.CountExcess {
		return
	}
	r.startCut(side)
	for _, col := range r.paid {
		r.put(col, sign)
	}
	r.addCut(r.cut)
}

// cutCounts cuts off the counts that lie outside their ranges. Of a run of levels
// with the same limit, the one at its end implies the others.
func (r *relaxation) cutCounts() {
	lower, upper, mass := r.ranges.Lower, r.ranges.Upper, r.levels.MeanMass()
	for l := 1; l < len(lower); l++ {
		firstOfRun := l == 1 || upper[l] < upper[l-1]
		if firstOfRun && r.counts[l] > upper[l]+tol.CountExcess*mass {
			r.addDense(r.addCount(l, -1/mass)-upper[l]/mass, tol.CountExcess)
		}
		// Cuts can only hold a projected outcome's count from above.
		lastOfRun := l+1 == len(lower) || lower[l] > lower[l+1]
		if lastOfRun && len(r.clients) == 0 && r.counts[l] < lower[l]-tol.CountExcess*mass {
			r.addDense(r.addCount(l, 1/mass)+lower[l]/mass, tol.CountExcess)
		}
	}
}

// addCount adds factor times a level's count to dense, and returns its constant,
// negated. For projected outcomes it is the linear bound from below that is exact at x.
func (r *relaxation) addCount(level int, factor float64) (side float64) {
	for i := range r.menus {
		m, offers := &r.menus[i], r.openOffers(i)
		below, opened, restIsBelow := 0, 0.0, false
		for ; below < len(offers) && int(offers[below].level) < level; below++ {
			if col := offers[below].col; col == none {
				restIsBelow = true
			} else {
				opened += r.x[col]
			}
		}
		switch {
		case below == len(offers) || m.isProjected() && opened >= 1:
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
	gain := r.fresh.Value + r.linearCost() - bound
	enough := worthwhile * min(cutoff-bound, math.Abs(bound-r.levels.Floor(&r.ranges)))
	enough = max(enough, 1000*tol.Cut*r.unit)
	if !(gain > enough) || r.tabulate(&r.other, &r.fresh, cutoff) > tol.CutRange*r.unit {
		return
	}
	copy(r.dense, r.objective)
	for col, cost := range r.linear {
		r.dense[col] -= cost
	}
	lower := (r.other.constant - r.table.constant) / r.unit
	lower -= r.addOwnCosts(r.dense, &r.other, -1/r.unit)
	for _, i := range r.clients {
		offer, _ := r.critical(int(i))
		costs := r.costsOf(&r.other, int(i))
		lower += costs[offer] / r.unit
		for at, cost := range costs[:offer] {
			r.dense[r.menus[i].offers[at].col] += (costs[offer] - cost) / r.unit
		}
	}
	if r.addDense(lower, enough/r.unit) {
		r.hasPricedCuts = true
	}
}

// linearCost returns the cost of x outside the OWA.
func (r *relaxation) linearCost() float64 {
	cost := r.offset + lp.Dot(r.costs, r.x)
	for _, i := range r.clients {
		offers, left := r.openOffers(int(i)), 1.0
		if offers[0].linear == 0 && offers[len(offers)-1].linear == 0 {
			continue
		}
		for at := 0; left > 0 && at < len(offers); at++ {
			share := left
			if f := offers[at]; f.col != none && at+1 < len(offers) {
				share = min(left, r.x[f.col])
			}
			cost += share * offers[at].linear
			left -= share
		}
	}
	return cost
}
