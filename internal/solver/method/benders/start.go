package benders

import (
	"math"

	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// startNodes caps the search for a first stage to start from.
const startNodes = 200

// firstPoint returns a point of the master to start from, or nil: the caller's,
// or else one that leaves the blocks much room, such as all sites open. That is
// likely to be a solution, and lies well inside what the blocks allow.
func (s *solver) firstPoint() ([]float64, error) {
	if len(s.options.Start) == len(s.source.Columns) {
		return s.locate(s.options.Start), nil
	}
	m, _ := s.firstStage()
	m.Objective.Linear = s.tightness()
	o := s.blockOptions(0.1)
	o.NodeLimit = startNodes
	found, err := search.Prepare(m).Solve(s.ctx, o)
	s.treeWork += found.Work
	if err != nil || found.Point == nil {
		return nil, err
	}
	for i := range found.Point {
		found.Point[i] /= s.master.Scale[i]
	}
	return found.Point, nil
}

// locate returns the first stage of a point of the source, as a point of the master.
func (s *solver) locate(point []float64) []float64 {
	point = s.extend(point)
	x := make([]float64, len(s.master.Cost))
	for i, col := range s.first {
		x[i] = point[col] / s.master.Scale[i]
	}
	return x
}

// tightness returns a cost that falls as bounded first-stage columns loosen the blocks' rows.
func (l *layout) tightness() (cost model.Linear) {
	votes := make([]int, len(l.first))
	for i, b := range l.RowBlock {
		row := &l.model.Rows[i]
		if b < 0 || math.IsInf(row.Lower, -1) == math.IsInf(row.Upper, 1) {
			continue
		}
		for at, col := range row.Cols {
			if l.ColumnBlock[col] != firstStage {
				continue
			} else if row.Coefs[at] > 0 == math.IsInf(row.Upper, 1) {
				votes[l.place[col]]--
			} else {
				votes[l.place[col]]++
			}
		}
	}
	for i, col := range l.first {
		width := l.model.Columns[col].Upper - l.model.Columns[col].Lower
		if votes[i] != 0 && 0 < width && width <= widestStart*l.scale[col] {
			addEntry(&cost, int32(i), math.Copysign(1/width, float64(votes[i])))
		}
	}
	return cost
}

// widestStart is the scaled range beyond which a bound is only a stand-in for none.
const widestStart = 1e5
