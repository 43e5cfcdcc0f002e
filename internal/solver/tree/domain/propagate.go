package domain

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Propagate tightens bounds by the rows that the changes since its last call
// touch. It reports false if no point lies within them.
func (d *Domain) Propagate() bool {
	defer d.dropQueue()
	// Rows that pass a small gain around in a circle could go on for very long.
	limit := 100 + 10*len(d.rows.sides)
	for at := 0; at < len(d.queue) && at < limit; at++ {
		h := d.queue[at]
		if why := d.rows.sides[h].reason; !d.propagate(why) {
			d.failure = why
			return false
		}
		d.queued[h] = false
	}
	return true
}

// Enforce tightens bounds by a row of the form activity <= Upper that every better solution
// meets, and reports false if no point is left. The row must stay as it is from then on.
func (d *Domain) Enforce(row *lp.Row) bool {
	why := reason{row, 1, row.Upper}
	if d.propagate(why) {
		return true
	}
	d.failure = why
	return false
}

// propagate sums the side afresh, since the running slack gathers rounding errors.
func (d *Domain) propagate(s reason) bool {
	slack, size, unbounded := s.limit, math.Abs(s.limit), -1
	coefs := s.row.Coefs[:len(s.row.Cols)]
	for at, col := range s.row.Cols {
		coef, bound := s.sign*coefs[at], d.Lower[col]
		if coef < 0 {
			bound = d.Upper[col]
		}
		switch least := coef * bound; {
		case least >= -math.MaxFloat64:
			slack, size = slack-least, size+math.Abs(least)
		case unbounded >= 0:
			return true
		default:
			unbounded = at
		}
	}
	slack += tol.Primal + tol.Roundoff*size + s.row.Rounding
	if unbounded >= 0 {
		coef := s.sign * coefs[unbounded]
		return d.narrow(s.row.Cols[unbounded], slack/coef, coef > 0, s)
	}
	if slack < 0 {
		return false
	}
	for at, col := range s.row.Cols {
		coef := s.sign * coefs[at]
		if math.Abs(coef)*(d.Upper[col]-d.Lower[col]) <= slack {
			continue
		}
		from := d.Lower[col]
		if coef < 0 {
			from = d.Upper[col]
		}
		if !d.narrow(col, from+slack/coef, coef > 0, s) {
			return false
		}
	}
	return true
}

// leastGain is the share of its range that a wide column must lose for the change to be made.
const leastGain = 0.02

// narrow gives the column a new upper or lower bound, and reports whether it has a value left.
func (d *Domain) narrow(col int32, bound float64, isUpper bool, why reason) bool {
	lower, upper := d.Lower[col], d.Upper[col]
	if !isUpper {
		lower, upper, bound = -upper, -lower, -bound
	}
	if !(math.Abs(bound) < tol.HugeBound) {
		return true
	}
	gain := leastGain * min(upper-lower, 100*(1+math.Abs(bound)))
	if d.rows.integer[col] {
		bound = math.Floor(bound + tol.Integer)
	} else {
		gain = max(gain, 1000*tol.Integer)
	}
	if bound < lower {
		return false
	}
	if upper-bound <= gain {
		return true
	}
	if isUpper {
		d.tighten(Change{col, lower, bound}, why)
	} else {
		d.tighten(Change{col, -bound, -lower}, why)
	}
	return true
}
