package cut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// aggregation rounds each tight row. Where that gives no cut, it adds another row
// so as to cancel the continuous column that is furthest from its bounds.
type aggregation struct {
	*rounder
	problem *analysis.Problem
	tight   []bool
}

// NewMIR returns the separator of mixed-integer rounding cuts on short sums of rows.
func NewMIR(p *analysis.Problem) tree.Separator { return &aggregation{problem: p} }

const (
	maxAggregated = 5
	// maxEntries caps the entries that one round looks at.
	maxEntries = 300_000
)

func (a *aggregation) Separate(x []float64, add func(lp.Row)) (work int64) {
	if a.rounder == nil { // most workers never need one
		a.rounder, a.tight = newRounder(a.problem), make([]bool, a.problem.ModelRows)
	}
	a.x = x
	for i := range a.tight {
		row := &a.Rows[i]
		activity := row.At(x)
		a.tight[i] = min(activity-row.Lower, row.Upper-activity) <= tol.Integer && isPlain(a.Problem, int32(i))
	}
	entries := 0
	for i := 0; i < len(a.tight) && entries < maxEntries; i++ {
		if !a.tight[i] {
			continue
		}
		a.clear()
		work += int64(len(a.Rows[i].Cols))
		a.include(lp.Multiplier{Row: &a.Rows[i], Index: int32(i), Value: 1})
		for !a.round(add) && len(a.slacks) < maxAggregated && a.cancelColumn() {
			entries += len(a.aggregate.Cols)
		}
	}
	return a.PivotWork() + 2*(work+int64(entries))
}

func (a *aggregation) cancelColumn() bool {
	furthest, cancelled := tol.Integer, int32(-1)
	var next lp.Multiplier
	for _, col := range a.aggregate.Cols {
		if a.Integer[col] || a.aggregate.Coefs[col] == 0 {
			continue
		}
		if distance, _, _ := a.nearestBound(col); distance > furthest {
			if m, found := a.rowToCancel(col); found {
				furthest, cancelled, next = distance, col, m
			}
		}
	}
	if cancelled < 0 {
		return false
	}
	a.include(next)
	a.aggregate.Coefs[cancelled] = 0
	return true
}

// rowToCancel returns the shortest tight row that holds the column and is not yet in the sum.
func (a *aggregation) rowToCancel(col int32) (m lp.Multiplier, found bool) {
	for _, e := range a.Column(col) {
		factor := -a.aggregate.Coefs[col] / e.Coef
		if !a.tight[e.Row] || found && len(a.Rows[e.Row].Cols) >= len(m.Row.Cols) || math.Abs(math.Log10(math.Abs(factor))) > 4 ||
			slices.ContainsFunc(a.slacks, func(used lp.Multiplier) bool { return used.Index == e.Row }) {
			continue
		}
		m, found = lp.Multiplier{Row: &a.Rows[e.Row], Index: e.Row, Value: factor}, true
	}
	return m, found
}
