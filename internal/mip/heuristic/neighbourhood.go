package heuristic

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/mip"
)

// SubSolver searches a restriction for a solution better than the incumbent,
// for about so much work. It returns the best that it has, and the work done.
type SubSolver func(r mip.Restriction, incumbent mip.Solution, work int64) (mip.Solution, int64)

// Neighbourhoods fixes most integer columns and solves for the rest, as a problem
// of its own. It only runs between rounds, so all workers may share one.
type Neighbourhoods struct {
	Solve SubSolver
	spent int64
	calls int
	// fruitless counts the calls since the last that found something.
	fruitless int64
}

// Run tries several neighbourhoods at the root, and later one at a time, within
// a share of the work that shrinks while they find nothing.
func (h *Neighbourhoods) Run(n mip.Node) {
	const fewestColumns = 40
	if len(n.Integers()) < fewestColumns {
		return
	}
	switch n.Occasion {
	case mip.AfterCuts:
		if n.Solve() {
			h.search(n, core(n, 1))
			h.search(n, agreeing(n))
		}
	case mip.BetweenRounds:
		if (4+4*h.fruitless)*(h.spent+500) < n.Work() && n.Solve() {
			if h.calls++; h.calls%3 == 0 {
				h.search(n, core(n, 1+h.calls/3))
			} else {
				h.search(n, agreeing(n))
			}
		}
	}
}

// leastWork is the pivots and nodes that any neighbourhood may take.
const leastWork = 2000

func (h *Neighbourhoods) search(n mip.Node, r mip.Restriction) {
	open := 0
	for _, col := range n.Integers() {
		if r.Lower[col] < r.Upper[col] {
			open++
		}
	}
	if open == 0 || 10*open > 6*len(n.Integers()) {
		return
	}
	before := n.Incumbent()
	found, work := h.Solve(r, before, leastWork+n.Work()/20)
	n.Adopt(found)
	n.Charge(work)
	h.spent += work + 100
	if h.fruitless++; found.Cost < before.Cost {
		h.fruitless = 0
	}
}

// agreeing fixes the columns on which the LP's point and the incumbent agree
// (RINS), or without an incumbent rounds the point both ways (RENS).
func agreeing(n mip.Node) mip.Restriction {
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
func core(n mip.Node, width int) mip.Restriction {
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
	if size >= len(penalties) {
		return n.Restriction(n.Cutoff())
	}
	return n.Restriction(min(n.Cutoff(), penalties[size]))
}
