package lu

import (
	"math"
	"math/bits"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// SolveTransposed replaces v, which is indexed by position, by vB⁻¹, indexed by row (BTRAN).
func (s *Solver) SolveTransposed(v *Vector) {
	s.load(v, s.stepOfPosition)
	s.solveUTransposed()
	s.solveLowerTransposed(v)
}

// SolveLeaving sets v to the row of B⁻¹ at the position that Replace will fill.
func (s *Solver) SolveLeaving(position int32, v *Vector) {
	v.Clear()
	v.Add(position, 1)
	s.load(v, s.stepOfPosition)
	s.solveUTransposed()
	s.eta = s.collect(s.eta, least(s.inverse[s.stepOfPosition[position]]))
	s.solveLowerTransposed(v)
}

// least returns the size below which a step's result is dropped. It is relative
// to a large pivot, whose small inverse is no rounding error.
func least(inverse float64) float64 {
	if size := math.Abs(inverse); size < 1 {
		return tol.Drop * size
	}
	return tol.Drop
}

func (s *Solver) solveUTransposed() {
	work, marked, inverse := s.work, s.marked, s.inverse
	for w := range s.words(s.size) {
		if s.isSweeping() {
			s.sweepUTransposed(64 * w)
			break
		}
		if marked[w] == 0 {
			continue
		}
		for ahead := within(w, 0, s.size); marked[w]&ahead != 0; {
			bit := bits.TrailingZeros64(marked[w] & ahead)
			ahead &= ^uint64(1) << (bit & 63)
			step := 64*w + bit
			if value := work[step] * inverse[step]; math.Abs(value) > least(inverse[step]) {
				work[step] = value
				s.subtract(s.uRows.Line(step), value)
			} else {
				work[step] = 0
			}
		}
	}
	for step := s.size; step < len(inverse); step++ {
		value := 0.0
		if inverse[step] != 0 {
			value = (work[step] - dot(work, s.uColumns.Line(step))) * inverse[step]
		}
		if work[step] = 0; math.Abs(value) > least(inverse[step]) {
			work[step] = value
			marked.add(int32(step))
		}
	}
}

// sweepUTransposed finishes the steps from begin on, up to the updates.
func (s *Solver) sweepUTransposed(begin int) {
	work, inverse := s.work[:s.size], s.inverse[:s.size]
	kernel.SweepScaled(work, inverse, s.uRows.span(begin, s.size), kernel.Forward)
	for step := begin; step < len(work); step++ {
		work[step] *= inverse[step]
	}
}

// solveLowerTransposed moves the solution from work to v.
func (s *Solver) solveLowerTransposed(v *Vector) {
	work := s.work
	for i := len(s.updates) - 1; i >= 0; i-- {
		if value := work[s.size+i]; math.Abs(value) <= tol.Drop {
			continue
		} else if s.isSweeping() {
			kernel.Sweep(work, work, s.etas.Line(i), kernel.Forward)
		} else {
			s.subtract(s.etas.Line(i), value)
		}
	}
	if s.sparse < s.size {
		s.solveLTransposed(s.sparse, s.size)
		s.solveBorderTransposed()
	}
	s.solveLTransposed(0, s.sparse)
	v.Clear()
	index, values, count := v.room(), v.Values, 0
	if s.isSweeping() {
		for row, step := range s.stepOfRow {
			values[row] = work[step]
		}
		v.list(len(s.stepOfRow))
		s.clearWork()
		return
	}
	for w, word := range s.words(len(s.rowAt)) {
		for s.marked[w] = 0; word != 0; word &= word - 1 {
			step := 64*w + bits.TrailingZeros64(word)
			if row := s.rowAt[step]; row != None {
				value, isLarge := dropSmall(work[step])
				values[row], index[count] = value, row
				count += isLarge
			}
			work[step] = 0
		}
	}
	v.Index = index[:count]
}

func (s *Solver) solveLTransposed(begin, end int) {
	if len(s.lRows.Entries) == 0 {
		return
	}
	work, marked := s.work, s.marked
	for w := (end+63)/64 - 1; w >= begin/64; w-- {
		if s.isSweeping() {
			kernel.Sweep(work, work, s.lRows.span(begin, min(64*w+64, end)), kernel.Backward)
			return
		}
		if marked[w] == 0 {
			continue
		}
		for ahead := s.hasLRow[w] & within(w, begin, end); marked[w]&ahead != 0; {
			bit := bits.Len64(marked[w]&ahead) - 1
			ahead &= 1<<(bit&63) - 1
			if step := 64*w + bit; math.Abs(work[step]) > tol.Drop {
				s.subtract(s.lRows.Line(step), work[step])
			}
		}
	}
}
