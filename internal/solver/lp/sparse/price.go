package sparse

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// pricer chooses what leaves the basis in the dual simplex, by the steepest edge.
type pricer struct {
	merits      []float64 // by position: the squared violation over the weight
	meritsStale bool
	// shortlist has every position whose merit exceeds threshold.
	shortlist []int32
	listed    []bool
	threshold float64
	// mostAllowed is at least twice every row's Rounding and every allowance.
	mostAllowed            float64
	everyPosition, outside []int32
}

// allowance is a violation that is tolerated, as no pivot mends it and no proof confirms it.
type allowance struct {
	variable int32
	amount   float64
}

// violation returns how far a variable must rise, or fall if it is negative, to
// meet its bounds. It is 0 within the tolerance.
func (e *engine) violation(v int32) float64 {
	x, bound := e.x[v], e.lower[v]
	if x > e.upper[v] {
		bound = e.upper[v]
	} else if !(x < bound) {
		return 0
	}
	amount, allowed := math.Abs(bound-x), tol.Feasibility(bound)
	if int(v) >= e.firstSlack {
		allowed += e.rows[int(v)-e.firstSlack].Rounding
	} else if e.lower[v] == e.upper[v] {
		allowed += tol.Fixed - tol.Primal
	}
	if amount <= allowed {
		return 0
	}
	for _, a := range e.allowances {
		if a.variable == v && amount <= a.amount {
			return 0
		}
	}
	return bound - x
}

func (e *engine) updateMerit(position int32) { e.updateMerits([]int32{position}) }

func (e *engine) updateMerits(positions []int32) {
	if e.meritsStale {
		return
	}
	x, basic, merits := e.x, e.basic, e.merits
	lower, upper := e.lower[:len(x)], e.upper[:len(x)]
	// Writing before testing keeps an unpredictable branch out of the loop.
	outside, count := e.outside[:len(positions)+1], 0
	for _, position := range positions {
		v := basic[position]
		merits[position], outside[count] = 0, position
		count += kernel.OneIf(lower[v]-x[v] > tol.Fixed) | kernel.OneIf(x[v]-upper[v] > tol.Fixed)
	}
	for _, position := range outside[:count] {
		v := basic[position]
		amount := max(lower[v]-x[v], x[v]-upper[v])
		if amount <= e.mostAllowed+tol.Feasibility(x[v]) {
			amount = e.violation(v)
		}
		merit := amount * amount / e.weights[position]
		if merits[position] = merit; merit > e.threshold && !e.listed[position] {
			e.listed[position], e.shortlist = true, append(e.shortlist, position)
		}
	}
}

// price returns the position of the greatest merit, or none if the point is feasible.
func (e *engine) price() int32 {
	if e.meritsStale {
		clear(e.listed)
		e.shortlist, e.threshold, e.meritsStale = e.shortlist[:0], 0, false
		for len(e.everyPosition) < len(e.basic) {
			e.everyPosition = append(e.everyPosition, int32(len(e.everyPosition)))
		}
		e.updateMerits(e.everyPosition[:len(e.basic)])
	}
	best := e.bestListed()
	if best == none && e.threshold > 0 {
		e.threshold = 0
		for position, merit := range e.merits[:len(e.basic)] {
			if merit > 0 {
				e.listed[position], e.shortlist = true, append(e.shortlist, int32(position))
			}
		}
		best = e.bestListed()
	}
	if long := 200 + len(e.basic)/50; best != none && len(e.shortlist) > long {
		// The list shrinks to the better merits over the next few calls.
		e.threshold = min(max(2*e.threshold, e.merits[best]/100), 0.99*e.merits[best])
	}
	return best
}

// bestListed also drops from the shortlist what no longer belongs there.
func (p *pricer) bestListed() int32 {
	best, greatest, kept := int32(none), 0.0, 0
	list, merits, threshold := p.shortlist, p.merits, p.threshold
	for _, position := range list {
		merit := merits[position]
		if !(merit > threshold) {
			p.listed[position] = false
			continue
		}
		list[kept] = position
		if kept++; merit > greatest {
			best, greatest = position, merit
		}
	}
	p.shortlist = list[:kept]
	return best
}

// chooseLeaving returns a position, or none, and leaves its row of the inverse
// in rho. That row gives its true weight, and if it was much underrated the
// choice is made again.
func (e *engine) chooseLeaving() int32 {
	const tries, underrated = 4, 4
	for try := 1; ; try++ {
		position := e.price()
		if position == none {
			return none
		}
		assumed := e.weights[position]
		e.computeRho(position)
		if try == tries || e.weights[position] < underrated*assumed || len(e.shortlist) == 1 {
			return position
		}
		if e.updateMerit(position); e.price() == position {
			return position
		}
	}
}
