package cut

import (
	"math"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree"
)

// impliedBounds draws the line between a column's bounds for the two values of a binary.
type impliedBounds struct {
	*analysis.Problem
	cut *lp.Sum
}

// NewImpliedBounds returns the separator of implied bound cuts. Those between two binaries are clique cuts.
func NewImpliedBounds(p *analysis.Problem) tree.Separator { return &impliedBounds{Problem: p} }

func (b *impliedBounds) Separate(x []float64, add func(lp.Row)) (work int64) {
	implications := b.Implications()
	for i := range implications {
		implied := &implications[i]
		drop := implied.Else - implied.Then
		if implied.Sign*x[implied.Col]+drop*implied.If.At(x)-implied.Else <= leastViolation*drop {
			continue
		}
		if b.cut == nil {
			b.cut = lp.NewSum(len(b.Cost))
		}
		b.cut.Add(implied.Col, -implied.Sign)
		lower := subtract(b.cut, implied.If, drop) - implied.Else
		finish(b.Problem, b.cut, lower, math.Abs(implied.Else)+drop, x, add)
	}
	return int64(len(implications)+1) / 2
}
