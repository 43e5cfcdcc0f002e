package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/cut"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// switchIn returns the columns of a row in which an integer one bounds a continuous one, as a set-up does.
func switchIn(m *model.Model, row *model.Row) (flow, setup int32, found bool) {
	if len(row.Cols) != 2 {
		return 0, 0, false
	}
	if flow, setup = row.Cols[0], row.Cols[1]; m.Columns[flow].Integer {
		flow, setup = setup, flow
	}
	return flow, setup, m.Columns[setup].Integer && !m.Columns[flow].Integer
}

// linkSetups links each block to the set-ups of the first-stage columns in its
// equations, so that its path cuts can have them.
func (d *decomposition) linkSetups() {
	m, rowOf := d.model, map[int32]int32{}
	for i, b := range d.rowBlock {
		if flow, _, found := switchIn(m, &m.Rows[i]); found && b == firstStage {
			rowOf[flow] = int32(i)
		}
	}
	for i, b := range d.rowBlock {
		if len(rowOf) == 0 || b == firstStage || m.Rows[i].Lower != m.Rows[i].Upper {
			continue
		}
		for _, col := range m.Rows[i].Cols {
			if row, found := rowOf[col]; found {
				_, setup, _ := switchIn(m, &m.Rows[row])
				own := &d.members[b]
				own.links, own.setupRows = append(own.links, setup), append(own.setupRows, row)
			}
		}
	}
}

// pathsOf returns the separator of a block's path cuts, or nil unless the first stage switches some flow in it.
func (l *layout) pathsOf(b *block) tree.Separator {
	p := b.Problem
	isSwitched := func(i int32) bool {
		_, setup, found := switchIn(l.model, &l.model.Rows[i])
		return found && l.columnBlock[setup] == firstStage
	}
	if len(b.setupRows) > 0 {
		p = scaled.WithScales(l.excerpt(b.links, b.columns, slices.Concat(b.rows, b.setupRows)))
	} else if !slices.ContainsFunc(b.rows, isSwitched) {
		return nil
	}
	return cut.NewFlowPath(analysis.Of(p))
}

// maxPathRounds caps the rounds of path cuts in one solve.
const maxPathRounds = 10

// cutPaths adds the path cuts that the LP's point violates, and reports whether there are
// any. They hold for every whole first stage, and so do the cuts that they help to prove.
func (b *block) cutPaths() (found bool) {
	fractional := false
	for i := 0; b.paths != nil && i < len(b.places); i++ {
		fractional = fractional || b.Integer[i] && b.at[i] != math.Round(b.at[i])
	}
	if fractional {
		b.paths.Separate(slices.Clone(b.engine.Point()), func(cut lp.Row) {
			b.engine.AddCut(cut)
			found = true
		})
	}
	return found
}
