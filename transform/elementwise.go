package transform

import (
	"fmt"

	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

// elementwise is the method of Kasperski and Zieliński: one outcome, in which
// each coefficient, and the constant, is the criterion of its K values. For
// convex weights and nonnegative coefficients and variables, at every point
//
//	true value <= reduced value <= w₁K · true value.
func (a *aggregator) elementwise() (*Reduced, error) {
	obstacle := a.obstacle(false)
	if obstacle == "" {
		obstacle = a.negativeEntry()
	}
	if a.count == 1 {
		return a.unchanged().promise(1, obstacle), nil
	}
	var outcome model.Linear
	var sorter radixSorter
	for col, values := range a.byColumn() {
		if err := a.ctx.Err(); err != nil {
			return nil, err
		}
		value := a.term.Sign() * a.valueOf(values, &sorter)
		if col == len(a.model.Columns) {
			outcome.Constant = value + 0
		} else if value != 0 {
			outcome.Cols, outcome.Coefs = append(outcome.Cols, int32(col)), append(outcome.Coefs, value)
		}
	}
	criterion, err := named("mean", 1, nil)
	if err != nil {
		return nil, err
	}
	ratio := 0.0
	if obstacle == "" {
		ratio = max(1, a.criterion.ByPlace()[0]*float64(a.count))
	}
	return a.replace(a.over([]model.Linear{outcome}, criterion)).promise(ratio, obstacle), nil
}

// negativeEntry names a coefficient, constant or variable that may be negative.
func (a *aggregator) negativeEntry() string {
	lower := a.ranges.box().Lower
	for k, outcome := range a.term.Outcomes {
		if outcome.Constant < 0 {
			return fmt.Sprintf("the outcome of %v has a negative constant", a.outcomeName(k))
		}
		for i, col := range outcome.Cols {
			if outcome.Coefs[i] < 0 {
				return fmt.Sprintf("%v has a negative coefficient in %v", a.columnName(col), a.outcomeName(k))
			}
			if lower[col] < 0 {
				return fmt.Sprintf("%v may be negative", a.columnName(col))
			}
		}
	}
	return ""
}

// columnName speaks of a helper column as the modeller knows it.
func (a *aggregator) columnName(col int32) string {
	if name := a.model.Columns[col].Name; !name.IsHelper() {
		return name.String()
	}
	return "the maximum that stands for an abs, max or min"
}

// sparseLosses holds the nonzero values of one coefficient, as losses.
type sparseLosses struct{ values, probabilities []float64 }

// byColumn returns the values of each column's coefficient, and then of the constant.
func (a *aggregator) byColumn() []sparseLosses {
	constant := len(a.model.Columns)
	counts, columns := make([]int, constant+1), make([]sparseLosses, constant+1)
	entries := 0
	for _, outcome := range a.term.Outcomes {
		entries += len(outcome.Cols)
		for _, col := range outcome.Cols {
			counts[col]++
		}
	}
	block := memory.Make[float64](entries)
	for col, count := range counts {
		columns[col].values, block = block[:0:count], block[count:]
	}
	probabilities, sign := a.criterion.Probabilities(), a.term.Sign()
	add := func(column *sparseLosses, k int, value float64) {
		column.values = append(column.values, sign*value)
		if probabilities != nil {
			column.probabilities = append(column.probabilities, probabilities[k])
		}
	}
	for k, outcome := range a.term.Outcomes {
		for i, col := range outcome.Cols {
			add(&columns[col], k, outcome.Coefs[i])
		}
		if outcome.Constant != 0 {
			add(&columns[constant], k, outcome.Constant)
		}
	}
	return columns
}

// valueOf returns the criterion of the losses, which it may reorder.
func (a *aggregator) valueOf(losses sparseLosses, sorter *radixSorter) float64 {
	values := losses.values
	if len(values) == 0 {
		return 0
	}
	if shares := losses.probabilities; shares != nil {
		rest := 1.0
		for _, share := range shares {
			rest -= share
		}
		if rest > 1e-12 { // the zeros count as one outcome
			values, shares = append(values, 0), append(shares, rest)
		}
		return a.criterion.Regroup(shares).Value(values)
	}
	sorter.sort(values)
	weights := a.criterion.ByPlace()
	var total cell
	for i, value := range values {
		place := len(values) - 1 - i
		if value < 0 { // behind the zeros
			place = a.count - 1 - i
		}
		total.add(float64(weights[place] * value))
	}
	return total.net()
}
