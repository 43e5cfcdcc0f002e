package lu

import (
	"math"
	"math/bits"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// A solve begins by following the nonzeros, which costs a mispredicted branch or
// two for each. Once that has used up its budget it sweeps over all the entries
// that are left, without a branch, and no longer keeps its marks.
const (
	stepCost, entryCost = 12, 2 // in entries swept
	budgetShare         = 4     // of a whole sweep
)

func (s *Solver) isSweeping() bool { return s.budget < 0 }

// load copies v to work.
func (s *Solver) load(v *Vector, steps []int32) {
	s.budget = (2*s.size+len(s.uColumns.Entries)+len(s.lColumns.Entries))/budgetShare - stepCost*len(v.Index)
	work, values := s.work, v.Values
	if s.isSweeping() {
		for _, i := range v.Index {
			work[steps[i]] = values[i]
		}
	} else {
		for _, i := range v.Index {
			work[steps[i]] = values[i]
			s.marked.add(steps[i])
		}
	}
}

func (s *Solver) clearWork() {
	words := s.words(len(s.inverse))
	if s.isSweeping() {
		clear(s.work[:len(s.inverse)])
		clear(words)
		return
	}
	for w, word := range words {
		for words[w] = 0; word != 0; word &= word - 1 {
			s.work[64*w+bits.TrailingZeros64(word)] = 0
		}
	}
}

// words returns the part of marked that covers the steps below end.
func (s *Solver) words(end int) bitset { return s.marked[:(end+63)/64] }

// within returns the bits of word w that stand for the steps from begin to end.
func within(w, begin, end int) uint64 {
	return ^uint64(0) << max(begin-64*w, 0) & (^uint64(0) >> max(64*w+64-end, 0))
}

// nonzeros lists the steps from begin to end at which work exceeds negligible,
// and may set it to 0 at others where it does not.
func (s *Solver) nonzeros(begin, end int, negligible float64) []int32 {
	if s.isSweeping() {
		steps := kernel.Nonzeros(s.found, s.work[:kernel.Pad(end)], negligible)
		first, _ := slices.BinarySearch(steps, int32(begin))
		last, _ := slices.BinarySearch(steps, int32(end))
		return steps[first:last]
	}
	count := 0
	for w := begin / 64; 64*w < end; w++ {
		if s.marked[w] == 0 {
			continue
		}
		for word := s.marked[w] & within(w, begin, end); word != 0; word &= word - 1 {
			step := 64*w + bits.TrailingZeros64(word)
			s.found[count] = int32(step)
			count += kernel.OneIf(math.Abs(s.work[step]) > negligible)
		}
	}
	return s.found[:count]
}

// collect returns the nonzeros of work without the retired steps, in the memory of entries.
func (s *Solver) collect(entries []Entry, negligible float64) []Entry {
	entries = entries[:0]
	for _, step := range s.nonzeros(0, len(s.inverse), negligible) {
		if s.inverse[step] != 0 {
			entries = append(entries, Entry{Index: step, Value: s.work[step]})
		}
	}
	return entries
}

// subtract takes factor times a line from work.
func (s *Solver) subtract(line []Entry, factor float64) {
	s.budget -= stepCost + entryCost*len(line)
	work, marked := s.work, s.marked
	for _, e := range line {
		work[e.Index] -= factor * e.Value
		marked.add(e.Index)
	}
}

func dot(work []float64, line []Entry) float64 {
	var even, odd float64
	for ; len(line) >= 2; line = line[2:] {
		even += work[line[0].Index] * line[0].Value
		odd += work[line[1].Index] * line[1].Value
	}
	if len(line) == 1 {
		even += work[line[0].Index] * line[0].Value
	}
	return even + odd
}

// dropSmall returns value and 1, or 0 and 0 if it is only rounding, without a branch.
func dropSmall(value float64) (kept float64, isLarge int) {
	pattern := math.Float64bits(value)
	isLarge = kernel.OneIf(pattern<<1 > math.Float64bits(tol.Drop)<<1)
	return math.Float64frombits(pattern & -uint64(isLarge)), isLarge
}
