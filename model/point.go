package model

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// At returns the expression's value at the point x, which has a value for each column.
func (l Linear) At(x []float64) float64 {
	value := l.Constant
	for i, col := range l.Cols {
		value += l.Coefs[i] * x[col]
	}
	return value
}

// At returns the expression's value at x, terms included.
func (e Expression) At(x []float64) float64 {
	value := e.Linear.At(x)
	for _, term := range e.Terms {
		value += term.Factor * term.Sign() * term.Criterion.Value(term.Losses(x))
	}
	return value
}

// Cost returns the objective's value at x, negated when maximising.
func (o Objective) Cost(x []float64) float64 { return o.Sign() * o.At(x) }

// Losses returns the outcomes at x, signed so that the largest is the worst.
func (t *Term) Losses(x []float64) []float64 {
	losses := make([]float64, len(t.Outcomes))
	for i := range t.Outcomes {
		losses[i] = t.Sign() * t.Outcomes[i].At(x)
	}
	return losses
}

// Violation is a constraint, a bound or an integrality that a point breaks.
type Violation struct {
	Name  Name
	Kind  string // "constraint", "bound" or "integrality"
	Value float64
	Limit float64 // the side that Value is beyond, or the nearest whole number
	// Reason says what is wrong with a tree, tour or path. Value is then 0 and Limit 1.
	Reason string
}

// Round returns a copy of x without a solver's noise: a value within tolerance
// of a whole number that it should be, or just beyond a bound, is moved there.
func (m *Model) Round(x []float64) []float64 {
	rounded := make([]float64, len(m.Columns))
	for j := range m.Columns {
		column, value := &m.Columns[j], x[j]
		if whole := math.Round(value); column.Integer && math.Abs(value-whole) <= 10*tol.Check {
			value = whole
		}
		if inside := max(column.Lower, min(column.Upper, value)); math.Abs(value-inside) <= tol.Check {
			value = inside
		}
		rounded[j] = value + 0 // adding 0 turns -0 into 0
	}
	return rounded
}

// Check lists what x breaks. Round x first: integer columns must be whole.
// Precision is the relative error of the values of continuous columns, such as
// 1e-9 from a solver's memory or 5e-6 from a file with six digits.
func (m *Model) Check(x []float64, precision float64) []Violation {
	broken := m.checkColumns(x, precision)
	for i := range m.Rows {
		row := &m.Rows[i]
		broken = within(broken, row.Name, "constraint", row.At(x), row.Lower, row.Upper, m.slack(row, x, precision))
	}
	return broken
}

func (m *Model) checkColumns(x []float64, precision float64) (broken []Violation) {
	for j := range m.Columns {
		column := &m.Columns[j]
		slack := precision * math.Abs(x[j])
		if column.Integer {
			slack = 0
			if whole := math.Round(x[j]); whole != x[j] {
				broken = append(broken, Violation{column.Name, "integrality", x[j], whole, ""})
			}
		}
		broken = within(broken, column.Name, "bound", x[j], column.Lower, column.Upper, slack)
	}
	return broken
}

// slack returns how far x may miss the row.
func (m *Model) slack(row *Row, x []float64, precision float64) float64 {
	largest, noise := m.measure(row.Linear, x, precision)
	noise += row.Rounding
	for _, term := range row.Terms {
		termNoise := 0.0
		for _, outcome := range term.Outcomes {
			outcomeLargest, outcomeNoise := m.measure(outcome, x, precision)
			largest = max(largest, math.Abs(term.Factor)*outcomeLargest)
			termNoise = max(termNoise, outcomeNoise)
		}
		noise += math.Abs(term.Factor) * (termNoise + term.weighingError(x))
	}
	if largest == 0 {
		return noise + 1e-12 // constants alone, such as 0.1 + 0.2 <= 0.3
	}
	return tol.Check*min(1, largest) + noise
}

// weighingError bounds the rounding of the weighted sum of the outcomes at x. It
// is 0 where the weights pick one outcome.
func (t *Term) weighingError(x []float64) float64 {
	windows := t.Criterion.Windows()
	if len(windows) == 1 && windows[0].Width == 0 {
		return 0
	}
	largest := 0.0
	for _, outcome := range t.Outcomes {
		largest = max(largest, math.Abs(outcome.At(x)))
	}
	return min(tol.Roundoff, float64(len(t.Outcomes))*tol.Epsilon) * largest
}

// measure returns the largest coefficient of l and the error of its value at x.
// A sum of whole numbers is exact, which leaves the error of what it is compared with.
func (m *Model) measure(l Linear, x []float64, precision float64) (largest, noise float64) {
	size, whole := math.Abs(l.Constant), tol.Whole(l.Constant)
	noise = tol.Roundoff * size
	for i, col := range l.Cols {
		product := math.Abs(l.Coefs[i] * x[col])
		largest = max(largest, math.Abs(l.Coefs[i]))
		size += product
		if m.Columns[col].Integer {
			noise += tol.Roundoff * product
			whole = whole && tol.Whole(l.Coefs[i])
		} else {
			noise += max(precision, tol.Roundoff) * product
			whole = false
		}
	}
	if whole && tol.Whole(size) {
		return largest, tol.Written * math.Abs(l.At(x))
	}
	return largest, noise
}
