package choice

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// exchange gives outcomes better offers, each alone or at the expense of one other.
func (s *localSearch) exchange(ctx context.Context, present score) (next score, moved bool) {
	maxEffort := 100_000 + 200*s.offers
	if s.shared || !present.feasible() {
		return present, false
	}
	for i := 0; i < len(s.menus) && s.effort < maxEffort && ctx.Err() == nil; i++ {
		m := &s.menus[i]
		if m.epigraph != none {
			continue
		}
		for at, taken := 0, m.taken(s.x); at < len(m.offers); at++ {
			from, to := m.offers[taken].col, m.offers[at].col
			change := s.ownPrice(m, at) - s.ownPrice(m, taken)
			if change >= 0 {
				continue
			}
			s.move(from, to)
			if s.keeps(&present) || s.makeRoom(int32(i), to, change, &present) {
				moved = true
				break
			}
			s.move(to, from)
		}
	}
	return present, moved
}

func (s *localSearch) costOf(col int32) float64 {
	if col == none {
		return 0
	}
	return s.costs[col]
}

func (s *localSearch) ownPrice(m *menu, at int) float64 {
	return s.price(m, at) + s.costOf(m.offers[at].col)
}

// keeps reports whether the point is a solution no worse than present, and then updates that.
func (s *localSearch) keeps(present *score) bool {
	if s.violation > tol.Primal {
		return false
	}
	next := s.score()
	if next.compare(*present) > 0 {
		return false
	}
	*present = next
	return true
}

// makeRoom mends the row that column col of a menu has overfilled, by moving
// another menu out of it for less than the first has gained.
func (s *localSearch) makeRoom(mover, col int32, change float64, present *score) bool {
	if col == none {
		return false
	}
	at := slices.IndexFunc(s.byColumn[col], func(e entry) bool { return miss(&s.lp.Rows[e.at], s.activity[e.at]) > 0 })
	if at < 0 {
		return false
	}
	row, activity := &s.lp.Rows[s.byColumn[col][at].at], s.activity[s.byColumn[col][at].at]
	for at, col := range row.Cols {
		s.coefs[col] = row.Coefs[at]
	}
	defer func() {
		for _, col := range row.Cols {
			s.coefs[col] = 0
		}
	}()
	s.effort += len(row.Cols)
	for _, from := range row.Cols {
		if s.x[from] == 0 || s.owner[from] == none || s.owner[from] == mover {
			continue
		}
		m := &s.menus[s.owner[from]]
		limit := s.ownPrice(m, m.taken(s.x)) - change
		s.effort += len(m.offers)
		for at, f := range m.offers {
			after := activity - s.coefs[from]
			if f.col != none {
				after += s.coefs[f.col]
			}
			if miss(row, after) > 0 || s.ownPrice(m, at) >= limit {
				continue
			}
			if s.move(from, f.col); s.keeps(present) {
				return true
			}
			s.move(f.col, from)
		}
	}
	return false
}

// tidy returns the solution with each outcome at the best offer that it can take
// by itself at no cost. An outcome of weight 0 is otherwise left wherever it fell.
func (s *localSearch) tidy(ctx context.Context, found solution) solution {
	s.load(s.locate(found.point))
	changed := false
	for moved := !s.shared && s.score().feasible(); moved; changed = changed || moved {
		moved = false
		for i := range s.menus {
			m := &s.menus[i]
			better := m.taken(s.x)
			from := m.offers[better].col
			if m.epigraph != none { // it has its best, unless that is an option which is its own site
				if from, better = none, min(1, better); better > 0 && s.kept[m.offers[0].col] != s.outcomes[i].options[0].col {
					continue
				}
			}
			moved = slices.ContainsFunc(m.offers[:better], func(f offer) bool { return s.moveIfFree(ctx, from, f.col) }) || moved
		}
	}
	if changed {
		if tidied := s.solutionAt(s.x); tidied.cost <= found.cost+tol.Settled*math.Abs(found.cost) {
			return tidied
		}
	}
	return found
}

// moveIfFree makes a move to a better offer, unless that breaks a row or raises the cost.
func (s *localSearch) moveIfFree(ctx context.Context, from, to int32) bool {
	s.move(from, to)
	if s.violation <= tol.Primal {
		if s.costOf(to) <= s.costOf(from) && (from == none || !s.isSite[from]) {
			return true
		}
		if ctx.Err() == nil { // scoring many moves can take long
			after := s.score()
			s.move(to, from)
			before := s.score()
			if s.move(from, to); after.compare(before) <= 0 {
				return true
			}
		}
	}
	s.move(to, from)
	return false
}
