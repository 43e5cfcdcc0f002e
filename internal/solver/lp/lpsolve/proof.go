package lpsolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// judge checks what the library calls optimal against the problem's own data.
func (e *engine) judge(cutoff float64) lp.Status {
	e.proveBound()
	if e.bound >= cutoff {
		return lp.CutOff
	}
	cost := lp.Dot(e.cost, e.x)
	gap := tol.LibraryGap * (1 + math.Abs(cost))
	// Large duals could turn the widening into a cost far below the optimum.
	gain := gap
	for _, m := range e.multipliers {
		gain += math.Abs(m.Value) * (m.Row.Rounding + 4*tol.Roundoff*math.Abs(m.Side()))
	}
	if e.isFeasible() && cost-e.bound <= gap && (!e.widening || e.bound-cost <= gain) {
		return lp.Optimal
	}
	return lp.Failed
}

func (e *engine) proveBound() {
	e.multipliers = e.multipliers[:0]
	for k, dual := range e.duals[1:][:len(e.rows)+len(e.cuts)] {
		if m := e.multiplier(k, dual); m.Proves() {
			e.multipliers = append(e.multipliers, m)
		}
	}
	copy(e.reduced, e.cost)
	for _, m := range e.multipliers {
		m.SubtractFrom(e.reduced)
	}
	e.bound = e.prover.Bound(e.multipliers, e.reduced)
}

// multiplier returns one for the library's row k, counted from 0.
func (e *engine) multiplier(k int, value float64) lp.Multiplier {
	if k < len(e.rows) {
		return lp.Multiplier{Row: &e.data.Rows[e.rows[k]], Index: e.rows[k], Value: value}
	}
	return lp.Multiplier{Row: &e.cuts[k-len(e.rows)].Row, Index: -1, Value: value}
}

func (e *engine) isFeasible() bool {
	largest := 0.0
	for j, value := range e.x {
		if !within(value, e.lower[j], e.upper[j], math.Abs(value)) {
			return false
		}
		largest = max(largest, math.Abs(value))
	}
	for k := range len(e.rows) + len(e.cuts) {
		if row := e.multiplier(k, 0).Row; !within(row.At(e.x), row.Lower-row.Rounding, row.Upper+row.Rounding, largest) {
			return false
		}
	}
	return true
}

// within allows for the rounding of a sum whose terms reach size.
func within(value, lower, upper, size float64) bool {
	slack := tol.LibraryPrimal + tol.Cancelled*size
	return value >= lower-slack && value <= upper+slack
}
