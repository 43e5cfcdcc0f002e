package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// relaxation minimises an estimate over the LP of a node.
type relaxation struct {
	*layout
	engine lp.Engine
	domain *domain.Domain
	ranges ranges
	opened interval // limits the number of the paid sites that are open
	// open is the number of each menu's offers that lie within the levels of the ranges.
	open []int

	// The cost in hand is table.constant + unit·(the LP's objective).
	table, other table
	unit         float64
	objective    []float64
	// priced is set once the engine holds cuts that are true only for this table.
	priced bool

	x, counts []float64
	fresh     estimate // made at counts
	cut       lp.Row
	dense     []float64
	added     int
	// watch, if set, is told the bound after each round of cuts.
	watch func(bound float64)
}

type interval struct{ lower, upper float64 }

// table is an estimate by offers. Each menu's least cost is 0.
type table struct {
	constant float64
	costs    []float64
}

func (t *table) of(m *menu, offers int) []float64 { return t.costs[m.first : m.first+offers] }

// basis is a warm start that holds under any estimate.
type basis struct {
	lp.Start
	// supports stand for the binding cuts on epigraphs, whose coefficients depend on the estimate.
	supports []support
}

// support is the cut that is exact where a menu takes the given offer.
type support struct{ menu, offer int32 }

func newRelaxation(l *layout, engine lp.Engine) *relaxation {
	size := len(l.lp.Cost)
	return &relaxation{
		layout: l, engine: engine, domain: domain.New(l.rows, engine.SetBounds), open: make([]int, len(l.menus)),
		table: table{costs: make([]float64, l.offers)}, other: table{costs: make([]float64, l.offers)},
		objective: make([]float64, size), x: make([]float64, size), dense: make([]float64, size),
	}
}

// tabulate fills t from an estimate, and returns its largest cost. Costs far
// beyond the cutoff are lowered, so that a big M does not drown the others.
func (r *relaxation) tabulate(t *table, e *estimate, cutoff float64) (largest float64) {
	t.constant = r.offset + e.constant
	size := e.size
	for i := range r.menus {
		m := &r.menus[i]
		costs, least := t.of(m, r.open[i]), math.Inf(1)
		for at := len(costs) - 1; at >= 0; at-- {
			costs[at] = m.mass*e.prices[m.offers[at].level] + m.offers[at].linear
			if least = min(least, costs[at]); m.epigraph != none {
				costs[at] = least // the cuts need costs that never fall
			}
		}
		for at := range costs {
			costs[at] -= least
		}
		t.constant, size = t.constant+least, size+math.Abs(least)
	}
	t.constant -= tol.LastDigits * size
	const beyond = 1000
	limit := beyond * (cutoff - t.constant - r.leastLinear())
	if !(limit > 0) {
		limit = math.Inf(1)
	}
	for i := range r.menus {
		costs := t.of(&r.menus[i], r.open[i])
		for at, cost := range costs {
			if cost > limit {
				costs[at] = limit
			}
			if costs[at] > largest {
				largest = costs[at]
			}
		}
	}
	return largest
}

// leastLinear bounds the cost of the kept columns outside the OWA.
func (r *relaxation) leastLinear() (sum float64) {
	for col, cost := range r.costs {
		if cost != 0 {
			sum += min(cost*r.domain.Lower[col], cost*r.domain.Upper[col])
		}
	}
	return sum
}

