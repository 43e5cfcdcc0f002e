package enumerate

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// maxSwapColumns keeps a pass over all pairs of columns short.
const maxSwapColumns = 100

// improve raises one column of the incumbent by 1, lowers one, or both, for as
// long as that helps. A depth-first search is slow to undo its early choices.
func (t *ownTree) improve() {
	const none = -1
	if len(t.order) > maxSwapColumns {
		return
	}
	p, columns, s := t.problem, append(slices.Clone(t.order), none), t.rootState()
	for improved := true; improved; {
		improved = false
		for _, up := range columns {
			for _, down := range columns {
				if up == down || up != none && t.best[up] == p.Upper[up] || down != none && t.best[down] == p.Lower[down] {
					continue
				}
				point := slices.Clone(t.best)
				if up != none {
					point[up]++
				}
				if down != none {
					point[down]--
				}
				improved = t.meetsRows(point) && t.boundAt(point, s) < t.cutoff && t.offer(point) || improved
				if t.ctx.Err() != nil {
					return
				}
			}
		}
	}
}

func (t *ownTree) meetsRows(point []float64) bool {
	return !slices.ContainsFunc(t.problem.Rows, func(row lp.Row) bool {
		activity := row.At(point)
		return activity < row.Lower-tol.Primal || activity > row.Upper+tol.Primal
	})
}

// boundAt values a point through the minorants, which is far quicker than through the model.
func (t *ownTree) boundAt(point []float64, s state) float64 {
	t.moved, t.moves = t.moved[:0], t.moves[:0]
	for _, j := range t.order {
		t.moved, t.moves = append(t.moved, 2*j, 2*j+1), append(t.moves, point[j]-t.problem.Lower[j], t.problem.Upper[j]-point[j])
	}
	t.minorants(func(at int, f minorant) {
		copy(s[at], f.least)
		f.rates.Combine(s[at], t.moved, t.moves)
	})
	return t.bound(s)
}
