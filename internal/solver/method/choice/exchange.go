package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// serve gives each menu that has taken none of its own columns the best of those that violate the rows least.
func (s *localSearch) serve() {
	for i := range s.menus {
		m := &s.menus[i]
		if m.isProjected() || m.taken(s.x) != none {
			continue
		}
		chosen, least := int32(none), math.Inf(1)
		for _, f := range m.offers {
			if violation := s.violationAfter(none, f.col); violation < least-tol.Primal {
				chosen, least = f.col, violation
			}
		}
		s.move(none, chosen)
	}
}

// exchange gives outcomes better offers, each alone or at the expense of one other.
func (s *localSearch) exchange(present score, mustStop func() bool) (next score, moved bool) {
	if s.shared || !present.isFeasible() {
		return present, false
	}
	const leastSteps, stepsPerOffer, mostSteps = 200_000, 400, 20_000_000
	budget := min(leastSteps+stepsPerOffer*s.offers, mostSteps)
	for i := 0; i < len(s.menus) && s.exchanges < budget && !mustStop(); i++ {
		m := &s.menus[i]
		if m.isProjected() {
			continue
		}
		taken := m.taken(s.x)
		for at := 0; at < len(m.offers) && s.exchanges < budget; at++ {
			before := s.steps
			done := s.tryOffer(i, taken, at, &present)
			s.exchanges += 1 + s.steps - before
			if done {
				moved = true
				break
			}
		}
	}
	return present, moved
}

// tryOffer moves a menu to another offer, if the guide likes that and the point stays as good.
func (s *localSearch) tryOffer(i, taken, at int, present *score) bool {
	m := &s.menus[i]
	gain := s.ownPrice(m, taken) - s.ownPrice(m, at)
	if gain <= 0 {
		return false
	}
	from, to := m.offers[taken].col, m.offers[at].col
	s.move(from, to)
	if s.keeps(present) || s.makeRoom(to, gain, present) {
		return true
	}
	s.move(to, from)
	return false
}

// valueAt returns the value of a column, which is 0 for none.
func valueAt(values []float64, col int32) float64 {
	if col == none {
		return 0
	}
	return values[col]
}

func (s *localSearch) ownPrice(m *menu, at int) float64 {
	return s.price(m, at) + valueAt(s.costs, m.offers[at].col)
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

// makeRoom mends the row that a menu's new column has overfilled, by moving
// another menu out of it for less than the first has gained.
func (s *localSearch) makeRoom(col int32, gain float64, present *score) bool {
	if col == none {
		return false
	}
	entries := s.core.Column(col)
	at := slices.IndexFunc(entries, func(e lp.Entry) bool { return miss(&s.rows[e.Row], s.activity[e.Row]) > 0 })
	if at < 0 {
		return false
	}
	row, activity := &s.rows[entries[at].Row], s.activity[entries[at].Row]
	for at, col := range row.Cols {
		s.coefs[col] = row.Coefs[at]
	}
	defer func() {
		for _, col := range row.Cols {
			s.coefs[col] = 0
		}
	}()
	s.steps += len(row.Cols)
	for _, from := range row.Cols {
		if s.x[from] == 0 || s.owner[from] == none || s.owner[from] == s.owner[col] {
			continue
		}
		m := &s.menus[s.owner[from]]
		limit := s.ownPrice(m, m.taken(s.x)) + gain
		s.steps += len(m.offers)
		for at, f := range m.offers {
			if miss(row, activity-s.coefs[from]+valueAt(s.coefs, f.col)) > 0 || s.ownPrice(m, at) >= limit {
				continue
			}
			s.move(from, f.col)
			if s.keeps(present) {
				return true
			}
			s.move(f.col, from)
		}
	}
	return false
}
