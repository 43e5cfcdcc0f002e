package search

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// polish solves for the continuous columns anew, with the integer ones held. The
// point that the tree found may lie on a cut, whose safety margin shows in its
// last digits.
func (r *run) polish(best tree.Solution) tree.Solution {
	m := *r.core.model
	m.Columns = slices.Clone(m.Columns)
	var integers, others bool
	for j := range m.Columns {
		if column := &m.Columns[j]; column.Lower < column.Upper && column.Integer {
			column.Lower, column.Upper, integers = best.Point[j], best.Point[j], true
		} else if column.Lower < column.Upper {
			others = true
		}
	}
	if !integers || !others || r.ctx.Err() != nil {
		return best
	}
	held := r.whole()
	held.model = &m
	result, err := r.solve(held, tree.NoSolution(), math.Inf(-1), effort{depth: 1})
	if err != nil || result.Best.Cost > best.Cost+tol.Precision*math.Abs(best.Cost) {
		return best
	}
	return result.Best
}
