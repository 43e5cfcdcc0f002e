// Package enumerate solves models whose weights rise and whose variables are few
// and integer, by branching on those variables alone.
//
// An OWA never falls when an outcome rises. So whatever the weights, the OWA of
// each outcome's own lower bound is a bound on a node, and is exact at a leaf.
// That needs none of the K binaries and big Ms of the general formulation.
package enumerate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// maxEntries caps the outcomes times the columns, which are held as dense matrices.
const maxEntries = 20_000_000

// Find applies to a model whose columns are all bounded integers, and which has
// weights that rise. It pays where those outnumber the columns' binary digits.
func Find(m *model.Model) *method.Found {
	open, digits := 0, 0.0
	for _, column := range m.Columns {
		if column.Lower < column.Upper {
			if !column.Integer || !(column.Upper-column.Lower <= 1e6) {
				return nil
			}
			open, digits = open+1, digits+math.Log2(1+column.Upper-column.Lower)
		} else if column.Lower > column.Upper {
			return nil
		}
	}
	rising, size := 0, m.Size()
	for _, term := range m.Terms() {
		if term.Factor != 0 && !term.Criterion.Convex() {
			rising += len(term.Outcomes)
		}
	}
	if rising == 0 || size.Outcomes*size.Columns > maxEntries {
		return nil
	}
	variables := "variables"
	if open == 1 {
		variables = "variable"
	}
	return &method.Found{
		Description:  fmt.Sprintf("%d integer %s under %d outcomes whose weights rise", open, variables, rising),
		Unprofitable: 2*digits > float64(rising),
		Solve: func(ctx context.Context, o search.Options) (search.Answer, error) {
			return solve(ctx, m, o)
		},
	}
}

// linearPart returns the model without its objective and its rows with terms.
func linearPart(m *model.Model) *model.Model {
	rows := slices.DeleteFunc(slices.Clone(m.Rows), func(row model.Row) bool { return len(row.Terms) > 0 })
	return &model.Model{Columns: m.Columns, Rows: rows}
}
