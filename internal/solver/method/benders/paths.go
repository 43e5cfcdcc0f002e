package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/cut"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
)

// linkSetups links each block to the set-ups of the first-stage columns in its
// equations, so that its path cuts can have them.
func (d *decomposition) linkSetups() {
	if !slices.ContainsFunc(d.first, d.isContinuous) {
		return
	}
	facts := analysis.OfModel(d.model)
	setups := map[int32]analysis.Switch{}
	for _, col := range d.first {
		for _, s := range facts.Switches(col) {
			if d.RowBlock[s.Row] == firstStage && facts.IsVariableBound(s.Row) {
				setups[col] = s
			}
		}
	}
	for i, b := range d.RowBlock {
		row := &d.model.Rows[i]
		if len(setups) == 0 || b < 0 || row.Lower != row.Upper {
			continue
		}
		for _, col := range row.Cols {
			if s, found := setups[col]; found {
				own := &d.members[b]
				own.links = append(own.links, s.On...)
				own.setupRows = append(own.setupRows, s.Row)
			}
		}
	}
}

// pathsOf returns the separator of a block's path cuts, or nil unless the first stage switches some flow in it.
func (l *layout) pathsOf(b *block) tree.Separator {
	if len(b.setupRows) > 0 {
		withSetups := scaled.WithScales(l.excerpt(b.links, b.columns, slices.Concat(b.rows, b.setupRows)))
		return cut.NewFlowPath(analysis.Of(withSetups))
	}
	analysed := analysis.Of(b.Problem)
	for i, row := range b.Rows {
		if link := row.Cols[0]; int(link) < len(b.links) && b.Integer[link] && analysed.IsVariableBound(int32(i)) {
			return cut.NewFlowPath(analysed)
		}
	}
	return nil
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
