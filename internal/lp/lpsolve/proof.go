package lpsolve

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
)

const (
	// feasibility is how far a point may miss a bound or a row of size 1.
	feasibility = 2e-8
	// optimality is how far, relatively, the proved bound may lie below the point's cost.
	optimality = 1e-7
)

// judge checks what the library calls optimal against the problem's own data.
func (e *engine) judge(cutoff float64) lp.Status {
	e.proveBound()
	if e.bound >= cutoff {
		return lp.CutOff
	}
	cost := lp.Dot(e.cost, e.x)
	if e.isFeasible() && cost-e.bound <= optimality*(1+math.Abs(cost)) {
		return lp.Optimal
	}
	return lp.Failed
}

func (e *engine) proveBound() {
	e.multipliers = e.sumOfRows(e.multipliers[:0], e.duals[1:])
	e.multipliers = slices.DeleteFunc(e.multipliers, func(m lp.Multiplier) bool { return !m.Proves() })
	copy(e.reduced, e.cost)
	for _, m := range e.multipliers {
		m.SubtractFrom(e.reduced)
	}
	e.bound = e.prover.Bound(e.multipliers, e.reduced)
}

// sumOfRows appends the nonzero values, of which there is one for each of the library's rows.
func (e *engine) sumOfRows(sum []lp.Multiplier, values []float64) []lp.Multiplier {
	for k, i := range e.rows {
		if values[k] != 0 {
			sum = append(sum, lp.Multiplier{Row: &e.data.Rows[i], Index: i, Value: values[k]})
		}
	}
	for k, c := range e.cuts {
		if value := values[len(e.rows)+k]; value != 0 {
			sum = append(sum, lp.Multiplier{Row: &c.Row, Index: -1, Value: value})
		}
	}
	return sum
}

func (e *engine) isFeasible() bool {
	largest := 0.0
	for j, value := range e.x {
		if !within(value, e.lower[j], e.upper[j], math.Abs(value)) {
			return false
		}
		largest = max(largest, math.Abs(value))
	}
	for _, i := range e.rows {
		row, value := &e.data.Rows[i], 0.0
		for t, col := range row.Cols {
			value += row.Coefs[t] * e.x[col]
		}
		if !within(value, row.Lower, row.Upper, largest) {
			return false
		}
	}
	for _, c := range e.cuts {
		if !within(c.At(e.x), c.Lower, math.Inf(1), largest) {
			return false
		}
	}
	return true
}

// within allows for the rounding of a sum whose terms reach size.
func within(value, lower, upper, size float64) bool {
	slack := feasibility + 1e-11*size
	return value >= lower-slack && value <= upper+slack
}

// provesInfeasible checks the library's verdict, for which it gives no proof.
// A second engine finds the least amount by which every row must be eased for a
// point to exist. If its safe bound on that amount is positive, none does.
func (e *engine) provesInfeasible() bool {
	const positive = tol.Primal
	if e.isElastic {
		return false // it is feasible by construction
	}
	n := len(e.x)
	if e.elastic == nil {
		e.elastic = newEngine(e.ctx, e.lib, eased(e.data))
		e.elastic.isElastic = true
	}
	for j := range n {
		e.elastic.SetBounds(j, e.lower[j], e.upper[j])
	}
	// Cuts are seldom the cause, so it gets them only if the rows are not.
	for round := range 2 {
		if status := e.elastic.Solve(positive, 0); status != lp.Optimal || round == 1 || len(e.cuts) == 0 {
			return status == lp.CutOff
		}
		for _, c := range e.cuts {
			e.elastic.AddCut(lp.Row{Cols: append(slices.Clone(c.Cols), int32(n)), Coefs: append(slices.Clone(c.Coefs), 1), Lower: c.Lower, Upper: c.Upper})
		}
	}
	return false
}

// eased returns the problem of minimising one more column, which eases every row.
func eased(p *lp.Problem) *lp.Problem {
	n, inf := len(p.Cost), math.Inf(1)
	result := &lp.Problem{
		Cost:  append(make([]float64, n), 1),
		Lower: append(slices.Clone(p.Lower), 0),
		Upper: append(slices.Clone(p.Upper), inf),
	}
	for _, row := range p.Rows {
		cols := append(slices.Clone(row.Cols), int32(n))
		if !math.IsInf(row.Lower, 0) {
			result.Rows = append(result.Rows, lp.Row{Cols: cols, Coefs: append(slices.Clone(row.Coefs), 1), Lower: row.Lower, Upper: inf})
		}
		if !math.IsInf(row.Upper, 0) {
			result.Rows = append(result.Rows, lp.Row{Cols: cols, Coefs: append(slices.Clone(row.Coefs), -1), Lower: -inf, Upper: row.Upper})
		}
	}
	return result
}
