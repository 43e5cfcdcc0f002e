// Package bucketsort orders the losses of an OWA term in linear time.
package bucketsort

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/system/kernel"
)

// Sorter orders losses, largest first, by dealing them into as many buckets as
// there are losses. That takes linear time and has no branch to mispredict.
type Sorter struct {
	Order []int32
	keys  []int32 // each loss's bucket
	ends  []int32 // where each bucket ends in order
}

// crowded is the most that a bucket may hold and still be left unsorted.
const crowded = 16

// New returns a sorter of so many losses. The slices given to it must be padded
// for the kernels, with repeats of the last loss.
func New(size int) Sorter {
	return Sorter{Order: make([]int32, size), keys: make([]int32, kernel.Pad(size)), ends: make([]int32, size)}
}

// deal fills order bucket by bucket, and returns a number that exceeds crowded
// if the fullest bucket does.
func (s *Sorter) deal(losses []float64) (fullest int32) {
	order, ends := s.Order, s.ends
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

// Sort orders the losses. Unless exact is set, small buckets stay unsorted.
func (s *Sorter) Sort(losses []float64, exact bool) {
	if s.deal(losses) >= crowded {
		var start int32
		for _, end := range s.ends {
			if end-start >= crowded {
				sortRun(s.Order[start:end], losses)
			}
			start = end
		}
	}
	if exact {
		insertionSort(s.Order, losses)
	}
}

// SelectLevels orders the losses just enough that each is on the right side of
// every edge, which is all that weights of few levels can tell.
func (s *Sorter) SelectLevels(losses []float64, edges []int32) {
	s.deal(losses)
	for _, edge := range edges {
		if bucket := s.keys[s.Order[edge]]; bucket == s.keys[s.Order[edge-1]] {
			var start int32
			if bucket > 0 {
				start = s.ends[bucket-1]
			}
			sortRun(s.Order[start:s.ends[bucket]], losses)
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

// fewLevels is the most edges for which SelectLevels is faster than Sort.
const fewLevels = 8

// Edges returns the places at which a new level of the weights starts, and
// reports whether they are few.
func Edges(weights []float64) (edges []int32, few bool) {
	for place := 1; place < len(weights) && len(edges) <= fewLevels; place++ {
		if weights[place] != weights[place-1] {
			edges = append(edges, int32(place))
		}
	}
	return edges, weights != nil && len(edges) <= fewLevels
}
