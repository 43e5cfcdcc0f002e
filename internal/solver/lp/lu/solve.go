package lu

import (
	"math"
	"math/bits"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// Solve replaces v, which is indexed by row, by B⁻¹v, indexed by position (FTRAN).
func (s *Solver) Solve(v *Vector) {
	s.solveLower(v)
	s.solveU()
	s.unload(v)
}

// SolveEntering is Solve for the column that Replace will bring in.
func (s *Solver) SolveEntering(v *Vector) {
	s.solveLower(v)
	s.spike = s.collect(s.spike, tol.Drop)
	s.solveU()
	s.unload(v)
}

// SolveAt sets dst[i] to the entry of B⁻¹v at positions[i], and leaves v alone.
func (s *Solver) SolveAt(dst []float64, v *Vector, positions []int32) {
	s.solveLower(v)
	s.solveU()
	for i, position := range positions {
		step := s.stepOfPosition[position]
		dst[i] = s.work[step] * s.inverse[step]
	}
	s.clearWork()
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
		if value := work[step] - dot(work, s.etas.Line(i)); math.Abs(value) > tol.Drop {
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
			kernel.Sweep(work, work, s.lColumns.span(max(begin, 64*w), end), kernel.Forward)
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

// solveU leaves in work the solution times the pivots.
func (s *Solver) solveU() {
	inverse, marked := s.inverse, s.marked
	work := s.work[:len(inverse)]
	for w := (len(inverse)+63)/64 - 1; w >= s.slacks/64; w-- {
		if s.isSweeping() {
			kernel.SweepScaled(work, inverse, s.uColumns.span(0, min(64*w+64, len(inverse))), kernel.Backward)
			return
		}
		if marked[w] == 0 {
			continue
		}
		for ahead := within(w, s.slacks, len(inverse)); marked[w]&ahead != 0; {
			bit := bits.Len64(marked[w]&ahead) - 1
			ahead &= 1<<(bit&63) - 1
			step := 64*w + bit
			if value := work[step] * inverse[step]; math.Abs(value) > tol.Drop {
				s.subtract(s.uColumns.Line(step), value)
			}
		}
	}
}

// unload moves what solveU has found to v.
func (s *Solver) unload(v *Vector) {
	v.Clear()
	index, count := v.room(), 0
	work, inverse, values := s.work, s.inverse, v.Values
	if s.isSweeping() {
		for position, step := range s.stepOfPosition {
			values[position] = work[step] * inverse[step]
		}
		v.list(len(s.stepOfPosition))
		s.clearWork()
		return
	}
	for w, word := range s.words(len(inverse)) {
		for s.marked[w] = 0; word != 0; word &= word - 1 {
			// A retired step puts a 0 at its position before its successor gets there.
			step := 64*w + bits.TrailingZeros64(word)
			value, isLarge := dropSmall(work[step] * inverse[step])
			position := s.positionAt[step]
			values[position], index[count], work[step] = value, position, 0
			count += isLarge
		}
	}
	v.Index = index[:count]
}
