// Package benders solves a model whose outcomes have columns and rows of their
// own, by Benders decomposition.
//
// A master holds the first stage, and a few columns for the cost of the recourse.
// Each block keeps the cuts that its duals have proved. A cut for the master is
// the greatest cut of each block under the weights of their order, so the master
// does not grow with the blocks, and most of its points are cut off without
// solving any. Constraints across the blocks are cut in the same way.
package benders

import (
	"fmt"
	"slices"

	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/model"
)

// Find returns the recourse blocks of m, if it has two or more under convex weights.
func Find(m *model.Model) (*method.Found, string) {
	d, reason := decompose(m)
	if d == nil {
		return nil, reason
	}
	return &method.Found{
		Solve:         d.solve,
		Description:   fmt.Sprintf("%d recourse blocks", d.BlockCount),
		Unprofitable:  !d.pays(),
		LeastOutcomes: !slices.ContainsFunc(d.first, d.isContinuous),
	}, ""
}

func (d *decomposition) isContinuous(col int32) bool {
	column := &d.model.Columns[col]
	return !column.Integer && column.Lower < column.Upper
}

// pays estimates whether the decomposition beats the plain search. An LP is taken to
// cost the square of its columns, so many small ones may be solved many times over.
func (d *decomposition) pays() bool {
	const (
		setUp = 1e6
		// A column of the master counts for more, as its cuts are dense.
		masterWeight = 8
	)
	recourse, blocks := float64(len(d.model.Columns)-len(d.first)), float64(d.BlockCount)
	rounds := 4.0
	for _, col := range d.first {
		switch {
		case int(col) >= len(d.source.Columns): // it concerns one block, or is one of few
			rounds += 4 / blocks
		case d.isContinuous(col):
			rounds += 0.25
		}
	}
	block, master := recourse/blocks, masterWeight*float64(len(d.first))
	if block < 8 && d.source.Size().Integers == 0 && !slices.ContainsFunc(d.source.Terms(), isCurved) {
		return false // the pivots of such an LP stay within a block, and cost less than setting it up
	}
	return recourse*recourse > setUp+rounds*blocks*block*block+master*master
}
