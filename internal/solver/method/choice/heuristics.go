package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/tree"
)

// heuristic runs the local search: greedily for a solution before any LP, and later from the LP's points.
type heuristic struct{ *relaxation }

func (h heuristic) Run(n tree.Node, occasion tree.Occasion) {
	h.node = n
	switch occasion {
	case tree.BeforeLP:
		if math.IsInf(n.Cutoff(), 1) {
			h.improve(n.Domain().Lower)
		}
	case tree.TaskStart:
		h.searchNearby(n.Point())
	case tree.InTree:
		h.improve(n.Point())
	}
}

// firstOnly runs a general heuristic only for a first solution. Where sites are all that
// there is to decide, swaps improve on that far more cheaply.
type firstOnly struct{ tree.Heuristic }

func (h firstOnly) Run(n tree.Node, occasion tree.Occasion) {
	if math.IsInf(n.Cutoff(), 1) {
		h.Heuristic.Run(n, occasion)
	}
}

func (h firstOnly) Reset() {
	if resetter, remembers := h.Heuristic.(tree.Resetter); remembers {
		resetter.Reset()
	}
}

func (s *stage) hasOnlySites() bool {
	for col := range int32(len(s.costs)) {
		if !s.isSite[col] && s.core.Lower[col] < s.core.Upper[col] && (s.core.Integer[col] || len(s.core.Column(col)) > 0) {
			return false
		}
	}
	return true
}

// offerIfWhole takes x if it is a better solution, and lets the local search go on from it.
func (r *relaxation) offerIfWhole() {
	if r.isWhole() && r.offer(r.point()) {
		r.improve(r.point())
	}
}

// offer rates a whole point before the tree checks it, which takes far longer. It reports whether it did.
func (r *relaxation) offer(x []float64) bool {
	r.local.load(x)
	isBetter := r.local.score().cost < r.node.Incumbent().Cost
	r.chargeLocalSearch()
	if isBetter {
		r.submit(x)
	}
	return isBetter
}

// submit has the tree check a point against the whole model, and returns its cost.
func (r *relaxation) submit(x []float64) float64 {
	r.node.Charge(int64(len(r.model.Columns) + len(r.model.Rows)))
	return r.node.Offer(x)
}

// improve runs the local search from a point, which need not be a solution.
func (r *relaxation) improve(x []float64) score {
	r.local.load(x)
	result := r.local.descend(func() bool {
		r.chargeLocalSearch()
		return r.node.MustStop()
	})
	r.chargeLocalSearch()
	if result.isFeasible() && result.cost < r.node.Incumbent().Cost {
		r.submit(r.local.x)
	}
	return result
}

func (r *relaxation) chargeLocalSearch() {
	const operationsPerStep = 4
	r.node.Charge(int64(operationsPerStep * r.local.steps / tree.OperationsPerWork))
	r.local.steps = 0
}

// searchNearby looks for solutions near the node's point x, by successive linearisation of
// the OWA, and leaves the node as it was. It reports whether it found a better one.
func (r *relaxation) searchNearby(x []float64) bool {
	before := r.node.Incumbent().Cost
	r.improve(x)
	if len(r.clients) == len(r.menus) && !math.IsInf(r.node.Cutoff(), 1) {
		return r.node.Incumbent().Cost < before
	}
	defer r.Load(r.state())
	defer copy(r.x, slices.Clone(r.x))
	const maxSteps = 5
	last := math.Inf(1)
	for range maxSteps {
		r.levels.Linearize(&r.estimate, r.counts[:r.ranges.Len()])
		if verdict, _ := r.minimize(math.Inf(1), guiding); verdict != tree.Solved || !r.isWhole() {
			break
		}
		r.offer(r.point())
		cost := r.improve(r.point()).cost
		if cost >= last {
			break
		}
		last = cost
		r.count(r.local.x, r.counts)
	}
	return r.node.Incumbent().Cost < before
}
