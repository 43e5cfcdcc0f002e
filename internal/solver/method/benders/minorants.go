package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/system/kernel"
)

// minorants holds the cuts of one block: affine functions of its links, each
// stored as its slopes and then its constant.
type minorants struct {
	table    kernel.Matrix
	rows     []int32 // 0, 1, 2, ...
	values   []float64
	lastUsed []int64
	clock    int64
	highest  int // at the point measured last
}

// measure returns the greatest of the functions at a point that ends in 1, or
// -Inf if there is none.
func (m *minorants) measure(at []float64) float64 {
	if len(m.rows) == 0 {
		return math.Inf(-1)
	} else if len(m.rows) == 1 { // as for most blocks outside a tail
		return kernel.Dot(at, m.table.Row(0))
	}
	m.table.Dots(m.values, m.rows, at)
	highest, greatest := 0, m.values[0]
	for i, value := range m.values {
		if value > greatest {
			highest, greatest = i, value
		}
	}
	m.clock++
	m.highest, m.lastUsed[highest] = highest, m.clock
	return greatest
}

// active returns the function that was the greatest at the point measured last.
func (m *minorants) active() []float64 { return m.table.Row(m.highest) }

// add copies in a function. Where there are so many that measuring them would
// cost as much as solving the block, it replaces the one that has been idle longest.
func (m *minorants) add(function []float64, limit int) {
	at := len(m.rows)
	if at >= limit {
		at = slices.Index(m.lastUsed, slices.Min(m.lastUsed))
	} else {
		m.rows, m.values, m.lastUsed = append(m.rows, int32(at)), append(m.values, 0), append(m.lastUsed, 0)
	}
	if (at+1)*len(function) > len(m.table.Data) {
		larger := kernel.NewMatrix(2*at+2, len(function))
		copy(larger.Data, m.table.Data)
		m.table = larger
	}
	copy(m.table.Row(at), function)
	m.lastUsed[at] = m.clock
}
