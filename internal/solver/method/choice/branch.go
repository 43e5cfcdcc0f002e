package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// branching splits a node on a column. If col is none it splits on a level's count,
// or else, if level is 0, on the number of open sites.
type branching struct {
	col             int32
	level           int
	atMost, atLeast float64
	upFirst         bool
}

// origin is the move of a column that made a node. Its distance is 0 if there was none.
type origin struct {
	side            int32 // twice the column, plus 1 if it went up
	distance, bound float64
}

// gain is by how much a bound rose, for each unit of such a move.
type gain struct {
	side int32
	rate float64
}

// pseudocosts holds the mean gain of each side, and of all.
type pseudocosts struct {
	sums, counts []float64
	sum, count   float64
}

func (p *pseudocosts) record(g gain) {
	p.sums[g.side], p.sum = p.sums[g.side]+g.rate, p.sum+g.rate
	p.counts[g.side], p.count = p.counts[g.side]+1, p.count+1
}

func (p *pseudocosts) rate(side int32) float64 {
	if p.sum == 0 {
		return 1
	}
	const prior = 0.5 // the weight of the mean of all, in observations
	return (p.sums[side] + prior*p.sum/p.count) / (p.counts[side] + prior)
}

func (w *worker) originOf(b branching, up bool) origin {
	switch {
	case b.col == none || !w.isFractional(b.col):
		return origin{}
	case up:
		return origin{2*b.col + 1, b.atLeast - w.x[b.col], w.bound}
	}
	return origin{2 * b.col, w.x[b.col] - b.atMost, w.bound}
}

func (w *worker) change(b branching, up bool) domain.Change {
	if up {
		return domain.Change{Col: b.col, Lower: b.atLeast, Upper: w.domain.Upper[b.col]}
	}
	return domain.Change{Col: b.col, Lower: w.domain.Lower[b.col], Upper: b.atMost}
}

func (r *ranges) follow(b branching, up bool) bool {
	if up {
		return r.atLeast(b.level, b.atLeast)
	}
	return r.atMost(b.level, b.atMost)
}

func (i *interval) follow(b branching, up bool) {
	if up {
		i.lower = b.atLeast
	} else {
		i.upper = b.atMost
	}
}

// descend enters a child, and reports whether it has any count left.
func (w *worker) descend(b branching, up bool) bool {
	if b.col == none && b.level == 0 {
		w.opened.follow(b, up)
		return true
	} else if b.col == none {
		return w.ranges.follow(b, up)
	}
	w.domain.Tighten(w.change(b, up))
	return true
}

// child returns a child as an open node.
func (w *worker) child(b branching, up bool) *node {
	n := w.here()
	if n.origin = w.originOf(b, up); b.col != none {
		n.path = append(n.path, w.change(b, up))
		return n
	} else if b.level == 0 {
		n.opened.follow(b, up)
		return n
	}
	var r ranges
	if r.unpack(n.ranges); !r.follow(b, up) {
		n.bound = math.Inf(1)
	}
	n.ranges = r.pack()
	return n
}

// hasThresholds reports whether W has so few corners that each is best searched
// as a threshold: the level at which the count passes it.
func (w *curve) hasThresholds() bool { return len(w.knots) <= 6 }

// farOff is the share of a node's distance from the cutoff by which its estimate
// must fall short for the counts to need attention.
const farOff = 0.3

// choose branches on a count while the estimate is far off, and else on a column.
func (w *worker) choose(solved bool) (branching, bool) {
	if solved {
		onCount, shortfall := w.chooseCount()
		onColumn, fractional := w.chooseFractional()
		room := w.cutoff - w.bound
		if math.IsInf(room, 1) {
			room = 0
		}
		if shortfall > 0 && (!fractional || shortfall > farOff*room) {
			if onSites, found := w.chooseOpened(); found {
				return onSites, true
			}
			return onCount, true
		} else if fractional {
			return onColumn, true
		}
	}
	// Rounding hides something, or the LP gives no guidance.
	found, d := int32(none), w.domain
	for _, col := range w.integers {
		if d.Lower[col] < d.Upper[col] && (found == none || w.x[col] > w.x[found]) {
			found = col
		}
	}
	if found == none {
		return branching{}, false
	}
	middle := math.Floor((d.Lower[found] + d.Upper[found]) / 2)
	return branching{col: found, atMost: middle, atLeast: middle + 1, upFirst: w.x[found] > middle+0.5}, true
}

