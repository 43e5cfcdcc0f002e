package tree

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// rootFixing remembers what the root implies, so that each better incumbent can fix
// more columns. Every LP solved at the root adds to it.
type rootFixing struct {
	// above[j] bounds the cost of all points where column j is above its lower
	// bound, and below[j] that of those where it is below its upper bound.
	above, below []float64
	root         *subtree
	excluded     float64 // the least bound of what the root's own bounds leave out
}

func newRootFixing(p *Problem) rootFixing {
	none := slices.Repeat([]float64{math.Inf(-1)}, len(p.Cost))
	return rootFixing{above: none, below: slices.Clone(none), root: &subtree{bound: math.Inf(-1)}, excluded: math.Inf(1)}
}

// noteReducedCosts records the LP that was just solved at the root.
func (w *worker) noteReducedCosts() {
	if w.linear == nil {
		return
	}
	proof, f := w.linear.ReducedCosts(), &w.tree.fixing
	for _, col := range w.integers {
		reduced := proof.Reduced[col]
		bound := proof.Bound + proof.Unit*math.Abs(reduced)
		if reduced > tol.FixingReducedCost && w.domain.Lower[col] == w.Lower[col] {
			f.above[col] = max(f.above[col], bound)
		} else if reduced < -tol.FixingReducedCost && w.domain.Upper[col] == w.Upper[col] {
			f.below[col] = max(f.below[col], bound)
		}
	}
}

// restrict takes the root's bounds, and fixes the columns whose every other value costs
// at least cutoff. It also returns the least bound on what that rules out.
func (t *tree) restrict(cutoff float64) (r Restriction, outside float64) {
	f := &t.fixing
	r = Restriction{Lower: slices.Clone(t.Lower), Upper: slices.Clone(t.Upper), Cuts: t.cuts, Root: f.root.state}
	for _, change := range f.root.path {
		r.Lower[change.Col], r.Upper[change.Col] = change.Lower, change.Upper
	}
	outside = f.excluded
	for _, col := range t.integers {
		switch {
		case f.above[col] >= cutoff && r.Lower[col] == t.Lower[col]:
			r.Upper[col] = r.Lower[col]
			outside = min(outside, f.above[col])
		case f.below[col] >= cutoff && r.Upper[col] == t.Upper[col]:
			r.Lower[col] = r.Upper[col]
			outside = min(outside, f.below[col])
		}
	}
	return r, outside
}

// considerRestart returns what is left of the problem, and a bound on the rest, if
// presolving that and starting over is likely to be faster than going on.
func (t *tree) considerRestart() (left *Restriction, outside float64) {
	cutoff := t.cutoff(t.best.Cost)
	if !t.mayRestart(cutoff) {
		return nil, 0
	}
	// The further the tree has come, the more a restart throws away.
	share := restartShare
	if t.nodes > 0 {
		rootBound := t.fixing.root.bound
		share = 0.3 + (t.bound()-rootBound)/(cutoff-rootBound)
	}
	if !(share <= 1) {
		return nil, 0
	}
	r, outside := t.restrict(cutoff)
	if !t.fixes(share, r.Lower, r.Upper) {
		return nil, 0
	}
	return &r, t.Lattice.RoundUp(outside)
}

// restartShare is the share of the integer columns that the root must fix for a restart.
const restartShare = 0.2

func (t *tree) mayRestart(cutoff float64) bool {
	const fewestColumns = 30
	return t.options.MayRestart && !math.IsInf(cutoff, 1) && len(t.integers) >= fewestColumns
}

// fixes reports whether the bounds fix a share of the integer columns.
func (t *tree) fixes(share float64, lower, upper []float64) bool {
	fixed := 0
	for _, col := range t.integers {
		if lower[col] == upper[col] {
			fixed++
		}
	}
	return float64(fixed) >= share*float64(len(t.integers))
}

// AwaitsRestart reports whether the node is the root, and has so many columns fixed
// that the search will start over. Costly work on it is better done after that.
func (n Node) AwaitsRestart() bool {
	w := n.w
	return w.atRoot && w.tree.mayRestart(w.cutoff) && w.tree.fixes(restartShare, w.domain.Lower, w.domain.Upper)
}
