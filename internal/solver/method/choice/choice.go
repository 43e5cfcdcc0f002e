// Package choice solves models in which each outcome takes one value from a list,
// as in location and fair allocation.
//
// Their LP mixes the values until all outcomes look equal, and is weak. But the
// number of outcomes that reach a value is linear in the columns, and the OWA is a
// sum of functions of these counts. Once each count has a narrow range, a plain
// sum bounds the OWA closely, and the LP of a plain sum is strong. So the tree
// branches on counts as well as on columns.
package choice

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// Find returns the structure of m, or nil unless every outcome is a choice.
func Find(m *model.Model) *method.Found {
	definitions := findDefinitions(m)
	c := detect(definitions.substitute(m))
	if c == nil || !definitions.keepBounds(c, m) {
		return nil
	}
	numbered := sync.OnceValue(func() *problem { return newProblem(c) })
	return &method.Found{
		Solve: func(ctx context.Context, o search.Options) (search.Answer, error) {
			return numbered().solve(ctx, m, numbered().extension(ctx, m, definitions), o)
		},
		Description:   c.describe(),
		Unprofitable:  c.suitsPlainSearch(),
		LeastOutcomes: true,
	}
}

// suitsPlainSearch reports whether counts have too little to offer to make up
// for the presolve and the general cuts that this tree lacks.
func (c *choices) suitsPlainSearch() bool {
	inChoice, projected := make([]bool, len(c.columns)), false
	least, greatest := math.Inf(1), math.Inf(-1)
	for _, o := range c.outcomes {
		projected = projected || o.projected
		for _, p := range o.options {
			least, greatest = min(least, p.loss), max(greatest, p.loss)
			for _, col := range [2]int32{p.col, p.site} {
				if col != none {
					inChoice[col] = true
				}
			}
		}
	}
	others, linearSpan := 0, 0.0
	for j, column := range c.columns {
		if !inChoice[j] && column.Lower < column.Upper {
			others++
		}
		if c.linear[j] != 0 && column.Integer {
			linearSpan += math.Abs(c.linear[j]) * (column.Upper - column.Lower)
		}
	}
	if mostlyOthers := 2*others > len(c.columns); c.shared || mostlyOthers || projected {
		return c.shared || mostlyOthers
	}
	const dwarfs = 20
	w := c.curve()
	return w.IsLinear() || w.Concave && linearSpan > dwarfs*w.At(w.Total)*(greatest-least) || analysis.OfModel(c.model).HasGraphs()
}

func (c *choices) describe() string {
	if len(c.outcomes) == 1 {
		return "1 outcome that is a choice"
	}
	return fmt.Sprintf("%d outcomes that are a choice", len(c.outcomes))
}
