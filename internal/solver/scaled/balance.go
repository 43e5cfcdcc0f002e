package scaled

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp"
)

const (
	maxPasses = 40
	// settled is the move of an exponent below which balancing ends. It is small
	// because a large imbalance between two weakly linked parts shows only faintly.
	settled = 0.02
)

// balance evens out the coefficients within each line, in the least squares of
// their exponents (Curtis and Reid). It takes conjugate gradients, since plain
// geometric means need very many passes to carry a unit across a weak link.
func balance(lines []line, columns int) []float64 {
	lines = slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return len(l.cols) == 1 })
	exponents, residual, count := make([]float64, columns), make([]float64, columns), make([]float64, columns)
	for _, l := range lines {
		mean := l.mean(exponents)
		for at, col := range l.cols {
			residual[col] += mean - l.sizes[at]
			count[col]++
		}
	}
	moves, direction, change := make([]float64, columns), make([]float64, columns), make([]float64, columns)
	previous := 1.0
	for range maxPasses {
		for j := range moves {
			moves[j] = residual[j] / max(1, count[j])
		}
		if _, largest := lp.SizeRange(moves); largest < settled {
			break
		}
		norm := lp.Dot(moves, residual)
		for j := range direction {
			direction[j] = moves[j] + norm/previous*direction[j]
		}
		deviations(lines, direction, change)
		length := norm / lp.Dot(direction, change)
		for j := range exponents {
			exponents[j] += length * direction[j]
			residual[j] -= length * change[j]
		}
		previous = norm
	}
	return exponents
}

// deviations sums for each column how far its value lies above the mean of each of its lines.
func deviations(lines []line, values, sums []float64) {
	clear(sums)
	for _, l := range lines {
		mean := 0.0
		for _, col := range l.cols {
			mean += values[col]
		}
		mean /= float64(len(l.cols))
		for _, col := range l.cols {
			sums[col] += values[col] - mean
		}
	}
}