// addOwnCosts adds factor times the table's costs of the menus that are not
// projected to dst, and returns the constant that goes with them.
func (r *relaxation) addOwnCosts(dst []float64, t *table, factor float64) (constant float64) {
	for i := range r.menus {
		if m := &r.menus[i]; m.epigraph == none {
			costs, rest := t.of(m, r.open[i]), 0.0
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
	}
	return constant
}

// price makes the estimate the LP's cost. With restart the engine takes up
// start, and otherwise it goes on from where it is.
func (r *relaxation) price(e *estimate, cutoff float64, start *basis, restart bool) {
	if !restart && r.priced {
		start, restart = r.export(), true
	}
	largest := r.tabulate(&r.table, e, cutoff)
	for _, cost := range r.costs {
		largest = max(largest, math.Abs(cost))
	}
	const aim = 64 // for the largest cost in the LP
	if r.unit = 1; largest > 0 {
		r.unit = lp.PowerOfTwo(largest) / aim
	}
	if restart {
		r.reset(start)
	}
	clear(r.objective)
	for col, cost := range r.costs {
		r.objective[col] = cost / r.unit
	}
	r.table.constant += r.unit * r.addOwnCosts(r.objective, &r.table, 1/r.unit)
	for col := len(r.kept); col < len(r.objective); col++ {
		r.objective[col] = 1
	}
	for col, cost := range r.objective {
		r.engine.SetCost(col, cost)
	}
}

func (r *relaxation) reset(b *basis) {
	var start *lp.Start
	if r.priced = false; b != nil {
		start = new(b.Start)
		start.Cuts = slices.Grow(slices.Clip(start.Cuts), len(b.supports))
		for _, s := range b.supports {
			r.writeSupport(int(s.menu), min(int(s.offer), r.open[s.menu]-1))
			cut := r.cut
			cut.Cols, cut.Coefs = slices.Clone(cut.Cols), slices.Clone(cut.Coefs)
			start.Cuts, r.priced = append(start.Cuts, cut), true
		}
	}
	r.engine.Reset(start)
	for _, col := range r.integers {
		if lower, upper := r.domain.Lower[col], r.domain.Upper[col]; lower != r.lp.Lower[col] || upper != r.lp.Upper[col] {
			r.engine.SetBounds(int(col), lower, upper)
		}
	}
}

// export returns the present basis.
func (r *relaxation) export() *basis {
	r.engine.Save(0)
	b := &basis{Start: *r.engine.Export(0)}
	cuts := b.Cuts
	b.Cuts = nil
	for c := range cuts {
		switch col := r.pricedColumn(&cuts[c]); col {
		case none:
			b.Cuts = append(b.Cuts, cuts[c])
		case r.excess:
			b.Basic = slices.DeleteFunc(slices.Clone(b.Basic), func(col int32) bool { return col == r.excess })
		default:
			i := r.clients[int(col)-len(r.kept)]
			at, _ := slices.BinarySearch(r.table.of(&r.menus[i], r.open[i]), cuts[c].Lower*r.unit)
			b.supports = append(b.supports, support{i, int32(at)})
		}
	}
	return b
}

// pricedColumn returns the last column of a cut that is not one of the model's, or none.
func (r *relaxation) pricedColumn(cut *lp.Row) int32 {
	last := int32(none)
	for at, col := range cut.Cols {
		if int(col) >= len(r.kept) && cut.Coefs[at] != 0 {
			last = max(last, col)
		}
	}
	return last
}

// care says which cuts a solve looks for, beside those on the epigraphs.
type care int

const (
	plainSum    care = iota // none
	withinRange             // those that keep the counts in their ranges
	enveloped               // and those that follow W's envelope
)

// solve adds cuts until the LP is near enough. It returns a proved bound, and
// after Optimal the point and its counts are in hand.
func (r *relaxation) solve(cutoff float64, care care) (status lp.Status, bound float64) {
	bound = math.Inf(-1)
	rangeRounds, envelopeRounds := 0, 0
	for round := 0; ; round++ {
		switch status = r.engine.Solve((cutoff-r.table.constant)/r.unit, 0); status {
		case lp.Optimal, lp.CutOff:
			scaled, _ := r.engine.Bound()
			if bound = max(bound, r.table.constant+r.unit*scaled); status == lp.CutOff || bound >= cutoff {
				return lp.CutOff, max(bound, cutoff)
			}
		case lp.Infeasible:
			return status, math.Inf(1)
		case lp.Stopped:
			return status, bound
		default:
			return lp.Failed, bound
		}
		if r.watch != nil {
			r.watch(bound)
		}
		copy(r.x, r.engine.Point())
		const maxRounds, maxRangeRounds, maxEnvelopeRounds = 1000, 30, 8
		before := r.added
		if round < maxRounds && (r.cutOpened() || r.cutMenus(cutoff-bound)) {
			continue
		}
		r.counts = slices.Grow(r.counts[:0], len(r.ranges.lower))[:len(r.ranges.lower)]
		r.count(r.x, r.counts)
		if care >= withinRange && rangeRounds < maxRangeRounds {
			rangeRounds++
			r.cutCounts()
		}
		if care == enveloped && r.added == before {
			if r.underestimate(&r.fresh, &r.ranges, r.counts, false); envelopeRounds < maxEnvelopeRounds {
				envelopeRounds++
				r.cutEnvelope(bound, cutoff)
			}
		}
		if r.added == before {
			return lp.Optimal, bound
		}
	}
}
