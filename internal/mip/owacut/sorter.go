package owacut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/system/kernel"
)

// sorter orders losses, largest first, by dealing them into as many buckets as
// there are losses. That takes linear time and has no branch to mispredict.
type sorter struct {
	order []int32
	keys  []int32 // each loss's bucket
	ends  []int32 // where each bucket ends in order
}

// crowded is the most that a bucket may hold and still be left unsorted.
const crowded = 16

func newSorter(size int) sorter {
	return sorter{order: make([]int32, size), keys: make([]int32, kernel.Pad(size)), ends: make([]int32, size)}
}

// deal fills order bucket by bucket, and returns a number that exceeds crowded
// if the fullest bucket does.
func (s *sorter) deal(losses []float64) (fullest int32) {
	order, ends := s.order, s.ends
	keys := s.keys[:len(order)]
	least, greatest := kernel.Extremes(losses)
	scale := (float64(len(ends)) - 0.5) / (greatest - least)
	if !(scale > 0 && scale < math.MaxFloat64) {
		clear(keys)
	} else {
		kernel.Quantize(s.keys, losses, greatest, scale)
	}
	clear(ends)
	for _, key := range keys {
		ends[key]++
	}
	var start int32
	for bucket, count := range ends {
		ends[bucket] = start
		start += count
		fullest |= count
	}
	for k, key := range keys {
		order[ends[key]] = int32(k)
		ends[key]++
	}
	return fullest
}

// sort orders the losses. Unless exact is set, small buckets stay unsorted.
func (s *sorter) sort(losses []float64, exact bool) {
	if s.deal(losses) >= crowded {
		var start int32
		for _, end := range s.ends {
			if end-start >= crowded {
				sortRun(s.order[start:end], losses)
			}
			start = end
		}
	}
	if exact {
		insertionSort(s.order, losses)
	}
}

// selectLevels orders the losses just enough that each is on the right side of
// every edge, which is all that weights of few levels can tell.
func (s *sorter) selectLevels(losses []float64, edges []int32) {
	s.deal(losses)
	for _, edge := range edges {
		if bucket := s.keys[s.order[edge]]; bucket == s.keys[s.order[edge-1]] {
			var start int32
			if bucket > 0 {
				start = s.ends[bucket-1]
			}
			sortRun(s.order[start:s.ends[bucket]], losses)
		}
	}
}

func sortRun(run []int32, losses []float64) {
	if len(run) < crowded {
		insertionSort(run, losses)
		return
	}
	slices.SortFunc(run, func(a, b int32) int {
		switch {
		case losses[a] > losses[b]:
			return -1
		case losses[a] < losses[b]:
			return 1
		}
		return 0
	})
}

func insertionSort(run []int32, losses []float64) {
	for i := 1; i < len(run); i++ {
		k, at := run[i], i
		for ; at > 0 && losses[run[at-1]] < losses[k]; at-- {
			run[at] = run[at-1]
		}
		run[at] = k
	}
}
