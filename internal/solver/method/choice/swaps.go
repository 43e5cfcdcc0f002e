package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// siteSwaps prices every move of a site under the guide, from each client's two
// best open offers.
type siteSwaps struct {
	open, shut []int32
	slot       []int32 // each site's place in its list
	// Closing a site loses, and opening one gains. Doing both costs less than the
	// difference by the overlap, which is held by shut site and then by open one.
	loss, gain, overlap []float64
	best                []swap
}

// swap closes one site and opens another. Either may be none.
type swap struct {
	from, to          int32
	violation, change float64
}

func (a swap) before(b swap) bool {
	return a.violation < b.violation-tol.Primal || a.violation <= b.violation+tol.Primal && a.change < b.change
}

// swapSites makes the best of the few moves that the guide likes most, if it is no worse.
func (s *localSearch) swapSites(present score) (next score, moved bool) {
	if len(s.clients) == 0 {
		return present, false
	}
	t := &s.sites
	s.priceSwaps()
	t.best = t.best[:0]
	for at, from := range t.open {
		s.shortlist(swap{from: from, to: none, change: t.loss[at]})
	}
	for at, to := range t.shut {
		s.shortlist(swap{from: none, to: to, change: -t.gain[at]})
	}
	if mends := len(t.best) > 0 && t.best[0].violation < present.violation-tol.Primal; mends {
		t.best = t.best[:1]
	} else if len(t.overlap) > 0 {
		for in, to := range t.shut {
			for out, from := range t.open {
				s.shortlist(swap{from: from, to: to, change: t.loss[out] - t.gain[in] - t.overlap[in*len(t.open)+out]})
			}
		}
	}
	next, chosen := present, swap{}
	for _, c := range t.best {
		s.move(c.from, c.to)
		tried := s.score()
		if order := tried.compare(next); order < 0 || order == 0 && !moved && c.change < -tol.Settled*s.guide.prices[len(s.guide.prices)-1] {
			next, chosen, moved = tried, c, true
		}
		s.move(c.to, c.from)
	}
	if moved {
		s.move(chosen.from, chosen.to)
	}
	return next, moved
}

// shortlist keeps the move if it is among the best so far.
func (s *localSearch) shortlist(c swap) {
	const length = 10
	t := &s.sites
	if len(t.best) == length && !c.before(t.best[length-1]) {
		return // even if it broke no row
	}
	before := s.violation
	s.move(c.from, c.to)
	c.violation = s.violation
	s.move(c.to, c.from)
	if s.violation = before; c.violation > before+tol.Primal {
		return
	}
	at := len(t.best)
	for at > 0 && c.before(t.best[at-1]) {
		at--
	}
	t.best = slices.Insert(t.best, at, c)
	t.best = t.best[:min(length, len(t.best))]
}

func zeros(memory []float64, size int) []float64 {
	memory = slices.Grow(memory[:0], size)[:size]
	clear(memory)
	return memory
}

func (s *localSearch) priceSwaps() {
	t := &s.sites
	t.open, t.shut, t.slot = t.open[:0], t.shut[:0], slices.Grow(t.slot[:0], len(s.x))[:len(s.x)]
	t.loss, t.gain = t.loss[:0], t.gain[:0]
	for _, col := range s.integers {
		if s.isSite[col] && s.x[col] == 1 {
			t.slot[col], t.open, t.loss = int32(len(t.open)), append(t.open, col), append(t.loss, -s.costs[col])
		} else if s.isSite[col] {
			t.slot[col], t.shut, t.gain = int32(len(t.shut)), append(t.shut, col), append(t.gain, -s.costs[col])
		}
	}
	const maxPairs = 4 << 20
	if t.overlap = t.overlap[:0]; len(t.open)*len(t.shut) <= maxPairs {
		t.overlap = zeros(t.overlap, len(t.open)*len(t.shut))
	}
	// A client without an offer must outweigh any other change.
	unserved := 0.0
	for _, i := range s.clients {
		if m := &s.menus[i]; len(m.offers) > 0 {
			unserved += math.Abs(s.price(m, len(m.offers)-1))
		}
	}
	for _, cost := range s.costs {
		unserved += math.Abs(cost)
	}
	unserved = max(2*unserved, math.SmallestNonzeroFloat64)
	for _, i := range s.clients {
		m := &s.menus[i]
		next := func(from int) (at int, price float64) {
			for at = from; at < len(m.offers); at++ {
				if col := m.offers[at].col; col == none || s.x[col] == 1 {
					return at, s.price(m, at)
				}
			}
			return len(m.offers), unserved
		}
		first, firstPrice := next(0)
		for at, f := range m.offers[:first] {
			t.gain[t.slot[f.col]] += firstPrice - s.price(m, at)
		}
		if first == len(m.offers) || m.offers[first].col == none {
			continue
		}
		second, secondPrice := next(first + 1)
		out := int(t.slot[m.offers[first].col])
		t.loss[out] += secondPrice - firstPrice
		for at := 0; at < second && len(t.overlap) > 0; at++ {
			if at != first {
				t.overlap[int(t.slot[m.offers[at].col])*len(t.open)+out] += secondPrice - s.price(m, max(at, first))
			}
		}
	}
}
