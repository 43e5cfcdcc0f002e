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

	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// Find applies to a model in which every outcome is a choice.
func Find(m *model.Model) (*method.Found, string) {
	definitions := findDefinitions(m)
	c, reason := detect(definitions.substitute(m))
	if c != nil {
		reason = definitions.checkBounds(c, m)
	}
	if reason != "" {
		return nil, reason
	}
	numbered := sync.OnceValue(func() *problem { return newProblem(c) })
	return &method.Found{
		Solve: func(ctx context.Context, o search.Options) (search.Answer, error) {
			p := numbered()
			return p.solve(ctx, m, p.extension(ctx, m, definitions), o)
		},
		Description:   c.describe(),
		Unprofitable:  c.suitsGeneralSearch(),
		LeastOutcomes: true,
	}, ""
}

// suitsGeneralSearch reports whether counts have too little to offer to make up
// for an objective that changes at every node, and so allows no strong branching.
func (c *choices) suitsGeneralSearch() bool {
	inChoice, projected := make([]bool, len(c.columns)), false
	least, greatest := math.Inf(1), math.Inf(-1)
	for _, o := range c.outcomes {
		projected = projected || o.projected
		least, greatest = min(least, o.options[0].loss), max(greatest, o.options[len(o.options)-1].loss)
		for _, p := range o.options {
			for _, col := range [2]int32{p.col, p.site} {
				if col != none {
					inChoice[col] = true
				}
			}
		}
	}
	others, linearSpan := 0, 0.0
	for j, column := range c.columns {
		if !inChoice[j] && !c.removed[j] && column.Lower < column.Upper {
			others++
		}
		if c.linear[j] != 0 && column.Integer {
			linearSpan += math.Abs(c.linear[j]) * (column.Upper - column.Lower)
		}
	}
	if c.shared || 2*others > len(c.columns) {
		return true
	}
	if projected {
		return false
	}
	const dwarfs = 20
	w := c.curve()
	isMostlyLinear := w.IsLinear() || w.Concave && linearSpan > dwarfs*w.At(w.Total)*(greatest-least)
	return isMostlyLinear || c.facts.HasGraphs()
}

func (c *choices) describe() string {
	if len(c.outcomes) == 1 {
		return "1 outcome that is a choice"
	}
	return fmt.Sprintf("%d outcomes that are a choice", len(c.outcomes))
}
