package benders

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// constraint is a row across the blocks: a sum of parts that may not exceed a limit.
// The master knows it only by its cuts.
type constraint struct {
	parts           []part
	limit, rounding float64
	unit            float64 // of its cuts
	// broken is set if the blocks' cuts so far show that the point in hand misses it.
	broken bool
}

// weigh rates the constraint at x, and adds to the weights of its blocks.
func (c *constraint) weigh(x []float64, blocks []*block) {
	excess, size := -c.limit, math.Abs(c.limit)
	for i := range c.parts {
		p := &c.parts[i]
		p.weigh(x, blocks)
		excess += p.value
		size += math.Abs(p.value)
	}
	c.broken = excess > 2*tol.Cut*c.unit+c.rounding+tol.Precision*size/4
}

// cut returns the row of the master that supports the constraint at the point in hand.
func (c *constraint) cut(blocks []*block, columns []int32) lp.Row {
	row := emptyCut(columns)
	row.Lower, row.Rounding = -c.limit/c.unit, c.rounding/c.unit
	for i := range c.parts {
		c.parts[i].addTo(&row, blocks, c.unit)
	}
	return row
}
