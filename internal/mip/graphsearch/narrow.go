package graphsearch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/graph"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/model"
)

const (
	// pricingRounds and pricingWork cap the search for the best weights.
	pricingRounds = 80
	pricingWork   = 200_000_000
	// settledShare is the part of the gap that better weights must be able to close.
	settledShare = 0.02
	// starts is how many of the choices met on the way are improved by exchanges.
	starts = 3
	// exchangeWork caps those exchanges, at some tenths of a second.
	exchangeWork = 100_000_000
)

// Offer is given a point whose arcs may be those of a solution. It returns the
// cost of the best solution so far, and may change the point.
type Offer func(x []float64) (best float64)

// Narrow finds solutions and a lower bound without an LP of the model. Best is the
// cost to beat. The columns that it returns leave every solution that is as good
// as the best.
func (l *Layout) Narrow(ctx context.Context, best float64, offer Offer) (columns []model.Column, bound float64) {
	if slices.ContainsFunc(l.graphs, func(g *graph.Graph) bool { return !g.Connected() }) {
		return l.columns, math.Inf(-1)
	}
	b := newBuilder(l, l.graphs)
	trials := b.ascend(ctx)
	strongest := trials[0]
	for _, t := range trials {
		if t.bound > strongest.bound {
			strongest = t
		}
	}
	slices.SortStableFunc(trials, func(s, t trial) int {
		return cmp.Or(cmp.Compare(s.broken, t.broken), cmp.Compare(s.cost, t.cost))
	})
	trials = slices.CompactFunc(trials, func(s, t trial) bool { return s.merit == t.merit })
	for _, t := range trials[:min(len(trials), starts)] {
		if ctx.Err() != nil && !math.IsInf(best, 1) {
			break
		}
		b.price(t.plane)
		if b.improve(4, exchangeWork); b.broken == 0 && (b.cost < best || !l.OnlyArcs) {
			best = offer(slices.Clone(b.point()))
		}
	}
	if math.IsInf(best, 1) || math.IsInf(strongest.bound, -1) {
		return l.columns, strongest.bound
	}
	b.price(strongest.plane)
	columns = slices.Clone(l.columns)
	for k, c := range b.choosers {
		c.penalties(b.costs[k], func(on int32, value, penalty float64) {
			if !l.isArc[on] || !(strongest.bound+penalty*(1-tol.Precision) > best) {
				return
			} else if value == 1 {
				columns[on].Upper = 0
			} else {
				columns[on].Lower = 1
			}
		})
	}
	return columns, strongest.bound
}

// trial is a plane that no solution's cost is below, its least value, and the merit of the choice made under it.
type trial struct {
	plane
	bound float64
	merit
}

// ascend tries planes, toward that of the greatest bound. Each next one is the
// best against all mixtures of the choices so far, as in column generation.
func (b *builder) ascend(ctx context.Context) (trials []trial) {
	// A greedy tour says nothing about which weights are best.
	exact := !slices.ContainsFunc(b.graphs, func(g *graph.Graph) bool { return g.Kind == graph.Tour })
	next := b.meanPlane()
	m := &master{tally: b.tally, planes: []masterPlane{{plane: next}}}
	bound, cheapest := math.Inf(-1), math.Inf(1)
	for {
		least := b.price(next)
		trials, bound = append(trials, trial{next, least, b.merit}), max(bound, least)
		if b.broken == 0 {
			cheapest = min(cheapest, b.cost)
		}
		if !exact || math.IsInf(least, -1) || len(trials) == pricingRounds || b.work > pricingWork || ctx.Err() != nil {
			return trials
		}
		var mixture merit
		var found bool
		next, mixture, found = m.next(ctx, b.values)
		room := tol.Check * math.Abs(bound)
		if !math.IsInf(cheapest, 1) {
			room = max(room, settledShare*(cheapest-bound))
		}
		if !found || mixture.broken <= tol.Check && mixture.cost-bound <= room {
			return trials
		}
	}
}

// meanPlane is the cost with the mean in place of each term, which is no more.
func (b *builder) meanPlane() plane {
	p := b.newPlane()
	b.value(b.objective, b.constants, &p, 1)
	for _, t := range b.terms[b.objective.firstTerm:b.objective.endTerm] {
		weights, total := p.weights[t.first:][:t.Len()], 0.0
		for k, weight := range weights {
			total, weights[k] = total+weight, 1/float64(len(weights))
		}
		copy(weights, t.Probabilities())
		for k := range weights {
			weights[k] *= total
		}
	}
	return p
}

// price builds the choice that is cheapest under a plane, with the other columns
// at their best bounds. It returns a lower bound on the plane over all choices.
func (b *builder) price(p plane) float64 {
	bound, size := p.constant, math.Abs(p.constant)
	for form, weight := range p.weights {
		bound, size = bound+weight*b.constants[form], size+math.Abs(weight*b.constants[form])
	}
	costs := b.slopes // build renews them
	for j := range b.columns {
		cost, parts := 0.0, 0.0
		for _, e := range b.column(int32(j)) {
			cost, parts = cost+p.weights[e.form]*e.coef, parts+math.Abs(p.weights[e.form]*e.coef)
		}
		if costs[j] = cost; b.isArc[j] {
			size += parts
			continue
		}
		column := &b.columns[j]
		b.x[j] = max(column.Lower, min(column.Upper, 0))
		if parts == 0 {
			continue
		}
		side := column.Lower
		if cost < 0 {
			side = column.Upper
		}
		if size += parts * max(math.Abs(side), math.Abs(b.x[j])); !math.IsInf(side, 0) {
			b.x[j], bound = side, bound+cost*side
		}
	}
	b.work += int64(len(b.entries))
	// Of arcs that share a column, the first bears its cost.
	bound += b.build(func(on int32) (cost float64) {
		cost, costs[on] = costs[on], 0
		return cost
	})
	return bound - tol.Roundoff*size
}
