package search

import (
	"math"

	"github.com/owac/owac/model"
)

// columnScales evens out the sizes of the continuous columns' coefficients, by
// geometric means. Scales are powers of two, so they add no rounding error.
func columnScales(columns []model.Column, rows []*model.Row, terms []*model.Term) []float64 {
	scale := make([]float64, len(columns))
	anyContinuous := false
	for j := range scale {
		scale[j] = 1
		anyContinuous = anyContinuous || !columns[j].Integer
	}
	if !anyContinuous {
		return scale
	}
	lines := scalingLines(columns, rows, terms)
	logScale, sum, count := make([]float64, len(scale)), make([]float64, len(scale)), make([]float64, len(scale))
	for range 8 {
		clear(sum)
		clear(count)
		for _, line := range lines {
			mean := 0.0
			for i, col := range line.Cols {
				mean += exponent(line.Coefs[i]) + logScale[col]
			}
			mean /= float64(len(line.Cols))
			for i, col := range line.Cols {
				sum[col] += mean - exponent(line.Coefs[i])
				count[col]++
			}
		}
		for j := range logScale {
			if count[j] > 0 && !columns[j].Integer {
				logScale[j] = sum[j] / count[j]
			}
		}
	}
	// A larger scale loosens a column's tolerance, so never let it exceed the
	// column's range, and leave a column alone that is nearly right.
	for j := range scale {
		if column := &columns[j]; math.Abs(logScale[j]) > 3 {
			scale[j] = math.Ldexp(1, int(min(logScale[j], 20)))
			if reach := column.Upper - column.Lower; reach > 0 && scale[j] > max(1, reach) {
				scale[j] = powerOfTwo(max(1, reach))
			}
		}
	}
	return scale
}

// scalingLines lists the rows that relate columns to each other, with each
// term as one row of typical sizes.
func scalingLines(columns []model.Column, rows []*model.Row, terms []*model.Term) []model.Linear {
	var lines []model.Linear
	for _, row := range rows {
		if len(row.Cols) > 1 {
			lines = append(lines, row.Linear)
		}
	}
	for _, t := range terms {
		if sizes := typicalSizes(t, len(columns)); len(sizes.Cols) > 1 {
			lines = append(lines, sizes)
		}
	}
	return lines
}

// typicalSizes returns the columns that a term uses, each with the mean size of
// its nonzero coefficients.
func typicalSizes(t *model.Term, columns int) model.Linear {
	sum, count := make([]float64, columns), make([]int32, columns)
	for _, outcome := range t.Outcomes {
		for i, col := range outcome.Cols {
			sum[col] += math.Abs(outcome.Coefs[i])
			count[col]++
		}
	}
	var sizes model.Linear
	for col, uses := range count {
		if uses > 0 {
			sizes.Cols = append(sizes.Cols, int32(col))
			sizes.Coefs = append(sizes.Coefs, sum[col]/float64(uses))
		}
	}
	return sizes
}

func exponent(v float64) float64 {
	_, power := math.Frexp(v)
	return float64(power)
}

// powerOfTwo returns the greatest power of two that is at most v.
func powerOfTwo(v float64) float64 { return math.Ldexp(1, int(exponent(v))-1) }

func sizeRange(coefs []float64) (smallest, largest float64) {
	smallest = math.Inf(1)
	for _, coef := range coefs {
		smallest, largest = min(smallest, math.Abs(coef)), max(largest, math.Abs(coef))
	}
	return smallest, largest
}
