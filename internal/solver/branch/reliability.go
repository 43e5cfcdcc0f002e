// Package branch holds the branching rules, a file for each.
package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/tree"
)

const (
	// reliable is how often a column must have been branched on, each way,
	// before its pseudocosts are trusted.
	reliable = 2
	// maxStrong caps the columns that a node tries by strong branching, and
	// strongIterations the pivots for each child.
	maxStrong        = 8
	strongIterations = 30
	// lookahead is how many columns in a row may fail to beat the best so far.
	lookahead = 4
)

type reliability struct{ candidates []candidate }

// candidate is a fractional column, and how much each child should raise the bound.
type candidate struct {
	col      int32
	gains    [2]float64 // down and up
	score    float64
	measured bool // by strong branching, so that the gains are proved
}

// NewReliability picks the fractional column whose two children promise most, by
// pseudocosts. A column with too little history has its children solved first,
// which may tighten the node (Achterberg, Koch and Martin).
func NewReliability(*analysis.Problem) tree.BranchingRule { return &reliability{} }

func (r *reliability) Branch(n tree.Node) (tree.Split, bool) {
	if len(n.Fractional()) == 0 {
		return tree.Split{}, false
	}
	history := n.Pseudocosts()
	small := 1e-6 * history.MeanGain()
	r.rank(n, small)
	best, tried, fruitless := candidate{score: -1}, 0, 0
	for _, c := range r.candidates {
		if history.Observations(c.col) < reliable && tried < maxStrong && len(r.candidates) > 1 {
			tried++
			if tightened := c.measure(n); tightened {
				return tree.Split{}, false
			}
			c.rate(small)
		}
		fruitless++
		if c.score > best.score || best.score < 0 {
			best, fruitless = c, 0
		}
		if fruitless >= lookahead {
			break
		}
	}
	split := n.SplitAtPoint(best.col)
	if best.measured {
		split[0].Bound += best.gains[0]
		split[1].Bound += best.gains[1]
	}
	return cheaperFirst(split, best.gains[0], best.gains[1]), true
}

func cheaperFirst(split tree.Split, down, up float64) tree.Split {
	if up < down {
		return split.Swapped()
	}
	return split
}

// rank lists the fractional columns, the most promising first.
func (r *reliability) rank(n tree.Node, small float64) {
	history, x := n.Pseudocosts(), n.Point()
	r.candidates = r.candidates[:0]
	for _, col := range n.Fractional() {
		c := candidate{col: col}
		c.gains[0], c.gains[1] = history.Gains(col, x[col])
		c.rate(small)
		r.candidates = append(r.candidates, c)
	}
	slices.SortStableFunc(r.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
}

func (c *candidate) rate(small float64) { c.score = (c.gains[0] + small) * (c.gains[1] + small) }

// measure is strong branching. If one child closes, the node is tightened to the other.
func (c *candidate) measure(n tree.Node) (tightened bool) {
	split, gains := n.SplitAtPoint(c.col), c.gains
	for side, branch := range split {
		bound, verdict := n.Lookahead(branch, strongIterations)
		if verdict == tree.Closed {
			n.Domain().Tighten(split[1-side].Change)
			return true
		}
		if verdict != tree.Solved || math.IsInf(n.Bound(), -1) {
			return false
		}
		gains[side] = bound - n.Bound()
	}
	c.gains, c.measured = gains, true
	return false
}
