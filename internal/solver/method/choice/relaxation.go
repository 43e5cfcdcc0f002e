package choice

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/cut/owacut"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method/choice/counts"
	"github.com/owac/owac/internal/solver/tree"
)

// relaxation is the core's LP under an estimate of the OWA. Its columns are the core's,
// the epigraphs, and last the excess: what the cost exceeds the estimate by.
type relaxation struct {
	*stage
	lp          lp.Problem
	engine      lp.Engine
	excess      int32
	local       *localSearch
	enumeration *enumeration
	slots       []tree.State
	// rowTerms holds the OWAs in rows, or is nil.
	rowTerms *owacut.Set
	// searches is cleared to test the bounds, whose faults a heuristic would hide.
	searches bool

	// The node in hand.
	node   tree.Node
	ranges counts.Ranges
	opened interval // limits the number of the paid sites that are open
	// open is the number of each menu's offers that lie within the levels of the ranges.
	open []int
	// x is the LP's last point. The next estimate is made at its counts.
	x, counts []float64
	proof     tree.Proof

	// estimate is the one that the LP minimises, and fresh the best at counts.
	estimate, fresh counts.Estimate
	prices

	// start is for the engine to take up before its next solve, if mustReset is set.
	start     warmStart
	mustReset bool
	// hasPricedCuts is set once the engine holds cuts that are true only under these prices.
	hasPricedCuts bool
	queued        []lp.Row // the tree's cuts, which wait for the next solve
	added         int      // counts the cuts

	// Memory for reuse.
	cut            lp.Row
	dense, scratch []float64
	unsettled      []int
	items          []item
}

type interval struct{ lower, upper float64 }

// warmStart is a basis that holds under any prices.
type warmStart struct {
	basis *lp.Start
	// supports stand for the binding cuts on epigraphs, whose coefficients depend on the prices.
	supports []support
}

// support is the cut that is exact where a menu takes the given offer.
type support struct{ menu, offer int32 }

// state is what a node hands down besides its basis. A restart hands down the root's
// without a basis, so only the supports may speak of one stage.
type state struct {
	lower, upper, counts counts.Steps
	opened               interval
	supports             []support
}

func (s *state) Bytes() int64 {
	return int64(120 + 16*(len(s.lower)+len(s.upper)+len(s.counts)) + 8*len(s.supports))
}

func newRelaxation(ctx context.Context, s *stage, p *tree.Problem, factory lp.Factory) (*relaxation, error) {
	extra := len(s.clients) + 1
	size := len(p.Cost) + extra
	r := &relaxation{stage: s, excess: int32(size - 1), local: newLocalSearch(s), prices: newPrices(s, size)}
	r.searches = true
	if len(s.core.Terms) > 0 {
		r.rowTerms = owacut.NewSet(s.core.Terms, p.Cost)
	}
	r.lp = lp.Problem{
		Cost:  make([]float64, size),
		Lower: slices.Concat(p.Lower, make([]float64, extra)),
		Upper: slices.Concat(p.Upper, slices.Repeat([]float64{math.Inf(1)}, extra)),
		Rows:  p.Rows,
	}
	r.open = make([]int, len(s.menus))
	r.x, r.dense, r.proof.Reduced = make([]float64, size), make([]float64, size), make([]float64, size)
	var err error
	r.engine, err = factory(ctx, &r.lp)
	return r, err
}

func (r *relaxation) SetBounds(col int, lower, upper float64) {
	if !r.mustReset {
		r.engine.SetBounds(col, lower, upper)
	}
}

func (r *relaxation) Load(saved tree.State) {
	own, found := saved.Own.(*state)
	if !found {
		levels := len(r.levels.Losses)
		own = &state{lower: counts.Constant(levels, 0), upper: counts.Constant(levels, r.levels.Total)}
		own.opened.upper = math.Inf(1)
	}
	r.ranges.Lower = own.lower.Unpack(r.ranges.Lower)
	r.ranges.Upper = own.upper.Unpack(r.ranges.Upper)
	r.counts = own.counts.Unpack(r.counts)
	r.opened = own.opened
	r.start, r.mustReset = warmStart{saved.Basis, own.supports}, true
	r.queued = nil
	if r.rowTerms != nil {
		r.rowTerms.Reset()
	}
}

