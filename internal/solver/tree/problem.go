// Package tree is the one branch-and-bound search. It knows relaxations,
// propagators, separators, heuristics and branching rules only by the interfaces
// in technique.go, and rations each by its yield.
//
// After the root, the search runs in rounds. A round hands the most promising
// open nodes to the workers, each of which searches depth first for a set number
// of nodes and shares nothing until the round ends. Effort is counted and never
// timed, so the result depends neither on the clock nor on the number of threads.
package tree

import (
	"math"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
)

// Problem is a scaled minimisation. It is shared by all workers and not changed.
type Problem struct {
	lp.Problem
	Integer []bool
	// ModelRows counts the rows that state the problem. Those after them are
	// redundant: first cuts of the lazy constraints, and then of the separators.
	ModelRows int
	// The true cost is Offset + Unit · Cost·x. Bounds and cutoffs are true costs.
	Unit, Offset float64
	Lattice      lattice.Lattice
}

// TrueCost turns a value of the scaled objective into a true cost.
func (p *Problem) TrueCost(scaled float64) float64 { return p.Offset + p.Unit*scaled }

// PivotWork is what one pivot counts for, where a unit of work is some 10 ns. Over
// the benchmark models a pivot's time follows the entries to the power of 2/3, within
// a factor of three, as a larger problem's pivots touch a smaller part of it.
func (p *Problem) PivotWork() int64 {
	entries := len(p.Cost)
	for i := range p.Rows {
		entries += len(p.Rows[i].Cols)
	}
	root := math.Cbrt(float64(entries))
	return 30 + int64(6*root*root)
}

// OperationsPerWork is how many steps of a tight loop count as one unit of work.
const OperationsPerWork = 16

// Relaxed returns the problem without integrality.
func (p Problem) Relaxed() *Problem {
	p.Integer = make([]bool, len(p.Cost))
	p.Lattice = lattice.Lattice{}
	return &p
}
