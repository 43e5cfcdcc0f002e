package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method/choice/counts"
)

// prices is an estimate as the LP's objective. A point costs at least
// table.constant + linearConstant + unit · objective·x.
type prices struct {
	objective []float64
	unit      float64
	// table is the estimate in the LP, and other is memory for another.
	table, other table
	// linear is the part of the objective for the costs outside the OWA.
	linear         []float64
	linearConstant float64
}

// table is an estimate by offers. Each menu's least cost is 0.
type table struct {
	constant float64
	costs    []float64
	// ceiling is the cost to which greater ones are lowered. It is far beyond the cutoff,
	// and keeps a big M from drowning the others.
	ceiling float64
}

func newPrices(s *stage, columns int) prices {
	return prices{
		objective: make([]float64, columns),
		linear:    make([]float64, len(s.costs)),
		table:     table{costs: make([]float64, s.offers)},
		other:     table{costs: make([]float64, s.offers)},
	}
}

// costsOf returns those of a menu's open offers.
func (r *relaxation) costsOf(t *table, i int) []float64 {
	return t.costs[r.menus[i].first:][:r.open[i]]
}

// price makes r.estimate the LP's objective.
func (r *relaxation) price(cutoff float64) {
	if r.hasPricedCuts {
		r.start, r.mustReset = r.warmStart(), true
	}
	largest := r.tabulate(&r.table, &r.estimate, cutoff)
	largest = max(largest, r.priceLinear())
	const aim = 64 // for the largest cost in the LP
	r.unit = 1
	if largest > 0 {
		r.unit = lp.PowerOfTwo(largest) / aim
	}
	if r.mustReset {
		r.resetEngine()
	}
	for col := range r.linear {
		r.linear[col] /= r.unit
	}
	for col := copy(r.objective, r.linear); col < len(r.objective); col++ {
		r.objective[col] = 1
	}
	r.table.constant += r.unit * r.addOwnCosts(r.objective, &r.table, 1/r.unit)
	for col, cost := range r.objective {
		r.engine.SetCost(col, cost)
	}
}

// priceLinear sets the linear costs, with the table's ceiling on those of integer
// columns. It returns the size that the unit must allow for.
func (r *relaxation) priceLinear() (largest float64) {
	// A continuous column may take a tiny value, so a penalty on it cannot be lowered.
	const penaltyRange = 1e5
	r.linearConstant = r.offset
	for col, cost := range r.costs {
		r.linear[col] = cost
		if cost == 0 {
			continue
		}
		if !r.core.Integer[col] {
			largest = max(largest, math.Abs(cost)/penaltyRange)
			continue
		}
		if math.Abs(cost) > r.table.ceiling {
			r.linear[col] = math.Copysign(r.table.ceiling, cost)
			lower, upper := r.node.Bounds(int32(col))
			rest := cost - r.linear[col]
			r.linearConstant += min(rest*lower, rest*upper)
		}
		largest = max(largest, math.Abs(r.linear[col]))
	}
	return largest
}

// tabulate fills t from an estimate, and returns its largest cost.
func (r *relaxation) tabulate(t *table, e *counts.Estimate, cutoff float64) (largest float64) {
	r.chargePass()
	t.constant = e.Constant
	size := e.Size
	for i := range r.menus {
		m := &r.menus[i]
		costs, least := r.costsOf(t, i), math.Inf(1)
		for at := len(costs) - 1; at >= 0; at-- {
			costs[at] = m.mass*e.Prices[m.offers[at].level] + m.offers[at].linear
			if costs[at] < least {
				least = costs[at]
			}
			if m.isProjected() {
				costs[at] = least // the cuts need costs that never fall
			}
		}
		for at := range costs {
			costs[at] -= least
		}
		t.constant += least
		size += math.Abs(least)
	}
	t.constant -= tol.LastDigits * size
	const farBeyond = 1000
	t.ceiling = farBeyond * (cutoff - t.constant - r.leastLinear())
	if !(t.ceiling > 0) {
		t.ceiling = math.Inf(1)
	}
	for i := range r.menus {
		costs := r.costsOf(t, i)
		for at := range costs {
			if costs[at] > t.ceiling {
				costs[at] = t.ceiling
			}
			if costs[at] > largest {
				largest = costs[at]
			}
		}
	}
	return largest
}

// leastLinear bounds the cost of the core's columns outside the OWA.
func (r *relaxation) leastLinear() float64 {
	sum, d := r.offset, r.node.Domain()
	for col, cost := range r.costs {
		if cost != 0 {
			sum += min(cost*d.Lower[col], cost*d.Upper[col])
		}
	}
	return sum
}

// addOwnCosts adds factor times the table's costs of the menus that are not
// projected to dst, and returns the constant that goes with them.
func (r *relaxation) addOwnCosts(dst []float64, t *table, factor float64) (constant float64) {
	for i := range r.menus {
		m := &r.menus[i]
		if m.isProjected() {
			continue
		}
		costs, rest := r.costsOf(t, i), 0.0
		for at, cost := range costs {
			if m.offers[at].col == none {
				rest = cost
			}
		}
		for at, cost := range costs {
			if col := m.offers[at].col; col != none {
				dst[col] += factor * (cost - rest)
			}
		}
		// Offers above the levels are at 0 in every solution of the node.
		constant += factor * rest
	}
	return constant
}
