package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// siteSwaps prices every move of a site under the guide, from each client's two
// best open offers (the fast interchange of Resende and Werneck).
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
	s.priceSwaps()
	s.listSwaps()
	noise := tol.Settled * s.guide.Prices[len(s.guide.Prices)-1]
	next = present
	var chosen swap
	for _, c := range s.sites.best {
		s.move(c.from, c.to)
		tried := s.score()
		s.move(c.to, c.from)
		if order := tried.compare(next); order < 0 || order == 0 && !moved && c.change < -noise {
			next, chosen, moved = tried, c, true
		}
	}
	if moved {
		s.move(chosen.from, chosen.to)
	}
	return next, moved
}

// listSwaps finds the most promising moves. One that mends a row by itself needs no rivals.
func (s *localSearch) listSwaps() {
	t := &s.sites
	t.best = t.best[:0]
	for at, from := range t.open {
		s.shortlist(swap{from: from, to: none, change: t.loss[at]})
	}
	for at, to := range t.shut {
		s.shortlist(swap{from: none, to: to, change: -t.gain[at]})
	}
	if len(t.best) > 0 && t.best[0].violation < s.violation-tol.Primal {
		t.best = t.best[:1]
		return
	}
	for in := 0; in < len(t.shut) && len(t.overlap) > 0; in++ {
		for out, from := range t.open {
			change := t.loss[out] - t.gain[in] - t.overlap[in*len(t.open)+out]
			s.shortlist(swap{from: from, to: t.shut[in], change: change})
		}
	}
}

// shortlist keeps the move if it is among the best so far.
func (s *localSearch) shortlist(c swap) {
	const length = 10
	t := &s.sites
	if len(t.best) == length && !c.before(t.best[length-1]) {
		return // even if it broke no row
	}
	c.violation = s.violationAfter(c.from, c.to)
	if c.violation > s.violation+tol.Primal {
		return
	}
	at := len(t.best)
	for at > 0 && c.before(t.best[at-1]) {
		at--
	}
	t.best = slices.Insert(t.best, at, c)
	t.best = t.best[:min(length, len(t.best))]
}

func (s *localSearch) priceSwaps() {
	t := &s.sites
	t.open, t.shut, t.loss, t.gain = t.open[:0], t.shut[:0], t.loss[:0], t.gain[:0]
	t.slot = slices.Grow(t.slot[:0], len(s.x))[:len(s.x)]
	for _, col := range s.integers {
		if s.isSite[col] && s.x[col] == 1 {
			t.slot[col] = int32(len(t.open))
			t.open = append(t.open, col)
			t.loss = append(t.loss, -s.costs[col])
		} else if s.isSite[col] {
			t.slot[col] = int32(len(t.shut))
			t.shut = append(t.shut, col)
			t.gain = append(t.gain, -s.costs[col])
		}
	}
	const maxPairs = 4 << 20
	t.overlap = t.overlap[:0]
	if pairs := len(t.open) * len(t.shut); pairs <= maxPairs {
		t.overlap = zeros(t.overlap, pairs)
	}
	s.steps += len(s.x) + len(t.overlap)
	unserved := s.unservedPrice()
	for _, i := range s.clients {
		s.priceClient(&s.menus[i], unserved)
	}
}

// unservedPrice is that of a client without an offer. It outweighs any other change.
func (s *localSearch) unservedPrice() float64 {
	sum := 0.0
	for _, i := range s.clients {
		if m := &s.menus[i]; len(m.offers) > 0 {
			sum += math.Abs(s.price(m, len(m.offers)-1))
		}
	}
	for _, cost := range s.costs {
		sum += math.Abs(cost)
	}
	return max(2*sum, math.SmallestNonzeroFloat64)
}

func (s *localSearch) priceClient(m *menu, unserved float64) {
	t := &s.sites
	nextOpen := func(from int) (at int, price float64) {
		for at = from; at < len(m.offers); at++ {
			if col := m.offers[at].col; col == none || s.x[col] == 1 {
				return at, s.price(m, at)
			}
		}
		return len(m.offers), unserved
	}
	first, firstPrice := nextOpen(0)
	s.steps += first
	for at, f := range m.offers[:first] {
		t.gain[t.slot[f.col]] += firstPrice - s.price(m, at)
	}
	if first == len(m.offers) || m.offers[first].col == none {
		return
	}
	second, secondPrice := nextOpen(first + 1)
	s.steps += second
	out := int(t.slot[m.offers[first].col])
	t.loss[out] += secondPrice - firstPrice
	for at := 0; at < second && len(t.overlap) > 0; at++ {
		if at != first {
			in := int(t.slot[m.offers[at].col])
			t.overlap[in*len(t.open)+out] += secondPrice - s.price(m, max(at, first))
		}
	}
}
