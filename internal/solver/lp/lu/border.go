package lu

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// eliminateBorder applies the sparse rows' steps to the dense rows, and returns
// by columns what that leaves of the dense rows.
func (s *Solver) eliminateBorder(b *Basis) *Lines {
	stride := kernel.Pad(len(b.Dense))
	if size := stride * len(b.Sources); size > cap(s.block.Data) {
		s.block.Data = kernel.Vector(size + size/4)
	}
	s.block = kernel.Matrix{Data: s.block.Data[:stride*len(b.Sources)], Stride: stride}
	for column, source := range b.Sources {
		row := s.block.Row(column)
		clear(row[stride-kernel.Block:])
		for i := range b.Dense {
			row[i] = b.Dense[i].Coefs[source]
		}
	}
	s.blockRow = append(s.blockRow[:0], s.columnAt[s.slacks:]...)
	s.blockScale = append(s.blockScale[:0], s.inverse[s.slacks:]...)
	for i, column := range s.blockRow {
		pivotRow := s.block.Row(int(column))
		for _, e := range s.uRows.Line(s.slacks + i) {
			kernel.AddScaled(s.block.Row(int(e.Index)), -e.Value*s.blockScale[i], pivotRow)
		}
	}
	rest := &s.remainder
	rest.Reset()
	for column, step := range s.stepOfColumn {
		if step == None {
			for i, value := range s.block.Row(column)[:len(b.Dense)] {
				if math.Abs(value) > tol.Drop {
					rest.Add(b.Dense[i].Row, value)
				}
			}
		}
		rest.End()
	}
	return rest
}

func (s *Solver) solveBorder() {
	steps := s.nonzeros(s.slacks, s.sparse, tol.Drop)
	rows, factors := resized(s.listed, len(steps)), resized(s.scratch, len(steps))
	for i, step := range steps {
		at := int(step) - s.slacks
		rows[i], factors[i] = s.blockRow[at], s.work[step]*s.blockScale[at]
	}
	s.listed, s.scratch, s.denseWork = rows, factors, filled(s.denseWork, s.block.Stride, 0)
	s.block.Combine(s.denseWork, rows, factors)
	for i, step := range s.denseSteps {
		s.work[step] -= s.denseWork[i]
		s.marked.add(step)
	}
}

func (s *Solver) solveBorderTransposed() {
	s.denseWork = filled(s.denseWork, s.block.Stride, 0)
	reached := false
	for i, step := range s.denseSteps {
		if value := s.work[step]; math.Abs(value) > tol.Drop {
			s.denseWork[i], reached = value, true
		}
	}
	if !reached {
		return
	}
	s.scratch = resized(s.scratch, len(s.blockRow))
	s.block.Dots(s.scratch, s.blockRow, s.denseWork)
	work := s.work[s.slacks:s.sparse]
	for i, product := range s.scratch {
		work[i] -= product * s.blockScale[i]
	}
	s.budget -= stepCost * len(work)
	for w := s.slacks / 64; 64*w < s.sparse; w++ {
		s.marked[w] |= within(w, s.slacks, s.sparse)
	}
}
