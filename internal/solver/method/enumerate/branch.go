package enumerate

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// rule halves the range of the column whose either choice raises the outcomes' bounds most.
type rule struct {
	*analysis.Problem
	order []int32
	// rises holds by column how fast those bounds rise with its lower bound, and as its upper one falls.
	rises [][2]float64
}

func newRule(l *layout, p *analysis.Problem) *rule {
	r := &rule{Problem: p, rises: make([][2]float64, len(p.Cost))}
	for _, j := range l.open {
		image := p.Images()[j]
		if image.Ratio == 0 {
			continue
		}
		rises := l.risesOf(j)
		if image.Ratio < 0 {
			rises[0], rises[1] = rises[1], rises[0]
		}
		r.rises[image.Col][0] += math.Abs(image.Ratio) * rises[0]
		r.rises[image.Col][1] += math.Abs(image.Ratio) * rises[1]
	}
	for col, integer := range p.Integer {
		if integer {
			r.order = append(r.order, int32(col))
		}
	}
	score := func(col int32) float64 { return (r.rises[col][0] + r.rises[col][1]) * (p.Upper[col] - p.Lower[col]) }
	slices.SortStableFunc(r.order, func(a, b int32) int { return cmp.Compare(score(b), score(a)) })
	return r
}

func (l *layout) risesOf(col int32) (rises [2]float64) {
	for _, g := range l.goals {
		for _, t := range g.terms {
			for side := range rises {
				for _, rate := range t.minorants[1].rates.Row(2*int(col) + side) {
					rises[side] += rate
				}
			}
		}
	}
	return rises
}

func (r *rule) Branch(n tree.Node) (tree.Split, bool) {
	d := n.Domain()
	col, found := r.columnOfUnmetRow(n)
	if !found {
		at := slices.IndexFunc(r.order, func(col int32) bool { return d.Lower[col] < d.Upper[col] })
		if at < 0 {
			return tree.Split{}, false
		}
		col = r.order[at]
	}
	if r.rises[col][0] < r.rises[col][1] {
		return n.SplitInHalf(col).Swapped(), true
	}
	return n.SplitInHalf(col), true
}

// columnOfUnmetRow applies where there are many rows. It takes a column from the row
// that is unmet with the fewest columns left to meet it. That follows a path arc by
// arc, where the plain order would pick arcs all over the graph.
func (r *rule) columnOfUnmetRow(n tree.Node) (chosen int32, found bool) {
	const fewRows = 4
	if r.ModelRows <= fewRows {
		return 0, false
	}
	d, fewest, entries := n.Domain(), math.MaxInt, 0
	for i := range r.ModelRows {
		row := &r.Rows[i]
		entries += len(row.Cols)
		activity, sign := row.At(d.Lower), 1.0
		if activity > row.Upper+tol.Primal {
			sign = -1
		} else if activity >= row.Lower-tol.Primal {
			continue
		}
		count, helper := 0, int32(0)
		for at, col := range row.Cols {
			if sign*row.Coefs[at] > 0 && r.Integer[col] && d.Lower[col] < d.Upper[col] {
				count, helper = count+1, col
			}
		}
		if count > 0 && count < fewest {
			chosen, found, fewest = helper, true, count
		}
	}
	n.Charge(int64(entries) / tree.OperationsPerWork)
	return chosen, found
}
