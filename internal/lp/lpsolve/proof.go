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
	cost := lp.Dot(e.data.Cost, e.x)
	if e.isFeasible() && cost-e.bound <= optimality*(1+math.Abs(cost)) {
		return lp.Optimal
	}
	return lp.Failed
}

// proveBound derives a lower bound that any duals, however wrong, leave valid.
func (e *engine) proveBound() {
	bound, duals := 0.0, e.duals[1:]
	copy(e.reduced, e.data.Cost)
	clear(e.sizes)
	for k, i := range e.rows {
		row, dual := &e.data.Rows[i], duals[k]
		side := row.Lower
		if dual < 0 {
			side = row.Upper
		}
		if dual == 0 || math.IsInf(side, 0) {
			continue
		}
		bound += dual * side
		for t, col := range row.Cols {
			e.reduced[col] -= dual * row.Coefs[t]
			e.sizes[col] += math.Abs(dual * row.Coefs[t])
		}
	}
	for k, c := range e.cuts {
		if dual := duals[len(e.rows)+k]; dual > 0 {
			bound += dual * c.Lower
			for j := range e.reduced {
				e.reduced[j] -= dual * c.Coefs[j]
				e.sizes[j] += math.Abs(dual * c.Coefs[j])
			}
		}
	}
	for j, reduced := range e.reduced {
		limit := e.lower[j]
		if reduced < 0 {
			limit = e.upper[j]
		}
		noise := tol.DualNoise
		if e.isElastic {
			noise = tol.Cancelled * e.sizes[j]
		}
		if math.Abs(limit) > tol.HugeBound && math.Abs(reduced) <= noise {
			limit = e.x[j]
		}
		bound += reduced * limit
	}
	if e.bound = bound; math.IsNaN(bound) {
		e.bound = math.Inf(-1)
	}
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
		if !within(lp.Dot(e.x, c.Coefs), c.Lower, math.Inf(1), largest) {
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
	const positive = 1e-10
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
		if status := e.elastic.Solve(positive); status != lp.Optimal || round == 1 || len(e.cuts) == 0 {
			return status == lp.CutOff
		}
		for _, c := range e.cuts {
			e.elastic.AddCut(lp.Cut{Coefs: append(c.Coefs[:n:n], 1), Lower: c.Lower})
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
