package relax

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// Refutation returns the dual proof of the last solve. It is valid until the next call.
func (r *LP) Refutation(n tree.Node, target float64) *lp.Row {
	if r.isHedging(n) {
		return nil // nodes are then cheaper than the clauses that would spare them
	}
	n.Charge(r.pivotWork / 4)
	switch {
	case r.status == lp.Infeasible:
		return r.sumOfRay()
	case r.status == lp.Stopped || r.status == lp.Failed || math.IsInf(target, 1):
		return nil
	}
	// Each integer column adds its reduced cost to the bound for each unit that it moves.
	bound, reduced := r.Bound()
	row := &r.refutation
	*row = lp.Row{Cols: row.Cols[:0], Coefs: row.Coefs[:0], Lower: math.Inf(-1)}
	row.Upper = (target-r.problem.Offset)/r.problem.Unit - bound
	row.Rounding = tol.Precision * math.Abs(bound)
	for _, col := range n.Integers() {
		at, upper := n.Bounds(col)
		if reduced[col] < 0 {
			at = upper
		}
		if reduced[col] != 0 && !math.IsInf(at, 0) {
			row.Cols, row.Coefs = append(row.Cols, col), append(row.Coefs, reduced[col])
			row.Upper += reduced[col] * at
		}
	}
	return row
}

// sumOfRay adds up the rows that no point within the bounds can meet together.
func (r *LP) sumOfRay() *lp.Row {
	if r.sum == nil {
		r.sum = lp.NewSum(len(r.problem.Cost))
	}
	side, rounding, largest := 0.0, 0.0, 0.0
	for _, m := range r.DualRay() {
		r.sum.AddRow(m.Row, -m.Value)
		side -= m.Value * m.Side()
		rounding += math.Abs(m.Value) * (m.Row.Rounding + tol.Primal + tol.Roundoff*math.Abs(m.Side()))
		largest = max(largest, math.Abs(m.Value))
	}
	row := r.sum.Take()
	row.Lower, row.Upper, row.Rounding = math.Inf(-1), side, rounding
	for at, col := range row.Cols {
		// What is left of terms that cancel is only rounding, as in the engine's own proof.
		if r.problem.Upper[col]-r.problem.Lower[col] > tol.HugeBound && math.Abs(row.Coefs[at]) <= tol.Roundoff*largest {
			row.Coefs[at] = 0
		}
	}
	return &row
}
