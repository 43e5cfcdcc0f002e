package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// solvedColumn says that a column takes the value that puts its row on a side.
type solvedColumn struct {
	col    int32
	coef   float64
	side   number
	others []entry
}

func (s *solvedColumn) undo(x []float64) {
	var rest sum
	rest.add(1, s.side)
	for _, e := range s.others {
		rest.add(-e.coef, exactly(x[e.col]))
	}
	if rest.rounding > 0 && math.Abs(rest.value()) <= tol.Forgiven*rest.size {
		x[s.col] = 0
	} else {
		x[s.col] = rest.number().over(s.coef).value
	}
}

// substituteSingleton removes a column of one row together with that row, if the
// column can always put the row on the side that its cost prefers. It reports
// whether it did.
func (p *problem) substituteSingleton(j int32) bool {
	c := &p.columns[j]
	var own *entry
	for own = range c.all() {
		break
	}
	r := &p.rows[own.row]
	r.settle()
	side := lower.times(c.cost.value * own.coef)
	if c.cost.value == 0 && !r.has(side) {
		side = side.opposite()
	}
	if r.hasTerms || !r.has(side) || c.integer && !r.isExactFor(own) || p.terms.has(j, present) || !p.isImpliedFree(own, side) {
		return false
	}
	largest := math.Abs(r.sides[side])
	for e := range r.all() {
		largest = max(largest, math.Abs(e.coef))
	}
	if p.effort -= len(r.entries); !moderate(largest / own.coef * max(1, math.Abs(c.cost.value))) {
		return false
	}
	s := &solvedColumn{col: j, coef: own.coef, side: number{r.sides[side], r.rounding}, others: make([]entry, 0, r.length-1)}
	for e := range r.all() {
		if e != own {
			s.others = append(s.others, entry{coef: e.coef, col: e.col})
			p.addCost(e.col, -e.coef/own.coef, c.cost)
		}
	}
	p.constant.add(c.cost.value/own.coef, s.side)
	p.removeRow(r)
	c.removed = true
	p.stack = append(p.stack, s)
	p.counts.singletonColumns++
	return true
}

// isExactFor reports whether solving the row for the entry gives whole numbers.
func (r *row) isExactFor(own *entry) bool {
	if math.Abs(own.coef) != 1 || !r.whole || r.rounding > 0 || r.length > longRow {
		return false
	}
	return r.step() == 1
}

// isImpliedFree reports whether the entry's column is within its bounds wherever
// the row is on the given side.
func (p *problem) isImpliedFree(own *entry, side end) bool {
	r, bounds := &p.rows[own.row], p.columns[own.col].bounds[stated]
	for _, at := range ends {
		if !bounds[at].finite() {
			continue
		}
		// A long row seldom frees a bound, and may have many singletons to ask for.
		if r.length > longRow {
			return false
		}
		// With the column on this bound, the others must not be able to push it further.
		toward := at.times(own.coef)
		var total sum
		total.add(own.coef, bounds[at])
		for e := range r.all() {
			if p.effort--; e == own {
				continue
			}
			bound := p.columns[e.col].bounds[stated][toward.opposite().times(e.coef)]
			if !bound.finite() {
				return false
			}
			total.add(e.coef, bound)
		}
		total.add(-1, exactly(r.sides[side]))
		if !(toward.sign()*total.value() >= -min(total.rounding, tol.Forgiven*total.size)) {
			return false
		}
	}
	return true
}
