package choice

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/tree/domain"
)

// Weights that rise and fall can keep the tree splitting counts for far longer
// than it takes to rate every set of sites. So now and then the whole points are
// counted, and if they are few beside the work so far, all are rated.
const (
	// firstEnumeration is the number of LPs after which that is first tried. Each later
	// try waits for enumerationGrowth times as many.
	firstEnumeration, enumerationGrowth = 50, 2
	// changesPerLP is how many changes of bounds an enumeration may make for each LP so far.
	changesPerLP = 200
)

// tryEnumeration settles the search if that is due and the points are few.
func (t *ownTree) tryEnumeration() {
	// A score is exact unless a sum of probabilities may just miss a step of W.
	if t.solves < t.nextEnumeration || t.scaled.Continuous || !t.whole && !t.concave {
		return
	}
	t.nextEnumeration = enumerationGrowth * t.solves
	if !t.eachPoint(t.ctx, changesPerLP*t.solves, func([]float64) {}) {
		return
	}
	s := newLocalSearch(t.layout)
	rate := func(x []float64) {
		s.load(x)
		if score := s.score(); score.unserved == 0 && score.cost < t.best.cost {
			if found := t.solutionAt(x); found.cost < t.best.cost {
				t.best = found
			}
		}
	}
	if t.eachPoint(t.ctx, math.MaxInt64, rate) {
		t.open.Nodes, t.closed, t.lost = nil, math.Inf(1), math.Inf(1)
	}
	t.report()
}

// eachPoint visits the whole points that propagation allows. It reports whether
// it has seen them all within the given number of changes of bounds.
func (l *layout) eachPoint(ctx context.Context, changes int64, visit func(x []float64)) bool {
	d := domain.New(l.rows, func(int, float64, float64) {})
	holds := func(c domain.Change) bool {
		mark := d.Mark()
		d.Tighten(c)
		feasible := d.Propagate()
		changes -= int64(1 + d.Mark() - mark)
		return feasible
	}
	var walk func(from int) bool
	walk = func(from int) bool {
		for ; from < len(l.integers); from++ {
			for col := l.integers[from]; d.Lower[col] < d.Upper[col]; {
				mark, top := d.Mark(), d.Upper[col]
				if changes < 0 || ctx.Err() != nil || holds(domain.Change{Col: col, Lower: top, Upper: top}) && !walk(from+1) {
					return false
				}
				if d.Undo(mark); !holds(domain.Change{Col: col, Lower: d.Lower[col], Upper: top - 1}) {
					return true
				}
			}
		}
		visit(d.Lower)
		return true
	}
	return walk(0)
}
