package choice

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// localSearch changes a few columns of a whole point at a time: it swaps sites,
// and exchanges offers. Continuous columns keep their values.
type localSearch struct {
	*layout
	x, activity []float64
	byColumn    [][]entry
	violation   float64 // the sum over the rows

	guide  estimate
	counts []float64
	ranked []uint64
	sites  siteSwaps
	// owner is the menu that offers each column as its own, or none.
	owner []int32
	// coefs holds one row by columns, and effort counts the exchanges that a descent has looked at.
	coefs  []float64
	effort int
}

// score ranks points: by their violation, then by the outcomes without an offer, then by cost.
type score struct {
	violation float64
	unserved  int
	cost      float64
}

func (s score) feasible() bool { return s.violation <= tol.Primal && s.unserved == 0 }

// compare returns a negative number if s is the better, and 0 if only rounding differs.
func (s score) compare(other score) float64 {
	switch {
	case math.Abs(s.violation-other.violation) > tol.Primal:
		return s.violation - other.violation
	case s.unserved != other.unserved:
		return float64(s.unserved - other.unserved)
	case math.Abs(s.cost-other.cost) > tol.Settled*math.Abs(s.cost):
		return s.cost - other.cost
	}
	return 0
}

func newLocalSearch(l *layout) *localSearch {
	s := &localSearch{
		layout: l, x: make([]float64, len(l.kept)), activity: make([]float64, len(l.lp.Rows)), byColumn: make([][]entry, len(l.kept)),
		coefs: make([]float64, len(l.kept)), counts: make([]float64, len(l.losses)), owner: slices.Repeat([]int32{none}, len(l.kept)),
	}
	for i, row := range l.lp.Rows {
		for at, col := range row.Cols {
			s.byColumn[col] = append(s.byColumn[col], entry{int32(i), row.Coefs[at]})
		}
	}
	for i, m := range l.menus {
		for _, f := range m.offers {
			if m.epigraph == none && f.col != none {
				s.owner[f.col] = int32(i)
			}
		}
	}
	return s
}

func (s *localSearch) load(x []float64) {
	copy(s.x, x)
	for _, col := range s.integers {
		s.x[col] = math.Round(x[col])
	}
	s.violation = 0
	for i := range s.lp.Rows {
		s.activity[i] = s.lp.Rows[i].At(s.x)
		s.violation += miss(&s.lp.Rows[i], s.activity[i])
	}
}

func miss(row *lp.Row, activity float64) float64 {
	switch {
	case activity < row.Lower-tol.Primal:
		return row.Lower - activity
	case activity > row.Upper+tol.Primal:
		return activity - row.Upper
	}
	return 0
}

// shift adds to a column, unless it is none.
func (s *localSearch) shift(col int32, by float64) {
	if col == none {
		return
	}
	s.x[col] += by
	for _, e := range s.byColumn[col] {
		row, before := &s.lp.Rows[e.at], s.activity[e.at]
		s.activity[e.at] += by * e.value
		s.violation += miss(row, s.activity[e.at]) - miss(row, before)
	}
}

// move takes 1 from one column and gives it to another. Either may be none.
func (s *localSearch) move(from, to int32) {
	s.shift(from, -1)
	s.shift(to, 1)
}

func (s *localSearch) score() score {
	result := score{violation: s.violation, cost: s.offset + lp.Dot(s.costs, s.x)}
	s.ranked = s.ranked[:0]
	for i := range s.menus {
		m := &s.menus[i]
		if at := m.taken(s.x); at == none {
			result.unserved++
		} else {
			result.cost += m.offers[at].linear
			s.ranked = append(s.ranked, uint64(m.offers[at].level)<<32|uint64(i))
		}
	}
	slices.Sort(s.ranked)
	count, weight, k := 0.0, 0.0, 1
	for _, key := range slices.Backward(s.ranked) {
		for count += s.menus[uint32(key)].mass; k+1 < len(s.knots) && s.knots[k] < count; {
			k++
		}
		next := s.values[k-1] + (s.values[k]-s.values[k-1])*min(1, (count-s.knots[k-1])/(s.knots[k]-s.knots[k-1]))
		result.cost, weight = result.cost+(next-weight)*s.losses[key>>32], next
	}
	return result
}

// price is what an offer costs under the guide.
func (s *localSearch) price(m *menu, at int) float64 {
	return m.mass*s.guide.prices[m.offers[at].level] + m.offers[at].linear
}

// descend makes moves until none helps. It also makes some that only the guide
// likes, as a worst case or a quantile is flat almost everywhere.
func (s *localSearch) descend(ctx context.Context) score {
	const maxFlat = 20
	present := s.score()
	s.effort = 0
	for flat, steps := 0, 0; flat < maxFlat && steps < 100+2*len(s.x) && ctx.Err() == nil; steps++ {
		s.count(s.x, s.counts)
		s.linearize(&s.guide, s.counts)
		next, moved := s.swapSites(present)
		if !moved {
			next, moved = s.exchange(ctx, present)
		}
		if !moved {
			break
		}
		if flat++; next.compare(present) < 0 {
			flat = 0
		}
		present = next
	}
	return present
}
