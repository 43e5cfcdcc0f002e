package heuristic

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

type neighbourhoods struct {
	*analysis.Problem
	// It runs only where no other worker does, so it may remember its calls.
	calls int
	width int // of the widest core tried at the root
}

// NewNeighbourhoods fixes most integer columns and solves for the rest, as a problem of its own.
func NewNeighbourhoods(p *analysis.Problem) tree.Heuristic { return &neighbourhoods{Problem: p} }

// leastPivots is the work that any neighbourhood may take, in pivots of the whole problem.
const leastPivots = 1000

// Run tries several neighbourhoods at the root, and later one at a time.
func (h *neighbourhoods) Run(n tree.Node, occasion tree.Occasion) {
	const fewestColumns = 40
	if occasion != tree.AfterCuts && occasion != tree.BetweenRounds || !n.MaySearchWithin() {
		return
	}
	if len(n.Integers()) < fewestColumns || canWait(h.Problem, n) || !n.Solve() {
		return
	}
	least := leastPivots * h.PivotWork()
	if occasion == tree.AfterCuts {
		h.searchRoot(n, n.Work()/2+least)
		return
	}
	h.calls++
	allowance := n.Work()/20 + least
	if h.calls%3 != 0 || !h.search(n, h.core(n, h.width+h.calls/3), allowance) {
		h.searchAgreeing(n, allowance)
	}
}

// searchAgreeing does without an incumbent that has too little in common with the LP's point.
func (h *neighbourhoods) searchAgreeing(n tree.Node, allowance int64) {
	guide := n.Incumbent().X
	if !h.search(n, agreeing(n, guide), allowance) && guide != nil {
		h.search(n, agreeing(n, nil), allowance)
	}
}

// searchRoot widens the core for as long as that is cheap beside the root.
func (h *neighbourhoods) searchRoot(n tree.Node, allowance int64) {
	end := n.Work() + allowance/3
	for width := 1; n.Work() < end && h.search(n, h.core(n, width), allowance); width *= 2 {
		h.width = width
	}
	h.searchAgreeing(n, allowance)
}

// search reports false if the restriction leaves too much to be worth a try.
func (h *neighbourhoods) search(n tree.Node, r tree.Restriction, allowance int64) bool {
	const presolvePivots = 50
	open := 0
	for _, col := range n.Integers() {
		if r.Lower[col] < r.Upper[col] {
			open++
		}
	}
	if open == 0 || 10*open > 8*len(n.Integers()) || n.MustStop() {
		return false
	}
	n.Charge(presolvePivots * h.PivotWork())
	n.SearchWithin(r, allowance)
	return true
}

// agreeing fixes the columns on which the LP's point and a solution agree
// (RINS), or without one rounds the point both ways (RENS).
func agreeing(n tree.Node, guide []float64) tree.Restriction {
	r, x := n.Restriction(n.Cutoff()), n.Point()
	for _, col := range n.Integers() {
		lower, upper := math.Floor(x[col]+tol.Integer), math.Ceil(x[col]-tol.Integer)
		if guide != nil {
			lower, upper = min(lower, math.Round(guide[col])), max(upper, math.Round(guide[col]))
		}
		if lower <= r.Upper[col] && upper >= r.Lower[col] {
			r.Lower[col], r.Upper[col] = max(lower, r.Lower[col]), min(upper, r.Upper[col])
		}
	}
	return r
}

// core leaves open only the columns whose reduced costs at the root are the
// least. With a small gap, good solutions differ from the LP in few others.
func (h *neighbourhoods) core(n tree.Node, width int) tree.Restriction {
	var penalties []float64
	x, used := n.Point(), 0
	for _, col := range n.Integers() {
		penalties = append(penalties, n.Penalty(col))
		if x[col] > h.Lower[col]+tol.Integer {
			used++
		}
	}
	slices.Sort(penalties)
	degenerate, _ := slices.BinarySearch(penalties, math.Nextafter(n.Bound(), math.Inf(1)))
	size := degenerate + width*(10+used)
	if size >= len(penalties) || penalties[size] >= n.Cutoff() {
		return n.Restriction(math.Inf(1)) // that is the whole search
	}
	return n.Restriction(penalties[size])
}
