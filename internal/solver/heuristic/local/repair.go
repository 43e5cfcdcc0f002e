package local

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// step is a new value for a free column.
type step struct {
	col   int32
	value float64
}

// chain extends the move by at most so many steps, each of which mends a constraint that
// the move has made worse. That keeps pick-one and cardinality rows, and reroutes flows.
func (s *Search) chain(steps, sample int) {
	for range steps {
		row := s.worsened()
		if row == none || !s.repair(row, sample) {
			return
		}
	}
}

// worsened returns one of the constraints that the move has made worse, or none.
func (s *Search) worsened() int32 {
	chosen, count := int32(none), 0
	for _, sum := range s.changedSums.indices {
		if int(sum) < len(s.constraints) && s.worsening(sum) > 0 {
			count++
			if count == 1 || s.random.below(count) == 0 {
				chosen = sum
			}
		}
	}
	s.operations += int64(len(s.changedSums.indices))
	return chosen
}

// repair takes the best of some steps toward meeting a constraint. It reports false if there is none.
func (s *Search) repair(row int32, sample int) bool {
	c, activity := &s.constraints[row], s.value[row]
	best, found := s.bestStep(row, max(c.lower, min(c.upper, activity))-activity, sample)
	if !found {
		return false
	}
	s.extendTrade(best.col)
	if s.x[best.col] != best.value {
		s.set(best.col, best.value)
	}
	s.settle(rowPass)
	return true
}

// bestStep looks at so many steps that change a sum by the need, or as near to it as they
// can. It prefers that which violates least, and then that which seems cheapest.
func (s *Search) bestStep(sum int32, need float64, sample int) (best step, found bool) {
	// The ways through dependents that use each other can be exponentially many.
	s.descents = sample * len(s.dependents)
	return s.bestStepIn(sum, need, sample)
}

func (s *Search) bestStepIn(sum int32, need float64, sample int) (best step, found bool) {
	cols, coefs := s.sums[sum].Cols, s.sums[sum].Coefs
	if len(cols) == 0 {
		return best, false
	}
	leastHarm, leastCost := math.Inf(1), math.Inf(1)
	at := s.random.below(len(cols))
	for range cols {
		at++
		if at == len(cols) {
			at = 0
		}
		s.operations++
		col := cols[at]
		rises := (need > 0) == (coefs[at] > 0)
		if rises && s.x[col] >= s.upper[col] || !rises && s.x[col] <= s.lower[col] {
			continue
		}
		candidate, ok := s.stepFor(col, need/coefs[at])
		if !ok {
			continue
		}
		if sample == 1 && !found {
			return candidate, true
		}
		harm, cost := s.judge(candidate)
		if !found || harm < leastHarm-tol.Primal || harm <= leastHarm+tol.Primal && cost < leastCost {
			best, leastHarm, leastCost, found = candidate, harm, cost, true
		}
		sample--
		if sample == 0 {
			break
		}
	}
	return best, found
}

// stepFor returns a step that changes a column by about so much. A dependent one changes
// through a piece. A move changes no integer column twice, as it would undo itself.
func (s *Search) stepFor(col int32, change float64) (step, bool) {
	if index := s.dependentOf[col]; index != none {
		if s.descents == 0 {
			return step{}, false
		}
		s.descents--
		d := &s.dependents[index]
		target := d.sign * (s.x[col] + change)
		piece := d.first + int32(s.random.below(int(d.end-d.first)))
		if d.sign*change < 0 {
			piece = s.pieceAbove(d, target)
		}
		if piece == none {
			return step{}, false
		}
		return s.bestStepIn(piece, target-s.value[piece], 1)
	}
	if s.movedColumns.has[col] && (s.integer[col] || (s.x[col]-s.movedColumns.before[col])*change < 0) {
		return step{}, false
	}
	if s.integer[col] {
		change = math.Copysign(max(1, math.Ceil(math.Abs(change)-tol.Integer)), change)
	}
	return step{col, max(s.lower[col], min(s.upper[col], s.x[col]+change))}, true
}

// pieceAbove returns one of a dependent's pieces that exceed a level, or none.
func (s *Search) pieceAbove(d *dependent, level float64) int32 {
	count := d.end - d.first
	piece := d.first + int32(s.random.below(int(count)))
	s.operations += int64(1 + count/4)
	for range count {
		if s.value[piece] > level {
			return piece
		}
		piece++
		if piece == d.end {
			piece = d.first
		}
	}
	return none
}

// judge returns what a step would add to the weighted violation, and a guess at what it
// would cost. Both leave out what dependent columns would do.
func (s *Search) judge(candidate step) (harm, cost float64) {
	const mostEntries = 8 // beyond which the guess is dearer than it is good
	change := candidate.value - s.x[candidate.col]
	entries := s.entries[rowPass][candidate.col]
	for _, e := range entries {
		if int(e.Row) < len(s.constraints) {
			c, activity := &s.constraints[e.Row], s.value[e.Row]
			harm += s.guide[e.Row] * (c.violation(activity+e.Coef*change) - c.violation(activity))
		}
	}
	s.operations += int64(8 + 2*len(entries))
	if reduced := s.ReducedCosts[candidate.col]; reduced > 0 && change > 0 {
		cost = reduced * change
	}
	if priced := s.entries[costPass][candidate.col]; len(priced) <= mostEntries {
		for _, e := range priced {
			cost += s.slope[e.Row] * e.Coef * change
		}
	}
	return harm, cost
}
