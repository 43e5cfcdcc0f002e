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
	s.spike = s.collect(s.spike[:0], tol.Drop)
	s.solveU(v)
}

func (s *Solver) load(v *Vector, steps []int32) {
	work, marked, values := s.work, s.marked, v.Values
	for _, i := range v.Index {
		step := steps[i]
		work[step], values[i] = values[i], 0
		marked.add(step)
	}
	v.Index = v.Index[:0]
}

// words returns the part of marked that covers the steps below end.
func (s *Solver) words(end int) bitset { return s.marked[:(end+63)/64] }

// collect appends the nonzeros of work, leaving out the retired steps.
func (s *Solver) collect(entries []Entry, negligible float64) []Entry {
	for w, word := range s.words(len(s.inverse)) {
		for ; word != 0; word &= word - 1 {
			step := 64*w + bits.TrailingZeros64(word)
			if value := s.work[step]; math.Abs(value) > negligible && s.inverse[step] != 0 {
				entries = append(entries, Entry{int32(step), value})
			}
		}
	}
	return entries
}

// subtract takes factor times a line from work.
func subtract(work []float64, marked bitset, line []Entry, factor float64) {
	for _, e := range line {
		work[e.Index] -= factor * e.Value
		marked.add(e.Index)
	}
}

func dot(work []float64, line []Entry) (sum float64) {
	for _, e := range line {
		sum += work[e.Index] * e.Value
	}
	return sum
}

// within returns the bits of word w that stand for the steps from begin to end.
func within(w, begin, end int) uint64 {
	return ^uint64(0) << max(begin-64*w, 0) & (^uint64(0) >> max(64*w+64-end, 0))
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
		if marked[w] == 0 {
			continue
		}
		for ahead := s.hasLColumn[w] & within(w, begin, end); marked[w]&ahead != 0; {
			bit := bits.TrailingZeros64(marked[w] & ahead)
			ahead &= ^uint64(1) << (bit & 63)
			if step := 64*w + bit; math.Abs(work[step]) > tol.Drop {
				subtract(work, marked, s.lColumns.Line(step), work[step])
			} else {
				work[step] = 0
			}
		}
	}
}

// solveU moves the solution from work to v.
func (s *Solver) solveU(v *Vector) {
	work, marked, inverse, index := s.work, s.marked, s.inverse, v.Index
	for w := (len(inverse)+63)/64 - 1; w >= 0; w-- {
		for marked[w] != 0 {
			bit := bits.Len64(marked[w]) - 1
			marked[w] &^= 1 << (bit & 63)
			step := 64*w + bit
			value := work[step] * inverse[step]
			if work[step] = 0; math.Abs(value) > tol.Drop {
				position := s.positionAt[step]
				v.Values[position], index = value, append(index, position)
				subtract(work, marked, s.uColumns.Line(step), value)
			}
		}
	}
	v.Index = index
}
