package choice

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// tidy returns a solution of m with each outcome at the best offer that it can take
// by itself at no cost. An outcome of weight 0 is otherwise left wherever it fell.
func (p *problem) tidy(ctx context.Context, m *model.Model, e *search.Extension, point []float64) []float64 {
	canMove := func(o outcome) bool { return !o.projected || o.options[0].isOwnSite() }
	if p.shared || ctx.Err() != nil || !slices.ContainsFunc(p.outcomes, canMove) {
		return point
	}
	core := scaled.New(e.Core)
	s := newLocalSearch(newStage(p, analysis.Of(core)))
	x := make([]float64, len(core.Cost))
	for j, scale := range core.Scale {
		x[j] = point[j] / scale
	}
	s.load(x)
	changed := false
	for s.score().isFeasible() && s.moveToBetterOffers(ctx) {
		changed = true
	}
	if !changed {
		return point
	}
	tidied, cost := core.Point(s.x, false), m.Objective.Cost(point)
	if e.Complete(tidied) && search.SolutionTest(m)(tidied) && m.Objective.Cost(tidied) <= cost+tol.Settled*math.Abs(cost) {
		return tidied
	}
	return point
}

// moveToBetterOffers gives each menu one chance, and reports whether any has moved.
func (s *localSearch) moveToBetterOffers(ctx context.Context) (moved bool) {
	for i := range s.menus {
		m := &s.menus[i]
		taken := m.taken(s.x)
		from, better := m.offers[taken].col, m.offers[:taken]
		if m.isProjected() { // it has its best, unless that is an option which is its own site
			best := s.outcomes[i].options[0]
			if taken == 0 || m.offers[0].col != best.col {
				continue
			}
			from, better = none, better[:1]
		}
		if slices.ContainsFunc(better, func(f offer) bool { return s.moveIfFree(ctx, from, f.col) }) {
			moved = true
		}
	}
	return moved
}

// moveIfFree makes a move to a better offer, unless that breaks a row or raises the cost.
func (s *localSearch) moveIfFree(ctx context.Context, from, to int32) bool {
	if s.violationAfter(from, to) > tol.Primal || ctx.Err() != nil {
		return false
	}
	if valueAt(s.costs, to) <= valueAt(s.costs, from) && (from == none || !s.isSite[from]) {
		s.move(from, to)
		return true
	}
	present := s.score()
	s.move(from, to)
	if s.keeps(&present) {
		return true
	}
	s.move(to, from)
	return false
}
