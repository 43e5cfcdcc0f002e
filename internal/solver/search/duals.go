package search

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/relax"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/model"
)

// Duals returns for each row of m how much the least cost of its relaxation rises
// for each unit added to the row's sides. The terms must be convex. The duals are
// nil unless the bound that they prove passes the test proves, which is what
// makes x an optimum. Presolve is not used, as it does not restore duals.
func Duals(ctx context.Context, m *model.Model, x []float64, proves func(bound float64) bool) []float64 {
	p := scaled.New(m)
	if len(p.Cost) == 0 {
		return make([]float64, len(m.Rows))
	}
	engine := lp.Factory(NewEngine)
	for attempt := range 3 {
		switch attempt {
		case 1:
			enclose(p, x)
		case 2:
			engine = sparse.New // it copes with wider ranges of numbers than the dense one
		}
		duals := relax.SolveDuals(ctx, &p.Problem, engine, termsAsCuts(p, engine), tol.DualityGap)
		if duals != nil && proves(duals.Bound) {
			return p.ModelDuals(duals.Rows)
		}
	}
	return nil
}

// enclose puts bounds well around x where there are none, so that the LP is
// bounded before its terms have their cuts. Bounds that are slack at an optimum
// of a convex problem change none of its duals.
func enclose(p *scaled.Problem, x []float64) {
	for j, scale := range p.Scale {
		value := x[j] / scale
		radius := 16 * (1 + math.Abs(value))
		if math.IsInf(p.Lower[j], 0) {
			p.Lower[j] = value - radius
		}
		if math.IsInf(p.Upper[j], 0) {
			p.Upper[j] = value + radius
		}
	}
}
