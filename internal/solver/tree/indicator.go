package tree

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// indicator is a binary without a cost, whose only use is to let a continuous
// column be nonzero, as under a limit on the number of assets held. An LP leaves
// it anywhere above what that column needs, so its own value says nothing.
type indicator struct {
	col, switched int32
	rate          float64 // the binary must be at least this times the switched column
}

// findIndicators returns them if every open integer column is one, and otherwise nil.
func findIndicators(p *Problem, integers []int32) []indicator {
	rates, switched, other := make([]float64, len(p.Cost)), make([]int32, len(p.Cost)), make([]bool, len(p.Cost))
	for i := range p.Rows[:p.ModelRows] {
		row := &p.Rows[i]
		for at, col := range row.Cols {
			side := row.Lower
			if row.Coefs[at] < 0 {
				side = row.Upper
			}
			switch {
			case !p.Integer[col] || math.IsInf(side, 0):
			case len(row.Cols) == 2 && side == 0 && !p.Integer[row.Cols[1-at]] && rates[col] == 0:
				switched[col], rates[col] = row.Cols[1-at], -row.Coefs[1-at]/row.Coefs[at]
			case row.Lower != row.Upper: // an equation only asks for unused ones to make up a count
				other[col] = true
			}
		}
	}
	var indicators []indicator
	for _, col := range integers {
		if rates[col] == 0 || other[col] || p.Cost[col] != 0 || p.Variance != nil && p.Variance[col] != 0 || p.Lower[col] != 0 || p.Upper[col] != 1 {
			return nil
		}
		indicators = append(indicators, indicator{col, switched[col], rates[col]})
	}
	return indicators
}

// chooseIndicator branches on the open indicator that is needed most, since
// switching that off costs most. Switching it on comes first, and is nearly free.
func (w *worker) chooseIndicator() (choice branching, found bool) {
	most := tol.Integer
	for _, i := range w.tree.indicators {
		if need := i.rate * w.x[i.switched]; need > most && w.domain.Lower[i.col] < w.domain.Upper[i.col] {
			most, choice, found = need, w.branchOn(i.col, true), true
		}
	}
	return choice, found
}
