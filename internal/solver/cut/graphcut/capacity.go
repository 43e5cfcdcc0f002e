package graphcut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// separateCapacities finds sets that are entered less often than their load takes
// vehicles. Exact separation is NP-hard, so it grows a set greedily from each stop.
func (s *separator) separateCapacities(r *routes) {
	var found [][]int32
	for seed := range int32(len(r.Stops)) {
		if r.Loads[seed].Demand == 0 {
			continue
		}
		set, trips := s.growSet(r, seed)
		slices.Sort(set)
		if len(set) == 0 || slices.ContainsFunc(found, func(other []int32) bool { return slices.Equal(other, set) }) {
			continue
		}
		found = append(found, slices.Clone(set))
		clear(s.inside)
		for _, v := range set {
			s.inside[v] = true
		}
		s.addEntries(r, s.inside)
		s.atLeast(trips)
	}
}

// growSet keeps adding the stop that adds the fewest entries for its load. It returns the
// most violated set on the way, which may be empty, and the entries that it needs.
func (s *separator) growSet(r *routes, seed int32) (set []int32, trips float64) {
	g, stops := &s.flow, int32(len(r.Stops))
	s.inside, s.attached, s.order = zeroed(s.inside, stops), zeroed(s.attached, stops), s.order[:0]
	load := analysis.Load{Most: math.Inf(-1), Extra: math.Inf(-1)}
	entered, worst := 0.0, minViolation
	for next := seed; next >= 0; {
		s.inside[next], s.order = true, append(s.order, next)
		entered += r.entered[next] - s.attached[next]
		own := r.Loads[next]
		load.Demand += own.Demand
		load.Most, load.Extra = max(load.Most, own.Most), max(load.Extra, own.Extra)
		capacity := load.Most + load.Extra
		if !(capacity > 0) {
			break
		}
		needed := r.rounded(math.Ceil(load.Demand / capacity * (1 - 10*tol.Check)))
		if needed-entered > worst {
			worst, set, trips = needed-entered, s.order, needed
		}
		for e := g.first[next]; e >= 0; e = g.edges[e].next {
			s.attached[g.edges[e].to] += g.edges[e].capacity + g.edges[e^1].capacity
		}
		next = -1
		best := math.Inf(-1)
		for v, attached := range s.attached {
			gain := attached - r.entered[v] + loadWeight*r.Loads[v].Demand/capacity
			if gain > best && !s.inside[v] && !r.Stops[v].IsSource {
				next, best = int32(v), gain
			}
		}
	}
	s.work += 4 * int64(stops) * int64(len(s.order)) / tree.OperationsPerWork
	return set, trips
}

// loadWeight is what a vehicle's load counts against one entry when a set is grown.
const loadWeight = 0.5
