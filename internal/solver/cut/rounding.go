package cut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// rounder derives complemented mixed-integer rounding cuts (Marchand and Wolsey)
// from a sum of rows. With every variable measured from a bound, the inequality
//
//	Σ a[j] y[j] + Σ g[k] s[k] <= b,  y whole, s >= 0,  f = b - ⌊b⌋,
//
// implies Σ (⌊a[j]⌋ + max(0, a[j] - ⌊a[j]⌋ - f) / (1 - f)) y[j] + Σ min(0, g[k]) s[k] / (1 - f) <= ⌊b⌋.
// The art is in choosing the bounds, and the number by which to divide first.
type rounder struct {
	*analysis.Problem
	// steps holds for each row what its activity is a multiple of, or 0.
	steps []float64
	x     []float64
	// The columns in aggregate, less the rows' activities in slacks, sum to 0.
	aggregate *lp.Sum
	slacks    []lp.Multiplier

	integers, continuous []variable
	side, size           float64 // b, and the size of the terms behind it
	whole, cut           *lp.Sum
	divisors             []float64
}

// variable is sign · (quantity - bound) / step, which is at least 0. The quantity
// is a row's activity, or else a column less any multiple of an integer one.
type variable struct {
	row                *lp.Row
	col                int32
	through            analysis.VariableBound
	sign, bound, step  float64
	coef, value, width float64
}

func newRounder(p *analysis.Problem) *rounder {
	n := len(p.Cost)
	r := &rounder{Problem: p, aggregate: lp.NewSum(n), whole: lp.NewSum(n), cut: lp.NewSum(n)}
	for i := range p.ModelRows {
		r.steps = append(r.steps, r.stepOf(&p.Rows[i]))
	}
	return r
}

func (r *rounder) stepOf(row *lp.Row) float64 {
	var divisor lattice.Divisor
	for at, col := range row.Cols {
		if !r.Integer[col] || r.Upper[col]-r.Lower[col] > tol.CutRange || !divisor.Add(row.Coefs[at]) {
			return 0
		}
	}
	return divisor.Step()
}

func (r *rounder) clear() {
	r.aggregate.Take()
	r.slacks = r.slacks[:0]
}

func (r *rounder) include(m lp.Multiplier) {
	r.aggregate.AddRow(m.Row, m.Value)
	r.slacks = append(r.slacks, m)
}

// round tries both inequalities of the aggregate, and reports whether either gave a cut.
func (r *rounder) round(add func(lp.Row)) (found bool) {
	if !r.substitute() {
		return false
	}
	for range 2 {
		if divisor := r.bestDivisor(); divisor > 0 {
			found = r.write(divisor, add) || found
		}
		r.side = -r.side
		for _, list := range [2][]variable{r.integers, r.continuous} {
			for i := range list {
				list[i].coef = -list[i].coef
			}
		}
	}
	return found
}

// substitute measures every variable from its nearest bound. It reports false if
// one has no bound, or no integer one is fractional.
func (r *rounder) substitute() bool {
	r.integers, r.continuous, r.side, r.size = r.integers[:0], r.continuous[:0], 0, 0
	usable := true
	for _, col := range r.aggregate.Cols {
		switch coef := r.aggregate.Coefs[col]; {
		case coef == 0:
		case r.Integer[col]:
			r.whole.Add(col, coef)
		default:
			usable = r.substituteContinuous(col, coef) && usable
		}
	}
	whole, fractional := r.whole.Take(), false
	for at, col := range whole.Cols {
		fractional = fractional || math.Abs(r.x[col]-math.Round(r.x[col])) > tol.Efficacy
		usable = usable && r.measure(&r.integers, variable{col: col, step: 1}, whole.Coefs[at], r.x[col], r.Lower[col], r.Upper[col])
	}
	for _, m := range r.slacks {
		usable = usable && fractional && r.substituteSlack(m)
	}
	return usable
}

func (r *rounder) substituteSlack(m lp.Multiplier) bool {
	row := m.Row
	lower, upper := row.Lower-row.Rounding, row.Upper+row.Rounding
	if r.steps[m.Index] == 0 {
		return r.measure(&r.continuous, variable{row: row, step: 1}, -m.Value, row.At(r.x), lower, upper)
	}
	step := r.steps[m.Index]
	lower, upper = step*math.Ceil(lower/step-tol.Efficacy), step*math.Floor(upper/step+tol.Efficacy)
	return r.measure(&r.integers, variable{row: row, step: step}, -m.Value, row.At(r.x), lower, upper)
}

// measure lists coef times a quantity as a variable that starts at the nearer bound.
func (r *rounder) measure(list *[]variable, v variable, coef, value, lower, upper float64) bool {
	v.sign, v.bound = 1, lower
	if upper-value < value-lower {
		v.sign, v.bound = -1, upper
	}
	if !(math.Abs(v.bound) < tol.HugeBound) {
		return false
	}
	r.side, r.size = r.side-coef*v.bound, r.size+math.Abs(coef*v.bound)
	if lower != upper {
		v.coef, v.value, v.width = coef*v.sign*v.step, max(0, v.sign*(value-v.bound)/v.step), (upper-lower)/v.step
		*list = append(*list, v)
	}
	return true
}

