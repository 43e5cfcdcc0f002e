package tree

import (
	"math"

	"github.com/owac/owac/internal/solver/tree/domain"
)

// subtree is a node that is still to be searched.
type subtree struct {
	path     []domain.Change // the bounds that differ from the problem's
	state    State
	decision Decision // still to be imposed on the state, or nil
	bound    float64
	origin   move
	retry    bool  // its LP has failed once
	size     int64 // what Bytes returned
}

func (n *subtree) Bound() float64 { return n.bound }

func (n *subtree) Bytes() int64 {
	if n.size > 0 {
		return n.size
	}
	size := 200 + 24*len(n.path)
	if basis := n.state.Basis; basis != nil {
		size += 4 * (len(basis.Rows) + len(basis.Basic) + len(basis.AtUpper))
		for _, cut := range basis.Cuts {
			size += 72 + 12*len(cut.Coefs)
		}
	}
	n.size = int64(size)
	if n.state.Own != nil {
		n.size += n.state.Own.Bytes()
	}
	return n.size
}

// findings is what searching has established, apart from the open nodes.
type findings struct {
	best Solution
	// closed is the least bound of the parts proved not worth searching, and
	// lost that of the parts given up for numerical trouble.
	closed, lost             float64
	nodes, blindSplits, work int64
	accounts                 []Account
}

func newFindings(best Solution, accounts int) findings {
	return findings{best: best, closed: math.Inf(1), lost: math.Inf(1), accounts: make([]Account, accounts)}
}

func (f *findings) merge(other *findings) {
	if other.best.Cost < f.best.Cost {
		f.best = other.best
	}
	f.closed = min(f.closed, other.closed)
	f.lost = min(f.lost, other.lost)
	f.nodes += other.nodes
	f.blindSplits += other.blindSplits
	f.work += other.work
	for i, account := range other.accounts {
		f.accounts[i].add(account)
	}
}

// task is one worker's part of a round.
type task struct {
	root      *subtree
	allowance int64 // of work
	dives     bool  // it is to make one dive for a solution
	// alone is set if no other task runs, so that this one may report provedBound,
	// which holds for the whole problem.
	alone       bool
	provedBound float64

	findings
	open    []*subtree
	learnt  conflicts
	history Pseudocosts
}

func (t *tree) loneTask(at *subtree) *task {
	return &task{root: at, allowance: t.workLeft(), alone: true, provedBound: t.bound(), history: t.history}
}
