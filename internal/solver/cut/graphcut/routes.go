package graphcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// routes is those of a model as far as presolve has left them, with their values at the point.
type routes struct {
	analysis.Routes
	// isTour says that one cycle is to pass all stops. A set is then as good as its complement.
	isTour bool

	entered, visited []float64 // by stop
}

func (s *separator) newRoutes(whole *analysis.Routes) *routes {
	r := &routes{Routes: *whole}
	r.Arcs = slices.DeleteFunc(slices.Clone(r.Arcs), func(a graph.Arc) bool { return s.isZero(a.On) })
	r.Stops = slices.Clone(r.Stops)
	for v := range r.Stops {
		stop := &r.Stops[v]
		if slices.ContainsFunc(stop.Total.Cols, func(col int32) bool { return s.images[col].Lost }) {
			stop.Total = stop.Entries
		}
		if stop.Once && stop.Visit.Constant == 0 {
			stop.Visit = stop.Total
		}
	}
	r.entered, r.visited = make([]float64, len(r.Stops)), make([]float64, len(r.Stops))
	return r
}

// rounded returns the least number of entries that is possible from so many up.
func (r *routes) rounded(entries float64) float64 {
	if r.Even {
		return 2 * math.Ceil(entries/2)
	}
	return entries
}

// separateRoutes lays the arcs in use into the flow graph backward, so that each set
// that a flow finds is the smallest around its stop.
func (s *separator) separateRoutes(r *routes) {
	g, outside := &s.flow, int32(len(r.Stops))
	g.reset(outside + 1)
	s.used = zeroed(s.used, outside)
	for _, a := range r.Arcs {
		if value := s.value(a.On); value > tol.Integer {
			g.link(a.Head, a.Tail, value, 0)
			s.used[a.Head] += value
		}
	}
	for v := range r.Stops {
		r.entered[v], r.visited[v] = s.valueOf(r.Stops[v].Total), s.valueOf(r.Stops[v].Visit)
	}
	if r.Loads != nil {
		s.separateCapacities(r)
	}
	if r.Subtours {
		s.separateSubtours(r)
	}
}

// separateSubtours finds sets that are entered less often than one of their stops is visited.
func (s *separator) separateSubtours(r *routes) {
	g, outside := &s.flow, int32(len(r.Stops))
	s.order = s.order[:0]
	for v := range outside {
		if r.Stops[v].IsSource {
			g.link(v, outside, math.Inf(1), 0)
			continue
		}
		if others := r.entered[v] - s.used[v]; others > tol.Integer {
			g.link(v, outside, others, 0)
		}
		if r.visited[v] > minViolation {
			s.order = append(s.order, v)
		}
	}
	slices.SortStableFunc(s.order, func(u, v int32) int { return cmp.Compare(r.visited[v], r.visited[u]) })
	times := r.rounded(1)
	for _, v := range s.order {
		if r.visited[v] == 0 {
			continue
		}
		if !g.cutBelow(v, outside, times*r.visited[v]-minViolation) {
			g.link(v, outside, times, 0) // no violated set holds it, so later searches may end here
			continue
		}
		for _, member := range g.queue {
			r.visited[member] = 0
		}
		if r.isTour && 2*len(g.queue) > len(r.Stops) {
			for member := range g.reached {
				g.reached[member] = !g.reached[member]
			}
		}
		s.addEntries(r, g.reached)
		s.addSum(r.Stops[v].Visit, -times)
		s.atLeast(0)
	}
}

// addEntries adds to the cut how often a set is entered, in the form that has fewer terms.
func (s *separator) addEntries(r *routes, inside []bool) {
	within, byTotals, byEntries := 0, 0, 0
	for _, a := range r.Arcs {
		if inside[a.Tail] && inside[a.Head] {
			s.term(a.On, -1)
			within++
		}
	}
	for v := range r.Stops {
		if stop := &r.Stops[v]; inside[v] {
			byTotals += s.openTerms(stop.Total)
			byEntries += max(s.openTerms(stop.Entries), s.openTerms(stop.Total))
		}
	}
	cancel := byEntries > within && byEntries-within < byTotals+within
	for v := range r.Stops {
		if inside[v] && cancel {
			s.addSum(r.Stops[v].Entries, 1)
		} else if inside[v] {
			s.addSum(r.Stops[v].Total, 1)
		}
	}
}

func (s *separator) openTerms(sum model.Linear) (count int) {
	for _, col := range sum.Cols {
		if !s.isZero(col) {
			count++
		}
	}
	return count
}