// nearestBound returns a column's distance from its nearest bound, and that bound
// if it is a variable one: sign is then 1 for a lower and -1 for an upper bound.
func (r *rounder) nearestBound(col int32) (distance float64, nearest analysis.VariableBound, sign float64) {
	value := r.x[col]
	distance = min(value-r.Lower[col], r.Upper[col]-value)
	below, above := r.VariableBounds(col)
	for i, bounds := range [2][]analysis.VariableBound{below, above} {
		for _, b := range bounds {
			direction := float64(1 - 2*i)
			if gap := direction * (value - b.Constant - b.Coef*r.x[b.Col]); gap <= distance+tol.Primal {
				distance, nearest, sign = gap, b, direction
			}
		}
	}
	return distance, nearest, sign
}

func (r *rounder) substituteContinuous(col int32, coef float64) bool {
	_, through, sign := r.nearestBound(col)
	if sign == 0 {
		return r.measure(&r.continuous, variable{col: col, step: 1}, coef, r.x[col], r.Lower[col], r.Upper[col])
	}
	r.whole.Add(through.Col, coef*through.Coef)
	lower, upper := through.Constant, math.Inf(1)
	if sign < 0 {
		lower, upper = math.Inf(-1), through.Constant
	}
	return r.measure(&r.continuous, variable{col: col, through: through, step: 1}, coef, r.x[col]-through.Coef*r.x[through.Col], lower, upper)
}

// bestDivisor returns the divisor of the deepest cut, or 0 if none cuts. It may
// leave some integers measured from their other bound.
func (r *rounder) bestDivisor() (best float64) {
	const maxDivisors = 8
	var slack, norm, largest float64
	for _, v := range r.continuous {
		if v.coef < 0 {
			slack += v.coef * v.value
			if v.value > tol.Integer {
				norm += v.coef * v.coef
			}
		}
	}
	r.divisors = r.divisors[:0]
	for _, v := range r.integers {
		size := math.Abs(v.coef)
		if v.value > tol.Integer && size > tol.Efficacy && len(r.divisors) < maxDivisors && !slices.Contains(r.divisors, size) {
			r.divisors = append(r.divisors, size)
		}
		largest = max(largest, size)
	}
	deepest := tol.Efficacy
	try := func(divisor float64) bool {
		depth := r.depth(divisor, slack, norm)
		if depth <= deepest*(1+tol.Integer) || divisor*tol.CutRange < max(largest, r.size) {
			return false
		}
		best, deepest = divisor, depth
		return true
	}
	for _, divisor := range r.divisors {
		try(divisor)
	}
	if best == 0 {
		return 0
	}
	for first, part := best, 2.0; part <= 8; part *= 2 {
		try(first / part)
	}
	for i := range r.integers {
		if v := r.integers[i]; v.value > tol.Integer && v.width < tol.CutRange {
			side := r.side
			r.integers[i], r.side = v.complemented(), side-v.coef*v.width
			if !try(best) {
				r.integers[i], r.side = v, side
			}
		}
	}
	return best
}

func (v variable) complemented() variable {
	v.bound += v.sign * v.width * v.step
	v.sign, v.coef, v.value = -v.sign, -v.coef, v.width-v.value
	return v
}

// rounded measures from the whole number above, which keeps all the digits of a
// tiny negative coefficient. A wide range would magnify the loss of any.
func rounded(coef, fraction float64) float64 {
	floor := math.Floor(coef)
	return max(floor, floor+1+(coef-(floor+1))/(1-fraction))
}

// depth estimates the cut's efficacy. Variables at their bounds do not count
// toward its norm, as the LP is least likely to move them.
func (r *rounder) depth(divisor, slack, norm float64) float64 {
	floor := math.Floor(r.side / divisor)
	fraction := r.side/divisor - floor
	if fraction < tol.Fraction || fraction > 1-tol.Fraction {
		return 0
	}
	scale := 1 / (divisor * (1 - fraction))
	violation, norm := slack*scale-floor, norm*scale*scale
	for i := range r.integers {
		if v := &r.integers[i]; v.value > tol.Integer {
			coef := rounded(v.coef/divisor, fraction)
			violation, norm = violation+coef*v.value, norm+coef*coef
		}
	}
	return violation / math.Sqrt(norm+tol.Efficacy)
}

// write turns the cut back into the problem's columns.
func (r *rounder) write(divisor float64, add func(lp.Row)) bool {
	floor := math.Floor(r.side / divisor)
	fraction := r.side/divisor - floor
	lower, size := -floor, r.size/divisor/(1-fraction)
	put := func(v *variable, coef float64) {
		if coef == 0 {
			return
		}
		factor := -coef * v.sign / v.step
		lower, size = lower+factor*v.bound, size+math.Abs(factor*v.bound)
		if v.row != nil {
			r.cut.AddRow(v.row, factor)
			return
		}
		r.cut.Add(v.col, factor)
		if v.through.Coef != 0 {
			r.cut.Add(v.through.Col, -factor*v.through.Coef)
		}
	}
	for i := range r.integers {
		put(&r.integers[i], rounded(r.integers[i].coef/divisor, fraction))
	}
	for i := range r.continuous {
		put(&r.continuous[i], min(0, r.continuous[i].coef)/divisor/(1-fraction))
	}
	return finish(r.Problem, r.cut, lower, size, r.x, add)
}
