// Package benders solves a model whose outcomes have columns and rows of their
// own, by Benders decomposition.
//
// A master holds the first stage, and a few columns for the cost of the recourse.
// Each block keeps the cuts that its duals have proved. A cut for the master is
// the greatest cut of each block under the weights of their order, so the master
// does not grow with the blocks, and most of its points are cut off without
// solving any.
package benders

import (
	"fmt"
	"slices"

	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/model"
)

// Find returns the recourse blocks of m, or nil unless it has two or more under convex weights.
func Find(m *model.Model) *method.Found {
	d := decompose(m)
	if d == nil {
		return nil
	}
	found := &method.Found{Solve: d.solve, Description: fmt.Sprintf("%d recourse blocks", d.blocks), Unprofitable: !d.pays()}
	found.LeastOutcomes = !slices.ContainsFunc(d.first, func(col int32) bool { return !m.Columns[col].Integer && m.Columns[col].Lower < m.Columns[col].Upper })
	return found
}

// pays reports whether the decomposition is likely to beat the plain search.
func (d *decomposition) pays() bool {
	recourse, continuous := len(d.model.Columns)-len(d.first), 0
	for _, col := range d.first {
		if column := &d.model.Columns[col]; !column.Integer && column.Lower < column.Upper {
			continuous++
		}
	}
	switch integers := d.model.Size().Integers; {
	case d.blocks < 5 || recourse < 1000 || recourse < 10*len(d.first):
		return false
	case continuous > d.blocks: // the rounds of cuts grow with the continuous columns
		return false
	case continuous > 0 && integers > 0: // general cuts tighten big Ms through the blocks' rows, while the LP is small
		return recourse >= 10_000
	case integers == 0 && len(d.terms) == 0: // the simplex needs less for a tiny block than setting it up takes
		return recourse >= 8*d.blocks
	}
	return true
}