// Save exports the basis, since the engine's own slots would keep cuts that hold only below this node.
func (r *relaxation) Save(slot int) {
	for len(r.slots) <= slot {
		r.slots = append(r.slots, tree.State{})
	}
	r.slots[slot] = r.state()
}

func (r *relaxation) state() tree.State {
	start := r.warmStart()
	own := &state{counts.Pack(r.ranges.Lower), counts.Pack(r.ranges.Upper), counts.Pack(r.counts), r.opened, start.supports}
	return tree.State{Basis: start.basis, Own: own}
}

func (r *relaxation) Restore(slot int) { r.Load(r.slots[slot]) }

func (r *relaxation) Export(slot int) tree.State { return r.slots[slot] }

func (r *relaxation) Close() { r.engine.Close() }

func (r *relaxation) AddCut(cut lp.Row) { r.queued = append(r.queued, cut.WithoutZeros()) }

// Estimate declines strong branching. A child's gain shows only under new prices, which take a whole solve.
func (r *relaxation) Estimate(tree.Node, int) tree.Verdict { return tree.Unsolved }

func (r *relaxation) ReducedCosts() tree.Proof { return r.proof }

// warmStart returns the basis from which the next solve would begin.
func (r *relaxation) warmStart() warmStart {
	if r.mustReset {
		return r.start
	}
	r.engine.Save(0)
	basis := *r.engine.Export(0)
	start, cuts := warmStart{basis: &basis}, basis.Cuts
	basis.Cuts = nil
	for _, cut := range cuts {
		switch col := r.pricedColumn(&cut); col {
		case none:
			basis.Cuts = append(basis.Cuts, cut)
		case r.excess:
			basis.Basic = slices.DeleteFunc(slices.Clone(basis.Basic), func(col int32) bool { return col == r.excess })
		default:
			i := r.clientOf(col)
			at, _ := slices.BinarySearch(r.costsOf(&r.table, i), cut.Lower*r.unit)
			start.supports = append(start.supports, support{int32(i), int32(at)})
		}
	}
	return start
}

// resetEngine takes up the warm start, under the present prices and bounds.
func (r *relaxation) resetEngine() {
	basis := r.start.basis
	r.hasPricedCuts = basis != nil && len(r.start.supports) > 0
	if r.hasPricedCuts {
		basis = new(*basis)
		basis.Cuts = slices.Grow(slices.Clip(basis.Cuts), len(r.start.supports))
		for _, s := range r.start.supports {
			r.writeSupport(int(s.menu), min(int(s.offer), r.open[s.menu]-1))
			cut := r.cut
			cut.Cols, cut.Coefs = slices.Clone(cut.Cols), slices.Clone(cut.Coefs)
			basis.Cuts = append(basis.Cuts, cut)
		}
	}
	r.engine.Reset(basis)
	r.mustReset = false
	for _, col := range r.integers {
		if lower, upper := r.node.Bounds(col); lower != r.lp.Lower[col] || upper != r.lp.Upper[col] {
			r.engine.SetBounds(int(col), lower, upper)
		}
	}
}

// pricedColumn returns the last column of a cut that is not one of the core's, or none.
func (r *relaxation) pricedColumn(cut *lp.Row) int32 {
	last := int32(none)
	for at, col := range cut.Cols {
		if int(col) >= len(r.costs) && cut.Coefs[at] != 0 {
			last = max(last, col)
		}
	}
	return last
}

func (r *relaxation) clientOf(epigraph int32) int { return int(r.clients[int(epigraph)-len(r.costs)]) }

func (r *relaxation) openOffers(i int) []offer { return r.menus[i].offers[:r.open[i]] }

// strictCutoff allows no gap, so what it rules out needs no record.
func (r *relaxation) strictCutoff() float64 {
	return r.lattice.Cutoff(r.node.Incumbent().Cost, tol.Settled)
}

// room returns how far the node's bound lies below the cutoff.
func (r *relaxation) room() float64 { return r.node.Cutoff() - r.node.Bound() }

// pivotWork is what one pivot counts for.
func (r *relaxation) pivotWork() int64 {
	return int64(100 + len(r.lp.Rows) + len(r.clients) + len(r.lp.Cost))
}

// chargePass charges for a pass over the open offers and the levels.
func (r *relaxation) chargePass() {
	operations := r.ranges.Len()
	for _, open := range r.open {
		operations += open
	}
	const operationsPerItem = 4
	r.node.Charge(1 + int64(operationsPerItem*operations/tree.OperationsPerWork))
}
