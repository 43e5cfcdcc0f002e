package graphsearch

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/unionfind"
)

const (
	// A node's game is clearly quicker than its LP up to so many outcomes of a term
	// and limits together, and so many forms in all.
	mostWeights, mostForms = 16, 48
	// nodeRounds caps the spanning trees of a node, and nodeShare is the part of
	// its distance from the target by which its bound may fall short.
	nodeRounds = 40
	nodeShare  = 0.15
	// nodeLife is the life of a node's game.
	nodeLife = 2
	// deepening is how much further from the first bound each pass aims. A pass
	// then takes some four times the nodes of the one before.
	deepening   = 1.4
	reportEvery = 4096 // nodes
)

// Limits steers BranchOnLinks. Nodes and Work count if they are positive.
type Limits struct {
	Gap         float64
	Lattice     lattice.Lattice
	Nodes, Work int64
	Progress    func(incumbent, bound float64, nodes int64)
}

// linkSearch is branch and bound over the links of one tree. A node's bound is
// that of the LP with all subtour rows, but comes from a few spanning trees of a
// graph that shrinks as links are decided.
type linkSearch struct {
	*tally
	limits Limits
	offer  Offer

	columnOf  []int32   // by link
	forms     []float64 // by link and form
	variance  []float64 // by link, over the objective's outcomes
	frequency []float64 // by link: scratch
	taken     []int32   // the links fixed at 1
	parts     unionfind.Sets
	tree      spanningTree

	best, cutoff, bound float64
	// A pass seeks what costs less than target. Nothing that it has left out costs less than closed.
	target, closed float64
	nodes          int64
	stopped        bool
}

// SuitsBranching reports whether the model is one tree, with few outcomes and side
// constraints, of which a solution is known.
func (n *Narrowing) SuitsBranching() bool {
	l := n.layout
	if !l.OnlyArcs || len(l.graphs) != 1 || l.graphs[0].Kind != graph.Tree || len(l.constants) > mostForms || n.plane.weights == nil {
		return false
	}
	if slices.ContainsFunc(l.terms, func(t term) bool { return t.Len()+len(l.limits) > mostWeights }) || len(l.limits) > mostWeights {
		return false
	}
	used := make([]bool, len(l.columns))
	for _, a := range l.graphs[0].Arcs {
		if used[a.On] {
			return false
		}
		used[a.On] = true
	}
	return true
}

// BranchOnLinks finishes the search of a model that suits it. It goes depth first
// in passes, each for solutions a little further from the first bound, so that it
// needs no memory and a poor incumbent costs little. The result has no solution: those go to offer.
func (n *Narrowing) BranchOnLinks(ctx context.Context, limits Limits, offer Offer) tree.Result {
	s := &linkSearch{tally: newTally(ctx, n.layout), limits: limits, offer: offer, bound: limits.Lattice.RoundUp(n.Bound)}
	s.setBest(n.best)
	root, fixed := s.root(n)
	for reach := (s.cutoff - n.Bound) / 16; s.bound < s.cutoff && !s.stopped; s.report() {
		if reach = deepening * max(reach, s.bound-n.Bound); n.Bound+math.Sqrt(deepening)*reach > s.cutoff {
			reach = math.Inf(1)
		}
		s.target, s.closed, s.taken = min(s.cutoff, n.Bound+reach), math.Inf(1), s.taken[:0]
		if s.descend(root, fixed); !s.stopped {
			s.bound = limits.Lattice.RoundUp(max(s.bound, s.closed, s.target))
		}
	}
	result := tree.Result{Status: lp.Optimal}
	result.Progress = tree.Progress{Bound: min(s.best, s.bound), Nodes: s.nodes, Work: s.work / operationsPerWork}
	if s.stopped {
		result.Status = lp.Stopped
	}
	return result
}

func (s *linkSearch) report() {
	if s.limits.Progress != nil {
		s.limits.Progress(s.best, min(s.best, s.bound), s.nodes)
	}
}

func (s *linkSearch) setBest(best float64) {
	s.best, s.cutoff = best, min(s.limits.Lattice.Cutoff(best, s.limits.Gap), best-tol.Settled*math.Abs(best))
	s.target = min(s.target, s.cutoff)
}

// root returns the links that the narrowing has left, and what it has decided for them.
func (s *linkSearch) root(n *Narrowing) (*linkNode, []decision) {
	g := s.graphs[0].Only(func(on int32) bool { return n.Columns[on].Upper > 0 })
	decisions := make([]decision, len(g.Arcs))
	for j, column := range n.Columns {
		if s.x[j] = column.Lower; s.isArc[j] {
			s.x[j] = 0
		}
	}
	s.forms, s.frequency = make([]float64, len(g.Arcs)*len(s.constants)), make([]float64, len(g.Arcs))
	for i, a := range g.Arcs {
		if n.Columns[a.On].Lower > 0 {
			decisions[i], s.x[a.On] = take, 0
		}
		s.columnOf, g.Arcs[i].On = append(s.columnOf, a.On), int32(i)
		for _, e := range s.column(a.On) {
			s.formsOf(int32(i))[e.form] = e.coef
		}
		s.variance = append(s.variance, s.varianceOf(s.formsOf(int32(i))))
	}
	s.recount()
	return &linkNode{*g, slices.Clone(s.values), n.plane, game{planes: []gamePlane{{plane: n.plane}}}}, decisions
}

func (s *linkSearch) formsOf(link int32) []float64 {
	return s.forms[int(link)*len(s.constants):][:len(s.constants)]
}

// varianceOf is positive, so that it ranks also links that no outcome holds.
func (s *linkSearch) varianceOf(forms []float64) float64 {
	variance := tol.Primal
	for _, t := range s.terms {
		outcomes, mean := forms[t.first:][:t.Len()], 0.0
		for _, value := range outcomes {
			mean += value / float64(len(outcomes))
		}
		for _, value := range outcomes {
			variance += t.factor * t.factor * (value - mean) * (value - mean)
		}
	}
	return variance
}
