package graphcut

import (
	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/relax"
	"github.com/owac/owac/model"
	"slices"
)

// stated is the lazy rows of tree, tour and path constraints. The problem holds
// the rows that count their arcs, so only cycles are left to rule out.
type stated struct {
	separator
	forests      []*forest
	paths        []*graph.Graph
	disconnected bool
}

// NewConstraints returns the lazy rows of the graphs, for a problem of so many
// columns in which the model's columns have the given images. None may be lost.
func NewConstraints(graphs []*graph.Graph, images []presolve.Image, columns int) relax.Constraints {
	s := &stated{separator: separator{images: images, sum: lp.NewSum(columns)}}
	for _, g := range graphs {
		g = g.Only(func(on int32) bool { return !images[on].IsZero() })
		s.disconnected = s.disconnected || !g.Connected()
		switch g.Kind {
		case graph.Tree:
			s.forests = append(s.forests, &forest{Graph: g})
		case graph.Path:
			s.paths = append(s.paths, g)
		case graph.Tour:
			s.routes = append(s.routes, s.newTour(g))
		}
	}
	return s
}

// newTour takes the first node as the source. The problem's rows enter each node once.
func (s *stated) newTour(g *graph.Graph) *routes {
	one := model.Linear{Constant: 1}
	stops := slices.Repeat([]analysis.Stop{{Entries: one, Total: one, Visit: one}}, len(g.Nodes))
	if len(stops) > 0 {
		stops[0].IsSource = true
	}
	tour := s.newRoutes(&analysis.Routes{Stops: stops, Arcs: g.Arcs, Subtours: true})
	tour.isTour = true
	return tour
}

func (s *stated) Enforce(x []float64, add func(lp.Row)) bool {
	s.impossible = s.disconnected
	if s.impossible {
		return false
	}
	s.Separate(x, add)
	for _, f := range s.forests {
		s.separateForest(f)
	}
	for _, g := range s.paths {
		s.separatePath(g)
	}
	return !s.impossible
}

// separatePath finds sets without the goal that less leaves than leaves one of
// their nodes. Only a node that leads to a cycle can be such a one.
func (s *separator) separatePath(p *graph.Graph) {
	g, nodes := &s.flow, int32(len(p.Nodes))
	g.reset(nodes)
	s.used, s.exits = zeroed(s.used, nodes), zeroed(s.exits, nodes)
	for _, a := range p.Arcs {
		if value := s.value(a.On); value > tol.Integer {
			g.link(a.Tail, a.Head, value, 0)
			s.used[a.Tail] += value
			s.exits[a.Tail]++
		}
	}
	s.dropAcyclic()
	for v := range nodes {
		if s.exits[v] <= 0 || !g.cutBelow(v, p.Goal, s.used[v]-minViolation) {
			continue
		}
		for _, a := range p.Arcs {
			if a.Tail == v && g.reached[a.Head] {
				s.term(a.On, -1)
			} else if a.Tail != v && g.reached[a.Tail] && !g.reached[a.Head] {
				s.term(a.On, 1)
			}
		}
		for _, member := range g.queue {
			s.exits[member] = 0
		}
		s.atLeast(0)
	}
}

// dropAcyclic leaves exits only to the nodes of the flow graph that lead to a cycle.
func (s *separator) dropAcyclic() {
	g := &s.flow
	g.queue = g.queue[:0]
	for v, exits := range s.exits {
		if exits == 0 {
			g.queue = append(g.queue, int32(v))
		}
	}
	for at := 0; at < len(g.queue); at++ {
		for e := g.first[g.queue[at]]; e >= 0; e = g.edges[e].next {
			if tail := g.edges[e].to; e&1 == 1 {
				s.exits[tail]--
				if s.exits[tail] == 0 {
					g.queue = append(g.queue, tail)
				}
			}
		}
	}
}
