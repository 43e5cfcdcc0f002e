package heuristic

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// SubSolver searches a restriction for a solution better than the incumbent,
// for about so much work. It returns the best that it has, and the work done.
type SubSolver func(r tree.Restriction, incumbent tree.Solution, work int64) (tree.Solution, int64)

// Neighbourhoods fixes most integer columns and solves for the rest, as a problem
// of its own. It only runs between rounds, so all workers may share one.
type Neighbourhoods struct {
	Solve SubSolver
	spent int64
	calls int
	width int // of the widest core tried at the root
	// fruitless counts the calls since the last that found something.
	fruitless int64
}

// Run tries several neighbourhoods at the root, and later one at a time, within
// a share of the work that shrinks while they find nothing.
func (h *Neighbourhoods) Run(n tree.Node) {
	const fewestColumns = 40
	if len(n.Integers()) < fewestColumns {
		return
	}
	switch {
	case n.Occasion == tree.AfterCuts && n.Solve():
		// Widen the core for as long as that is cheap beside the root.
		allowance := n.Work()/2 + leastWork*n.PivotWork()
		for width := 1; h.spent < allowance/3 && h.search(n, core(n, width), allowance); width *= 2 {
			h.width = width
		}
		h.search(n, agreeing(n), allowance)
	case n.Occasion == tree.BetweenRounds && (4+4*h.fruitless)*(h.spent+leastWork*n.PivotWork()/4) < n.Work() && n.Solve():
		allowance := n.Work()/20 + leastWork*n.PivotWork()
		if h.calls++; h.calls%3 != 0 || !h.search(n, core(n, h.width+h.calls/3), allowance) {
			h.search(n, agreeing(n), allowance)
		}
	}
}

// leastWork is the work that any neighbourhood may take, in pivots of the whole problem.
const leastWork = 1000

// search reports false if the restriction leaves too much to be worth a try.
func (h *Neighbourhoods) search(n tree.Node, r tree.Restriction, allowance int64) bool {
	open := 0
	for _, col := range n.Integers() {
		if r.Lower[col] < r.Upper[col] {
			open++
		}
	}
	if open == 0 || 10*open > 8*len(n.Integers()) {
		h.spent += 10 * n.PivotWork()
		return false
	}
	before := n.Incumbent()
	found, work := h.Solve(r, before, allowance)
	work += 50 * n.PivotWork() // for presolving it
	n.Adopt(found)
	n.Charge(work)
	h.spent += work
	if h.fruitless++; found.Cost < before.Cost {
		h.fruitless = 0
	}
	return true
}

// agreeing fixes the columns on which the LP's point and the incumbent agree
// (RINS), or without an incumbent rounds the point both ways (RENS).
func agreeing(n tree.Node) tree.Restriction {
	r, x, guide := n.Restriction(n.Cutoff()), n.Point(), n.Incumbent().X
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
func core(n tree.Node, width int) tree.Restriction {
	var penalties []float64
	x, used := n.Point(), 0
	for _, col := range n.Integers() {
		penalties = append(penalties, n.Penalty(col))
		if x[col] > n.Lower[col]+tol.Integer {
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
