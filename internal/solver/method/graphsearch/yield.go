package graphsearch

import "github.com/owac/owac/internal/solver/tree"

const (
	// pivotsPerNode is about what a node of the LP costs, whose bound is the same.
	pivotsPerNode = 150
	// trialNodes is the nodes of the LP for whose cost the search may run before it is judged.
	trialNodes = 100
	// leastProgress is the share of the gap that must close each time that the work grows fourfold.
	leastProgress = 0.01
)

// Yield judges whether a search over links should go on, or leave the rest to the LP.
type Yield struct {
	earlier, lpNodeWork int64
	// work and gap are those of the last verdict.
	work int64
	gap  float64
}

// NewYield returns the judge of a search that follows so much earlier work.
func (l *Links) NewYield(earlier int64) *Yield {
	size := 100 + len(l.root.Arcs) + len(l.others) + len(l.limits)
	return &Yield{earlier: earlier, lpNodeWork: pivotsPerNode * int64(size)}
}

// Pays reports whether the nodes are cheaper than the LP's, and the gap still closes.
func (y *Yield) Pays(p tree.Progress) bool {
	p.Work -= y.earlier
	if p.Work < max(trialNodes*y.lpNodeWork, 4*y.work) {
		return true
	}
	gap := p.Best.Cost - p.Bound
	closes := y.work == 0 || gap <= (1-leastProgress)*y.gap
	y.work, y.gap = p.Work, gap
	return closes && p.Work <= p.Nodes*y.lpNodeWork
}
