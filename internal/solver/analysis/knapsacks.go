package analysis

import (
	"math"

	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Knapsack is a side of a row, read as weights on literals. Its other columns stand
// where they leave the most room.
type Knapsack struct {
	Items []clique.Item
	// Capacity includes the row's rounding, and is +Inf if a bound is missing.
	Capacity float64
}

// Limit returns the weight beyond which items surely do not fit, even for the final check.
func (k *Knapsack) Limit() float64 { return k.Capacity + tol.Check }

// ReadKnapsack overwrites k with a side.
func (f *Facts) ReadKnapsack(k *Knapsack, side Side) {
	k.Items, k.Capacity = k.Items[:0], f.room(side)
	for at, col := range side.Cols {
		coef := side.Sign * side.Coefs[at]
		if coef != 0 && f.isOpenBinary(col) {
			k.Items = append(k.Items, clique.Item{Literal: clique.LiteralOf(col, coef), Weight: math.Abs(coef)})
		}
	}
}

func (f *Facts) isOpenBinary(col int32) bool {
	return f.integer[col] && f.lower[col] == 0 && f.upper[col] == 1
}

// room returns how far a side's activity may rise above its least, or a little more.
func (f *Facts) room(side Side) float64 {
	room, size := side.Limit, math.Abs(side.Limit)
	for at, col := range side.Cols {
		if coef := side.Sign * side.Coefs[at]; coef != 0 {
			least := min(coef*f.lower[col], coef*f.upper[col])
			room -= least
			size += math.Abs(least)
		}
	}
	return room + side.Rounding + tol.Roundoff*size
}

// Cliques returns the conflicts between literals that single rows show.
func (f *Facts) Cliques() *clique.Table { return f.cliques() }

func (f *Facts) findCliques() *clique.Table {
	var builder clique.Builder
	var k Knapsack
	for side := range f.Sides {
		f.ReadKnapsack(&k, side)
		builder.AddKnapsack(k.Items, k.Limit())
	}
	return builder.Table(len(f.lower))
}
