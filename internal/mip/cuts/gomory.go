package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/mip"
)

// gomory rounds the rows of the simplex tableau whose columns are most fractional.
type gomory struct {
	*rounder
	fractional []int32
}

// NewGomory returns the separator of Gomory's mixed-integer cuts.
func NewGomory(m *Matrix) mip.Separator { return &gomory{rounder: newRounder(m)} }

const maxTableauRows = 50

func (g *gomory) Separate(x []float64, engine lp.Engine, add func(lp.Row)) {
	offWhole := func(col int32) float64 { return math.Abs(x[col] - math.Round(x[col])) }
	g.x, g.fractional = x, g.fractional[:0]
	for col := range g.own {
		if g.Integer[col] && offWhole(col) > tol.Fraction {
			g.fractional = append(g.fractional, col)
		}
	}
	slices.SortStableFunc(g.fractional, func(a, b int32) int { return cmp.Compare(offWhole(b), offWhole(a)) })
	// A dense cut slows every later pivot.
	longest := 50 + int(g.own)/10
	addSparse := func(cut lp.Row) {
		if len(cut.Cols) <= longest {
			add(cut)
		}
	}
	for _, col := range g.fractional[:min(len(g.fractional), maxTableauRows)] {
		if g.gather(engine.TableauRow(int(col))) {
			g.round(addSparse)
		}
	}
}

// gather sums the rows. It reports false if a lazy constraint is among them.
func (g *gomory) gather(multipliers []lp.Multiplier) bool {
	g.clear()
	largest := 0.0
	for _, m := range multipliers {
		largest = max(largest, math.Abs(m.Value))
	}
	if largest == 0 || largest > tol.CutRange {
		return false
	}
	for _, m := range multipliers {
		if math.Abs(m.Value) <= tol.Primal*largest {
			continue
		}
		if !g.isOwn(m.Row) {
			return false
		}
		g.include(m)
	}
	// What is left on the other basic columns is the rounding of this sum.
	for _, col := range g.aggregate.Cols {
		if math.Abs(g.aggregate.Coefs[col]) <= tol.Roundoff*min(1, largest) {
			g.aggregate.Coefs[col] = 0
		}
	}
	return true
}
