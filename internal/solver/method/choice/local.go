package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method/choice/counts"
)

// localSearch changes a few columns of a whole point at a time: it swaps sites,
// and exchanges offers. Continuous columns keep their values.
type localSearch struct {
	*stage
	rows        []lp.Row
	x, activity []float64
	violation   float64 // the sum over the rows
	// guide prices the moves, so that only the promising ones need a score.
	guide counts.Estimate
	// steps counts the work that is not yet charged, and exchanges that of one descent's exchanges.
	steps, exchanges int

	// Memory for reuse.
	counts, coefs []float64
	placed        []counts.Placed
	sites         siteSwaps
}

// score ranks points: by their violation, then by the outcomes without an offer, then by cost.
type score struct {
	violation float64
	unserved  int
	cost      float64
}

func (s score) isFeasible() bool { return s.violation <= tol.Primal && s.unserved == 0 }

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

func newLocalSearch(s *stage) *localSearch {
	rows := s.core.Rows[:s.core.ModelRows]
	return &localSearch{
		stage: s, rows: rows, x: make([]float64, len(s.costs)), activity: make([]float64, len(rows)),
		counts: make([]float64, len(s.levels.Losses)), coefs: make([]float64, len(s.costs)),
	}
}

// load goes to x, rounded.
func (s *localSearch) load(x []float64) {
	for col := range s.x {
		s.x[col] = x[col]
		if math.IsInf(x[col], 0) {
			s.x[col] = min(0, s.core.Upper[col])
		}
	}
	for _, col := range s.integers {
		s.x[col] = math.Round(s.x[col])
	}
	s.violation = 0
	for i := range s.rows {
		s.activity[i] = s.rows[i].At(s.x)
		s.violation += miss(&s.rows[i], s.activity[i])
		s.steps += len(s.rows[i].Cols)
	}
}

func miss(row *lp.Row, activity float64) float64 { return row.Miss(activity, tol.Primal) }

// shift adds to a column, unless it is none.
func (s *localSearch) shift(col int32, by float64) {
	if col == none {
		return
	}
	s.x[col] += by
	entries := s.core.Column(col)
	s.steps += 1 + len(entries)
	for _, e := range entries {
		row, before := &s.rows[e.Row], s.activity[e.Row]
		s.activity[e.Row] += by * e.Coef
		s.violation += miss(row, s.activity[e.Row]) - miss(row, before)
	}
}

// move takes 1 from one column and gives it to another. Either may be none.
func (s *localSearch) move(from, to int32) {
	s.shift(from, -1)
	s.shift(to, 1)
}

// violationAfter returns the violation that a move would leave.
func (s *localSearch) violationAfter(from, to int32) float64 {
	before := s.violation
	s.move(from, to)
	after := s.violation
	s.move(to, from)
	s.violation = before
	return after
}

func (s *localSearch) score() score {
	result := score{violation: s.violation, cost: s.offset + lp.Dot(s.costs, s.x)}
	s.placed = s.placed[:0]
	for i := range s.menus {
		m := &s.menus[i]
		at := m.taken(s.x)
		if at == none {
			result.unserved++
			s.steps += len(m.offers)
			continue
		}
		result.cost += m.offers[at].linear
		s.placed = append(s.placed, counts.Place(i, m.offers[at].level))
		s.steps += at
	}
	const stepsPerOutcome = 8 // for sorting
	s.steps += len(s.x)/4 + stepsPerOutcome*len(s.placed)
	result.cost += s.levels.Value(s.placed)
	return result
}

// price is what an offer costs under the guide.
func (s *localSearch) price(m *menu, at int) float64 {
	return m.mass*s.guide.Prices[m.offers[at].level] + m.offers[at].linear
}

// descend makes moves until none helps. It also makes some that only the guide
// likes, as a worst case or a quantile is flat almost everywhere.
func (s *localSearch) descend(mustStop func() bool) score {
	const maxFlat = 20
	s.exchanges = 0
	s.serve()
	present := s.score()
	for flat, moves := 0, 0; flat < maxFlat && moves < 100+2*len(s.x) && !mustStop(); moves++ {
		s.count(s.x, s.counts)
		s.levels.Linearize(&s.guide, s.counts)
		s.steps += len(s.counts)
		next, moved := s.swapSites(present)
		if !moved {
			next, moved = s.exchange(present, mustStop)
		}
		if !moved {
			break
		}
		flat++
		if next.compare(present) < 0 {
			flat = 0
		}
		present = next
	}
	return present
}