// chooseOpened splits on the number of open sites until that is settled. Where
// they are paid for, few or many can cost about the same, with very different counts.
func (w *worker) chooseOpened() (b branching, found bool) {
	lower, upper, open := w.opened.lower, min(w.opened.upper, float64(len(w.paid))), w.sitesOpen()
	if w.hasThresholds() || lower >= upper {
		return b, false
	}
	b = branching{col: none, atMost: max(lower, min(upper-1, math.Floor(open+tol.Integer)))}
	b.atLeast, b.upFirst = b.atMost+1, open > b.atMost+0.5
	return b, true
}

// chooseFractional picks by pseudocosts. An outcome's own columns come last, as
// they mostly follow from the others.
func (w *worker) chooseFractional() (b branching, found bool) {
	best, bestIsOwn, history := 0.0, true, &w.tree.history
	for _, col := range w.integers {
		value := w.x[col]
		if !w.isFractional(col) || value < w.domain.Lower[col] || value > w.domain.Upper[col] || w.isOffer[col] && !bestIsOwn {
			continue
		}
		below := math.Floor(value)
		score := (value - below) * history.rate(2*col) * (below + 1 - value) * history.rate(2*col+1)
		if score > best || !found || bestIsOwn && !w.isOffer[col] {
			b, found = branching{col: col, atMost: below, atLeast: below + 1, upFirst: value-below > 0.25}, true
			best, bestIsOwn = score, w.isOffer[col]
		}
	}
	return b, found
}

// chooseCount returns the best split of a count, and by how much the estimate falls
// short at the levels that can be split.
func (w *worker) chooseCount() (b branching, shortfall float64) {
	r, errors := &w.ranges, w.fresh.errors
	// The stake of a corner is the error of the levels for which it is the nearest.
	stakes, nearest := make([]float64, len(w.knots)), w.levels[:0]
	nearest = append(nearest, 0)
	for l := 1; l < len(r.lower); l++ {
		k := 0
		if errors[l] > 0 {
			k = w.nearestCorner(w.counts[l], r.lower[l], r.upper[l])
		}
		if nearest = append(nearest, k); k > 0 {
			stakes[k], shortfall = stakes[k]+errors[l], shortfall+errors[l]
		}
	}
	if w.levels = nearest; shortfall == 0 {
		return b, 0
	}
	corner := 1
	for k := range stakes {
		if stakes[k] > stakes[corner] {
			corner = k
		}
	}
	// The level halves that corner's part of the scale of losses.
	length, level := 0.0, 0
	for l, k := range nearest {
		if k == corner {
			length += w.rise(l)
		}
	}
	for passed := 0.0; level+1 < len(nearest) && 2*passed < length; {
		if level++; nearest[level] == corner {
			passed += w.rise(level)
		}
	}
	b = branching{col: none, level: level}
	b.atMost, b.atLeast = w.split(corner)
	b.upFirst = w.counts[level] > (b.atMost+b.atLeast)/2
	return b, shortfall
}

// nearestCorner returns the knot strictly inside the range that is nearest to the count, or 0.
func (w *curve) nearestCorner(count, lower, upper float64) int {
	k := w.after(max(lower, min(upper, count)))
	if k > 0 && w.knots[k-1] >= upper {
		k--
	}
	inside := func(k int) bool { return k > 0 && k+1 < len(w.knots) && lower < w.knots[k] && w.knots[k] < upper }
	switch {
	case inside(k) && (!inside(k-1) || w.knots[k]-count < count-w.knots[k-1]):
		return k
	case inside(k - 1):
		return k - 1
	}
	return 0
}
