package dense

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// candidate is a nonbasic column, or a binding row, that can ease a violation.
type candidate struct {
	// variable is a column's number, or the bitwise complement of a binding row's place.
	variable  int32
	size      float64 // of its entry in the pivot row
	slack     float64 // its reduced cost, as a distance from dual infeasibility
	reach     uint64  // the bits of the longest step that keeps slack within tolerance
	slopeDrop float64 // how much of the violation a move to its other bound removes
}

// choice is the outcome of a ratio test.
type choice struct {
	candidate
	flips     []candidate // those that pass to their other bound
	remaining float64     // the violation after the flips
}

// pivotRow expresses the leaving quantity in the nonbasic columns (alpha) and
// the binding rows (rho). It returns the scale of those entries, and the
// largest that was left on a basic column, which measures the inverse's error.
func (e *engine) pivotRow(leaving violation) (size, residual float64) {
	clear(e.alpha)
	width := kernel.Pad(len(e.binding))
	if leaving.at == absent {
		e.addRow(e.alpha, leaving.row, 1)
		e.express(e.alpha)
	} else {
		e.alpha[e.basic[leaving.at]] = 1
		copy(e.rho[:width], e.inverse.Row(int(leaving.at)))
	}
	if width == 0 {
		return 1, 0
	}
	e.subtractRows(e.alpha, e.rho)
	for _, col := range e.basic {
		residual += math.Abs(e.alpha[col])
	}
	least, greatest := kernel.Extremes(e.rho[:width])
	return max(1, -least, greatest), residual
}

// refinePivotRow removes most of the inverse's error from the pivot row, at a
// small part of the cost of a new inverse.
func (e *engine) refinePivotRow() {
	first := e.column[:len(e.binding)]
	copy(first, e.rho)
	e.express(e.alpha)
	e.subtractRows(e.alpha, e.rho)
	for t, value := range first {
		e.rho[t] += value
	}
}

// ratioTest picks what enters the basis, among entries larger than smallest.
// It takes the long step: a candidate is flipped to its other bound while that
// leaves some violation. Among near ties it takes the largest pivot (Harris).
func (e *engine) ratioTest(leaving violation, smallest float64) (choice, bool) {
	all := e.collect(leaving.sign, smallest)
	remaining, open := leaving.amount, all
	for pass := 0; len(open) > 0; pass++ {
		if pass == 16 {
			open, remaining = e.flipInOrder(open, remaining)
		}
		// Find the longest step that keeps all within tolerance. Positive numbers
		// order as their bits do, which compare without a branch.
		longest := uint64(math.MaxUint64)
		for i := range open {
			longest = min(longest, open[i].reach)
		}
		step := math.Float64frombits(longest) * (1 + 2*tol.Epsilon)
		tied, largest, slopeDrop := 0, 0, 0.0
		for i := range open {
			if open[i].slack <= step*open[i].size {
				c := open[i]
				open[i], open[tied] = open[tied], c
				if c.size > open[largest].size {
					largest = tied
				}
				slopeDrop += c.slopeDrop
				tied++
			}
		}
		if tied == 0 {
			break // only NaN gets here
		}
		if remaining-slopeDrop <= e.tolerance {
			return choice{open[largest], all[:len(all)-len(open)], remaining}, true
		}
		remaining -= slopeDrop
		open = open[tied:]
	}
	return choice{}, false
}

// flipInOrder sorts the candidates, and passes all that surely flip. It keeps
// a very long step from taking quadratic time.
func (e *engine) flipInOrder(open []candidate, remaining float64) ([]candidate, float64) {
	slices.SortFunc(open, func(a, b candidate) int { return cmp.Compare(a.slack/a.size, b.slack/b.size) })
	for len(open) > 1 && remaining-open[0].slopeDrop > e.tolerance {
		remaining -= open[0].slopeDrop
		open = open[1:]
	}
	return open, remaining
}

func (e *engine) collect(sign, smallest float64) []candidate {
	for _, col := range e.free {
		if e.basicAt[col] == absent && e.isFree(int(col)) {
			e.direction[col] = math.Copysign(1, sign*e.alpha[col])
		}
	}
	// Writing before testing keeps an unpredictable branch out of the loops.
	found, count := e.candidates, 0
	direction := e.direction[:e.n]
	for j, entry := range e.alpha[:len(direction)] {
		found[count].variable = int32(j)
		count += kernel.OneIf(sign*entry*direction[j] > smallest)
	}
	alpha, reduced, lower, upper := e.alpha[:len(direction)], e.reduced[:len(direction)], e.lower[:len(direction)], e.upper[:len(direction)]
	for i := range found[:count] {
		c := &found[i]
		j := c.variable
		c.measure(math.Abs(alpha[j]), reduced[j]*direction[j], upper[j]-lower[j])
	}
	for t, id := range e.binding {
		size := sign * e.rho[t] * e.side[t]
		found[count].variable = ^int32(t)
		found[count].measure(size, e.dual[t]*e.side[t], e.rowUpper[id]-e.rowLower[id])
		count += kernel.OneIf(size > smallest)
	}
	return found[:count]
}

func (c *candidate) measure(size, slack, width float64) {
	if slack < 0 {
		slack = 0
	}
	c.size, c.slack, c.reach, c.slopeDrop = size, slack, math.Float64bits((slack+tol.Dual)/size), size*width
}
