package benders

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// startNodes caps the search for a first stage to start from.
const startNodes = 200

// firstPoint returns a point of the master to start from, or nil: the caller's,
// or else one that leaves the blocks much room, such as all sites open. That is
// likely to be a solution, and lies well inside what the blocks allow.
func (s *solver) firstPoint() ([]float64, error) {
	point := make([]float64, len(s.first))
	if start := s.options.Start; len(start) == len(s.model.Columns) {
		for i, col := range s.first {
			point[i] = start[col]
		}
	} else {
		m, _ := s.firstStage()
		m.Objective.Linear = s.tightness()
		found, err := search.Prepare(m).Solve(s.ctx, search.Options{Request: lp.Request{Gap: 0.1, Threads: 1}, Engine: s.options.Engine, NodeLimit: startNodes})
		if err != nil || found.Point == nil {
			return nil, err
		}
		point = found.Point
	}
	for i := range point {
		point[i] /= s.master.Scale[i]
	}
	return point, nil
}

// tightness returns a cost that falls as bounded first-stage columns loosen the blocks' rows.
func (l *layout) tightness() (cost model.Linear) {
	votes := make([]int, len(l.first))
	for i, b := range l.rowBlock {
		row := &l.model.Rows[i]
		if b == firstStage || math.IsInf(row.Lower, -1) == math.IsInf(row.Upper, 1) {
			continue
		}
		for at, col := range row.Cols {
			if l.columnBlock[col] != firstStage {
				continue
			} else if row.Coefs[at] > 0 == math.IsInf(row.Upper, 1) {
				votes[l.place[col]]--
			} else {
				votes[l.place[col]]++
			}
		}
	}
	for i, col := range l.first {
		if width := l.model.Columns[col].Upper - l.model.Columns[col].Lower; votes[i] != 0 && 0 < width && width <= widestStart*l.scale[col] {
			cost.Cols, cost.Coefs = append(cost.Cols, int32(i)), append(cost.Coefs, math.Copysign(1/width, float64(votes[i])))
		}
	}
	return cost
}

// widestStart is the scaled range beyond which a bound is only a stand-in for none.
const widestStart = 1e5
