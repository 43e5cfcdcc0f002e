package lu

import (
	"math"
	"math/bits"

	"github.com/owac/owac/internal/lp/tol"
)

// Solve replaces v, which is indexed by row, by B⁻¹v, indexed by position (FTRAN).
func (s *Solver) Solve(v *Vector) {
	s.solveLower(v)
	s.solveU(v)
}

// SolveEntering is Solve for the column that Replace will bring in.
func (s *Solver) SolveEntering(v *Vector) {
	s.solveLower(v)
	s.spike = s.collect(s.spike, tol.Drop)
	s.solveU(v)
}

func (s *Solver) solveLower(v *Vector) {
	s.load(v, s.stepOfRow)
	s.solveL(0, s.sparse)
	if s.sparse < s.size {
		s.solveBorder()
		s.solveL(s.sparse, s.size)
	}
	work := s.work
	for i := range s.updates {
		step := s.size + i
		if value := work[step] + dot(work, s.etas.Line(i)); math.Abs(value) > tol.Drop {
			work[step] = value
			s.marked.add(int32(step))
		} else {
			work[step] = 0
		}
	}
}

func (s *Solver) solveL(begin, end int) {
	if len(s.lColumns.Entries) == 0 {
		return
	}
	work, marked := s.work, s.marked
	for w := begin / 64; 64*w < end; w++ {
		if s.isSweeping() {
			sweepForward(work, s.lColumns.span(max(begin, 64*w), end))
			return
		}
		if marked[w] == 0 {
			continue
		}
		for ahead := s.hasLColumn[w] & within(w, begin, end); marked[w]&ahead != 0; {
			bit := bits.TrailingZeros64(marked[w] & ahead)
			ahead &= ^uint64(1) << (bit & 63)
			if step := 64*w + bit; math.Abs(work[step]) > tol.Drop {
				s.subtract(s.lColumns.Line(step), work[step])
			} else {
				work[step] = 0
			}
		}
	}
}

// solveU moves the solution from work to v.
func (s *Solver) solveU(v *Vector) {
	work, marked, inverse := s.work, s.marked, s.inverse
	for w := (len(inverse)+63)/64 - 1; w >= 0; w-- {
		if s.isSweeping() {
			s.sweepU(v, min(64*w+64, len(inverse)))
			return
		}
		for marked[w] != 0 {
			bit := bits.Len64(marked[w]) - 1
			marked[w] &^= 1 << (bit & 63)
			step := 64*w + bit
			value := work[step] * inverse[step]
			if work[step] = 0; math.Abs(value) > tol.Drop {
				position := s.positionAt[step]
				v.Values[position], v.Index = value, append(v.Index, position)
				s.subtract(s.uColumns.Line(step), value)
			}
		}
	}
}

// sweepU finishes solveU for the steps below end.
func (s *Solver) sweepU(v *Vector, end int) {
	work, inverse := s.work[:end], s.inverse[:end]
	entries := s.uColumns.span(0, end)
	for i := len(entries) - 1; i >= 0; i-- {
		e := &entries[i]
		work[e.Index] -= e.Value * inverse[e.Line] * work[e.Line]
	}
	index, count := v.room()
	values := v.Values
	for step, position := range s.positionAt[:end] {
		// A retired step adds 0 to what its successor has found.
		value, isLarge := dropSmall(work[step] * inverse[step])
		values[position] += value
		index[count] = position
		count += isLarge
	}
	v.Index = index[:count]
	s.clearWork()
}
