// Package domain holds the bounds of a node, with a trail to undo their changes,
// and tightens them by propagating the rows.
package domain

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Change sets a column's bounds.
type Change struct {
	Col          int32
	Lower, Upper float64
}

// Rows is what propagation reads. It is not changed, so domains may share it.
type Rows struct {
	lower, upper []float64
	integer      []bool
	sides        []side
	slack        []float64 // of each side, under the first bounds
	// The sides that lose slack as column j's lower bound rises are listed in
	// watches[starts[2j]:starts[2j+1]], and those for its upper bound after them.
	starts  []int32
	watches []watch
}

// side is sign · row <= limit.
type side struct {
	reason
	reach float64 // a side with more slack than this tightens nothing
}

type watch struct {
	side int32
	size float64
}

// clamp stands in for a missing bound where slacks only decide which rows to look at.
func clamp(bound float64) float64 { return max(-tol.HugeBound, min(tol.HugeBound, bound)) }

// NewRows lays out the rows for propagation from the given bounds.
func NewRows(rows []lp.Row, lower, upper []float64, integer []bool) *Rows {
	r := &Rows{lower: lower, upper: upper, integer: integer, starts: make([]int32, 2*len(lower)+2)}
	for i := range rows {
		row := &rows[i]
		for _, why := range [2]reason{{row, 1, row.Upper}, {row, -1, -row.Lower}} {
			if !math.IsInf(why.limit, 1) {
				r.sides = append(r.sides, side{reason: why})
			}
		}
	}
	list := func(s *side, at int) int32 {
		if s.sign*s.row.Coefs[at] > 0 {
			return 2 * s.row.Cols[at]
		}
		return 2*s.row.Cols[at] + 1
	}
	for h := range r.sides {
		for at := range r.sides[h].row.Cols {
			r.starts[list(&r.sides[h], at)+2]++
		}
	}
	for k := 2; k < len(r.starts); k++ {
		r.starts[k] += r.starts[k-1]
	}
	r.watches, r.slack = make([]watch, r.starts[len(r.starts)-1]), make([]float64, len(r.sides))
	for h := range r.sides {
		s := &r.sides[h]
		r.slack[h] = s.limit
		for at, col := range s.row.Cols {
			coef, low, high := s.sign*s.row.Coefs[at], clamp(lower[col]), clamp(upper[col])
			r.slack[h] -= min(coef*low, coef*high)
			s.reach = max(s.reach, math.Abs(coef)*(high-low)*(1-tol.Integer))
			next := &r.starts[list(s, at)+1] // which ends up as the start of the next list
			r.watches[*next] = watch{int32(h), math.Abs(coef)}
			*next++
		}
	}
	return r
}

// step is a change on the trail.
type step struct {
	Change         // the bounds replaced
	previous int32 // the column's step before, or -1
	reason   reason
}

// reason is the constraint sign · row <= limit, which all better solutions meet.
// It has no row for a change that was decided, or made for a reason unknown here.
type reason struct {
	row         *lp.Row
	sign, limit float64
}

// Domain is the bounds of one node. Those of continuous columns only serve
// propagation: an LP is faster, and safer, without implied bounds.
type Domain struct {
	Lower, Upper []float64

	rows   *Rows
	notify func(col int, lower, upper float64)
	slack  []float64
	trail  []step
	// latest holds for each column the place on the trail of its last change, or -1.
	latest  []int32
	failure reason // why Propagate or Enforce last failed
	seen    int
	analyser
	queue  []int32
	queued []bool
}

// New returns a domain that tells notify of each change to an integer column.
func New(rows *Rows, notify func(col int, lower, upper float64)) *Domain {
	return &Domain{
		Lower: slices.Clone(rows.lower), Upper: slices.Clone(rows.upper), slack: slices.Clone(rows.slack),
		rows: rows, notify: notify, queued: make([]bool, len(rows.sides)),
		latest: slices.Repeat([]int32{-1}, len(rows.lower)),
	}
}

// Reset returns to the first bounds, without notice, and keeps no trace of what came before.
func (d *Domain) Reset() {
	copy(d.Lower, d.rows.lower)
	copy(d.Upper, d.rows.upper)
	copy(d.slack, d.rows.slack)
	for i := range d.trail {
		d.latest[d.trail[i].Col] = -1
	}
	d.trail, d.seen = d.trail[:0], 0
	d.ForgetFailure()
	d.dropQueue()
}

// Mark returns the present state, for Undo.
func (d *Domain) Mark() int { return len(d.trail) }

// Undo takes back the changes made since mark.
func (d *Domain) Undo(mark int) {
	for at := len(d.trail) - 1; at >= mark; at-- {
		old := &d.trail[at]
		d.latest[old.Col] = old.previous
		d.set(old.Change)
	}
	d.trail, d.seen = d.trail[:mark], min(d.seen, mark)
	d.dropQueue()
}

// Tighten makes a change, whose consequences the next Propagate draws.
func (d *Domain) Tighten(c Change) { d.tighten(c, reason{}) }

func (d *Domain) tighten(c Change, why reason) {
	d.trail = append(d.trail, step{Change{c.Col, d.Lower[c.Col], d.Upper[c.Col]}, d.latest[c.Col], why})
	d.latest[c.Col] = int32(len(d.trail) - 1)
	d.set(c)
}

// IsAtLower reports whether a column is fixed at its first lower bound.
func (d *Domain) IsAtLower(col int32) bool { return d.Upper[col] == d.rows.lower[col] }

// TakeUnseen returns the marks between which lie the changes made since its last call.
func (d *Domain) TakeUnseen() (from, to int) {
	from, d.seen = d.seen, len(d.trail)
	return from, d.seen
}

// Changed returns the column of the change made at a mark.
func (d *Domain) Changed(mark int) int32 { return d.trail[mark].Col }

func (d *Domain) set(c Change) {
	if c.Lower != d.Lower[c.Col] {
		d.takeSlack(2*c.Col, clamp(c.Lower)-clamp(d.Lower[c.Col]))
	}
	if c.Upper != d.Upper[c.Col] {
		d.takeSlack(2*c.Col+1, clamp(d.Upper[c.Col])-clamp(c.Upper))
	}
	d.Lower[c.Col], d.Upper[c.Col] = c.Lower, c.Upper
	if d.rows.integer[c.Col] {
		d.notify(int(c.Col), c.Lower, c.Upper)
	}
}

func (d *Domain) takeSlack(list int32, move float64) {
	r := d.rows
	for _, w := range r.watches[r.starts[list]:r.starts[list+1]] {
		d.slack[w.side] -= w.size * move
		if move > 0 && d.slack[w.side] < r.sides[w.side].reach && !d.queued[w.side] {
			d.queued[w.side] = true
			d.queue = append(d.queue, w.side)
		}
	}
}

func (d *Domain) dropQueue() {
	for _, h := range d.queue {
		d.queued[h] = false
	}
	d.queue = d.queue[:0]
}
