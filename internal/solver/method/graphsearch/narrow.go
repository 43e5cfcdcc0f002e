package graphsearch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

const (
	// pricingRounds and pricingWork cap the search for the best weights.
	pricingRounds = 80
	pricingWork   = 200_000_000
	// settledShare is the part of the gap that better weights must be able to close.
	settledShare = 0.02
	// rootIdle is the maxIdle of the master problem that finds them.
	rootIdle = 8
	// starts is how many of the choices met on the way are improved by exchanges.
	starts = 3
	// exchangeWork caps those exchanges, at some tenths of a second.
	exchangeWork = 100_000_000
)

// Offer is given a point whose arcs may be those of a solution. It returns the
// cost of the best solution so far, and may change the point.
type Offer func(x []float64) (best float64)

// Narrowing is what pricing the arcs has shown.
type Narrowing struct {
	// Columns has bounds that leave every solution that is as good as the best.
	Columns []model.Column
	Bound   float64
	// Work is as tree.Result counts it.
	Work int64
}

// Narrow finds solutions and a lower bound without an LP of the model. Best is the
// cost to beat. If brief is set, it spends little on exchanges.
func (l *Layout) Narrow(ctx context.Context, best float64, brief bool, offer Offer) *Narrowing {
	n := &Narrowing{Columns: l.columns, Bound: math.Inf(-1)}
	if !l.connected() {
		return n
	}
	b := newBuilder(ctx, l, l.graphs)
	trials := b.ascend()
	strongest := strongestOf(trials)
	slices.SortStableFunc(trials, func(s, t trial) int {
		return cmp.Or(cmp.Compare(s.broken, t.broken), cmp.Compare(s.cost, t.cost))
	})
	trials = slices.CompactFunc(trials, func(s, t trial) bool { return s.merit == t.merit })
	for i, t := range trials[:min(len(trials), starts)] {
		if i > 0 && (brief || ctx.Err() != nil) {
			break
		}
		b.price(t.cut)
		b.improve(!brief, exchangeWork)
		if b.broken == 0 && (b.cost < best || !l.OnlyArcs) {
			best = offer(slices.Clone(b.point()))
		}
	}
	n.Bound = strongest.bound
	if !math.IsInf(best, 1) && !math.IsInf(n.Bound, -1) {
		n.fix(b, strongest.cut, best)
	}
	n.Work = b.work / tree.OperationsPerWork
	return n
}

// Bound returns the bound of Narrow alone.
func (l *Layout) Bound(ctx context.Context) float64 {
	if !l.connected() {
		return math.Inf(-1)
	}
	return strongestOf(newBuilder(ctx, l, l.graphs).ascend()).bound
}

// SuitsPricing reports whether Bound heeds all of the model, and finds its cheapest choices exactly.
func (l *Layout) SuitsPricing() bool {
	isGain := func(e entry) bool { return e.coef < 0 && e.form < l.limits[0].form } // the cost's forms come first
	return l.OnlyArcs && !l.has(graph.Tour) && !(l.has(graph.Path) && slices.ContainsFunc(l.entries, isGain))
}

func (l *Layout) has(kind graph.Kind) bool {
	return slices.ContainsFunc(l.graphs, func(g *graph.Graph) bool { return g.Kind == kind })
}

func (l *Layout) connected() bool {
	return !slices.ContainsFunc(l.graphs, func(g *graph.Graph) bool { return !g.Connected() })
}

func strongestOf(trials []trial) trial {
	return slices.MaxFunc(trials, func(s, t trial) int { return cmp.Compare(s.bound, t.bound) })
}

// fix rules out the values of arcs that would lift the bound past the best solution.
func (n *Narrowing) fix(b *builder, strongest cut, best float64) {
	b.price(strongest)
	n.Columns = slices.Clone(n.Columns)
	for k, c := range b.choosers {
		c.penalties(b.costs[k], func(i int32, value, penalty float64) {
			if on := b.parts[k].Arcs[i].On; !b.isArc[on] || !(n.Bound+penalty*(1-tol.Precision) > best) {
				return
			} else if value == 1 {
				n.Columns[on].Upper = 0
			} else {
				n.Columns[on].Lower = 1
			}
		})
	}
}

// trial is a cut that no solution's cost is below, its least value, and the merit of the choice made under it.
type trial struct {
	cut
	bound float64
	merit
}

// ascend tries cuts, toward that of the greatest bound. Each next one is the
// best against all mixtures of the choices so far, as in column generation.
func (b *builder) ascend() (trials []trial) {
	exact := !b.has(graph.Tour) // a greedy tour says nothing about which weights are best
	next := b.meanCut()
	weights, strongest := master{cuts: []masterCut{{cut: next}}, maxIdle: rootIdle, missPrice: b.missPrice}, next
	bound, cheapest := math.Inf(-1), math.Inf(1)
	for {
		least := b.price(next)
		trials = append(trials, trial{next, least, b.merit})
		if least > bound {
			bound, strongest = least, next
		}
		if b.broken == 0 {
			cheapest = min(cheapest, b.cost)
		}
		if !exact || math.IsInf(least, -1) || len(trials) == pricingRounds || b.work > pricingWork || b.ctx.Err() != nil {
			return trials
		}
		best, mixture := weights.next(b.tally, choice{values: slices.Clone(b.values)})
		room := mixture - bound
		if room <= tol.Check*math.Abs(bound) || room <= settledShare*(cheapest-bound) && !math.IsInf(cheapest, 1) {
			return trials
		}
		next = b.between(strongest, best)
	}
}

// meanCut is the cost with the mean in place of each term, which is no more.
func (l *Layout) meanCut() cut {
	p := l.newCut()
	p.weights[l.objective.form] = 1
	for _, t := range l.terms[l.objective.firstTerm:l.objective.endTerm] {
		shares := t.Probabilities()
		if shares == nil {
			shares = slices.Repeat([]float64{1 / float64(t.Len())}, t.Len())
		}
		// A list of weights may miss a sum of 1 by a little.
		total := t.Value(slices.Repeat([]float64{1}, t.Len()))
		addMultiple(p.weights[t.first:][:t.Len()], t.factor*total, shares)
	}
	return p
}

// price builds the choice that is cheapest under a cut, with the other columns
// at their best bounds. It returns a lower bound on the cut over all choices.
func (b *builder) price(p cut) float64 {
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
		costs[j] = cost
		if b.isArc[j] {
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
		size += parts * max(math.Abs(side), math.Abs(b.x[j]))
		if !math.IsInf(side, 0) {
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
