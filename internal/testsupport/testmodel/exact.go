package testmodel

import (
	"math"
	"math/big"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/model"
)

// Exact solves a small model without terms in rational arithmetic: it tries
// every value of the integer columns, which must be bounded, and runs a
// textbook simplex on the rest. The status is Optimal, Infeasible or Unbounded.
func Exact(m *model.Model) (status lp.Status, optimum float64) {
	status, optimum, _ = ExactPoint(m)
	return status, optimum
}

// ExactPoint is Exact, with a point that reaches the optimum.
func ExactPoint(m *model.Model) (status lp.Status, optimum float64, best []float64) {
	j := slices.IndexFunc(m.Columns, func(c model.Column) bool { return c.Integer && c.Lower != c.Upper })
	if j < 0 {
		return exactLP(m)
	}
	status = lp.Infeasible
	fixed := *m
	fixed.Columns = slices.Clone(m.Columns)
	for value := m.Columns[j].Lower; value <= m.Columns[j].Upper && status != lp.Unbounded; value++ {
		fixed.Columns[j].Lower, fixed.Columns[j].Upper = value, value
		branch, found, point := ExactPoint(&fixed)
		if branch == lp.Unbounded || branch == lp.Optimal && (status == lp.Infeasible || m.Objective.Sign()*(found-optimum) < 0) {
			status, optimum, best = branch, found, point
		}
	}
	return status, optimum, best
}

// dictionary gives each basic variable, and the cost in its last row, as a
// constant (the last entry) plus multiples of the nonbasic ones. All are >= 0.
type dictionary struct {
	rows            [][]*big.Rat
	basic, nonbasic []int
}

func exactLP(m *model.Model) (lp.Status, float64, []float64) {
	sign := m.Objective.Sign()
	status, optima, x := exactInTurn(m, []model.Linear{addMultiple(model.Linear{}, sign, m.Objective.Linear)})
	if status != lp.Optimal {
		return status, 0, nil
	}
	cost, _ := optima[0].Float64()
	return status, sign * cost, x
}

// exactInTurn minimises each cost over the optima of those before it, within m's bounds and linear rows.
func exactInTurn(m *model.Model, costs []model.Linear) (status lp.Status, optima []*big.Rat, x []float64) {
	// Each column is a difference of two variables. Variable 0 eases every row.
	width := 2*len(m.Columns) + 1
	line := func(l model.Linear, factor, constant, easing float64) []*big.Rat {
		row := make([]*big.Rat, width+1)
		for i := range row {
			row[i] = new(big.Rat)
		}
		for i, col := range l.Cols {
			row[1+2*col].SetFloat64(factor * l.Coefs[i])
			row[2+2*col].SetFloat64(-factor * l.Coefs[i])
		}
		row[0].SetFloat64(easing)
		row[width].SetFloat64(constant)
		return row
	}
	var d dictionary
	between := func(l model.Linear, lower, upper float64) {
		if !math.IsInf(lower, 0) {
			d.rows = append(d.rows, line(l, 1, -lower, 1))
		}
		if !math.IsInf(upper, 0) {
			d.rows = append(d.rows, line(l, -1, upper, 1))
		}
	}
	for j, column := range m.Columns {
		between(model.Linear{Cols: []int32{int32(j)}, Coefs: []float64{1}}, column.Lower, column.Upper)
	}
	for _, row := range m.Rows {
		between(row.Linear, row.Lower, row.Upper)
	}
	for v := range width + len(d.rows) {
		if v < width {
			d.nonbasic = append(d.nonbasic, v)
		} else {
			d.basic = append(d.basic, v)
		}
	}
	for _, cost := range slices.Backward(costs) {
		d.rows = append(d.rows, line(cost, 1, cost.Constant, 0))
	}
	d.rows = append(d.rows, line(model.Linear{}, 0, 0, 1))
	if !d.findFeasible() {
		return lp.Infeasible, nil, nil
	}
	for range costs {
		if !d.minimize() {
			return lp.Unbounded, nil, nil
		}
		optima = append(optima, d.keepOptimal())
	}
	return lp.Optimal, optima, d.point(len(m.Columns))
}

// keepOptimal removes the last row, which is at its minimum, and the variables
// that would raise it. It returns that minimum.
func (d *dictionary) keepOptimal() *big.Rat {
	cost := d.rows[len(d.rows)-1]
	d.rows = d.rows[:len(d.rows)-1]
	for j := range d.nonbasic {
		if cost[j].Sign() > 0 {
			for _, row := range d.rows {
				row[j].SetInt64(0)
			}
		}
	}
	return cost[len(d.nonbasic)]
}

// point returns the value of each column. Only one of its two variables can be basic.
func (d *dictionary) point(columns int) []float64 {
	x := make([]float64, columns)
	for i, v := range d.basic {
		if 0 < v && v <= 2*columns {
			value, _ := d.rows[i][len(d.nonbasic)].Float64()
			x[(v-1)/2] += value * float64(2*(v%2)-1)
		}
	}
	return x
}

// findFeasible drives variable 0 to zero, and then removes it and its cost row.
func (d *dictionary) findFeasible() bool {
	constant, lowest := len(d.nonbasic), 0
	for i := range d.basic {
		if d.rows[i][constant].Cmp(d.rows[lowest][constant]) < 0 {
			lowest = i
		}
	}
	if len(d.basic) > 0 && d.rows[lowest][constant].Sign() < 0 {
		d.pivot(lowest, 0)
		if d.minimize(); d.rows[len(d.rows)-1][constant].Sign() > 0 {
			return false
		}
	}
	if i := slices.Index(d.basic, 0); i >= 0 {
		d.pivot(i, slices.IndexFunc(d.rows[i], func(r *big.Rat) bool { return r.Sign() != 0 }))
	}
	d.rows = d.rows[:len(d.rows)-1]
	for _, row := range d.rows {
		row[slices.Index(d.nonbasic, 0)].SetInt64(0)
	}
	return true
}

// minimize follows Bland's rule, and reports whether the last row has a minimum.
func (d *dictionary) minimize() bool {
	for constant := len(d.nonbasic); ; {
		entering, leaving := -1, -1
		for j, v := range d.nonbasic {
			if d.rows[len(d.rows)-1][j].Sign() < 0 && (entering < 0 || v < d.nonbasic[entering]) {
				entering = j
			}
		}
		if entering < 0 {
			return true
		}
		var tightest *big.Rat // a negated step
		for i, v := range d.basic {
			if d.rows[i][entering].Sign() >= 0 {
				continue
			}
			step := new(big.Rat).Quo(d.rows[i][constant], d.rows[i][entering])
			if leaving < 0 || step.Cmp(tightest) > 0 || step.Cmp(tightest) == 0 && v < d.basic[leaving] {
				leaving, tightest = i, step
			}
		}
		if leaving < 0 {
			return false
		}
		d.pivot(leaving, entering)
	}
}

func (d *dictionary) pivot(i, j int) {
	solved := d.rows[i]
	factor := new(big.Rat).Inv(new(big.Rat).Neg(solved[j]))
	solved[j].SetInt64(-1)
	for _, entry := range solved {
		entry.Mul(entry, factor)
	}
	var product big.Rat
	for r, row := range d.rows {
		if r == i || row[j].Sign() == 0 {
			continue
		}
		multiple := row[j]
		row[j] = new(big.Rat)
		for at, entry := range solved {
			if entry.Sign() != 0 {
				row[at].Add(row[at], product.Mul(multiple, entry))
			}
		}
	}
	d.basic[i], d.nonbasic[j] = d.nonbasic[j], d.basic[i]
}
