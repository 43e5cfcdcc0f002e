package enumerate

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// orderColumns puts first the columns whose either choice raises the outcomes' bounds most.
func (t *ownTree) orderColumns() {
	rises := make([][2]float64, len(t.lower))
	for _, g := range t.goals {
		for _, term := range g.terms {
			for row := range 2 * len(rises) {
				for _, rate := range term.minorants[1].rates.Row(row) {
					rises[row/2][row%2] += rate
				}
			}
		}
	}
	for j := range int32(len(rises)) {
		if t.lower[j] < t.upper[j] {
			t.order = append(t.order, j)
		}
	}
	score := func(j int32) float64 { return (rises[j][0] + rises[j][1]) * (t.upper[j] - t.lower[j]) }
	slices.SortStableFunc(t.order, func(a, b int32) int { return cmp.Compare(score(b), score(a)) })
}

// chooseColumn returns an open column. Where there are many rows, it takes one
// from the row that is unmet with the fewest columns left to meet it. That follows
// a path arc by arc, where the plain order would pick arcs all over the graph.
func (t *ownTree) chooseColumn() (col int32, found bool) {
	const fewRows = 4
	fewest := math.MaxInt
	for i := 0; i < len(t.problem.Rows) && len(t.problem.Rows) > fewRows; i++ {
		row := &t.problem.Rows[i]
		activity, sign := row.At(t.lower), 1.0
		if activity > row.Upper+tol.Primal {
			sign = -1
		} else if activity >= row.Lower-tol.Primal {
			continue
		}
		count, helper := 0, int32(0)
		for at, j := range row.Cols {
			if sign*row.Coefs[at] > 0 && t.lower[j] < t.upper[j] {
				count, helper = count+1, j
			}
		}
		if count > 0 && count < fewest {
			col, found, fewest = helper, true, count
		}
	}
	if found {
		return col, true
	}
	at := slices.IndexFunc(t.order, func(j int32) bool { return t.lower[j] < t.upper[j] })
	if at < 0 {
		return 0, false
	}
	return t.order[at], true
}
