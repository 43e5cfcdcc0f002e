package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// rootFixing remembers what the root's reduced costs imply, so that each better
// incumbent can fix more columns. Every LP solved at the root adds to it.
type rootFixing struct {
	// above[j] bounds the cost of all points where column j is above its lower
	// bound, and below[j] that of those where it is below its upper bound.
	above, below []float64
	rootBound    float64
	outside      float64 // the least of those bounds that the last restart relied on
}

func newRootFixing(p *Problem) rootFixing {
	none := slices.Repeat([]float64{math.Inf(-1)}, len(p.Cost))
	return rootFixing{above: none, below: slices.Clone(none)}
}

// noteReducedCosts records the LP that was just solved under the problem's own bounds.
func (w *worker) noteReducedCosts() {
	scaled, reduced := w.engine.Bound()
	f := &w.tree.fixing
	for _, col := range w.integers {
		bound := w.TrueCost(scaled + math.Abs(reduced[col]))
		if reduced[col] > tol.FixingReducedCost {
			f.above[col] = max(f.above[col], bound)
		} else if reduced[col] < -tol.FixingReducedCost {
			f.below[col] = max(f.below[col], bound)
		}
	}
}

// restrict fixes the columns whose every other value costs at least cutoff. It
// returns how many those are, and the least bound on what they rule out.
func (t *tree) restrict(cutoff float64) (r Restriction, fixed int, outside float64) {
	r, outside = Restriction{Lower: slices.Clone(t.Lower), Upper: slices.Clone(t.Upper), Cuts: t.cuts}, math.Inf(1)
	for _, col := range t.integers {
		switch above, below := t.fixing.above[col], t.fixing.below[col]; {
		case above >= cutoff:
			r.Upper[col], outside = r.Lower[col], min(outside, above)
		case below >= cutoff:
			r.Lower[col], outside = r.Upper[col], min(outside, below)
		default:
			continue
		}
		fixed++
	}
	return r, fixed, outside
}

// considerRestart returns what is left of the problem, if presolving that and
// starting over is likely to be faster than going on.
func (t *tree) considerRestart() *Restriction {
	const fewestColumns = 30
	cutoff := t.cutoff(t.best.Cost)
	if !t.options.MayRestart || math.IsInf(cutoff, 1) || len(t.integers) < fewestColumns {
		return nil
	}
	// The further the tree has come, the more a restart throws away.
	progress := (t.bound() - t.fixing.rootBound) / (cutoff - t.fixing.rootBound)
	share := 0.2
	if t.nodes > 0 {
		share = 0.3 + progress
	}
	r, fixed, outside := t.restrict(cutoff)
	if !(float64(fixed) >= share*float64(len(t.integers))) {
		return nil
	}
	t.fixing.outside = outside
	return &r
}
