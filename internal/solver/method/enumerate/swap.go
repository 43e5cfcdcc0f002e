package enumerate

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// swaps raises one column of a new incumbent by 1, lowers one, or both, for as
// long as that helps. A tree is slow to undo its early choices.
type swaps struct {
	*analysis.Problem
	bounds *outcomeBounds
	// It runs only where no other worker does, so it may remember the cost that it left.
	settled float64
}

const none = -1

func newSwaps(l *layout, p *analysis.Problem) *swaps {
	return &swaps{p, newOutcomeBounds(l, p.Images()), math.Inf(1)}
}

func (s *swaps) Run(n tree.Node, occasion tree.Occasion) {
	const maxColumns = 100 // keeps a pass over all pairs short
	if occasion != tree.AfterCuts && occasion != tree.BetweenRounds || len(n.Integers()) > maxColumns {
		return
	}
	columns := append(slices.Clone(n.Integers()), none)
	for n.Incumbent().Cost < s.settled && n.Incumbent().X != nil {
		s.settled = n.Incumbent().Cost
		for _, up := range columns {
			for _, down := range columns {
				if up != down && !n.MustStop() {
					s.try(n, up, down)
				}
			}
		}
	}
}

func (s *swaps) try(n tree.Node, up, down int32) {
	point := slices.Clone(n.Incumbent().X)
	if up != none {
		point[up]++
	}
	if down != none {
		point[down]--
	}
	n.Charge(int64(len(point)) / 4)
	isOutside := func(col int32) bool {
		return math.Round(point[col]) < s.Lower[col] || math.Round(point[col]) > s.Upper[col]
	}
	isBroken := func(row lp.Row) bool {
		activity := row.At(point)
		return activity < row.Lower-tol.Integer || activity > row.Upper+tol.Integer
	}
	if slices.ContainsFunc(n.Integers(), isOutside) || slices.ContainsFunc(s.Rows[:s.ModelRows], isBroken) {
		return
	}
	// The minorants value a point far quicker than the model does.
	n.Charge(2 * s.bounds.work)
	s.bounds.enter(point, point)
	if s.bounds.bound(n.Cutoff()) < n.Cutoff() {
		n.Offer(point)
	}
}
