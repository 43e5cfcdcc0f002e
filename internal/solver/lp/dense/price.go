package dense

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// violation is a basic column or a slack row that lies beyond a bound.
type violation struct {
	at     int32   // the column's place in the basis, or absent for a row
	row    int32   // the row's number
	amount float64 // how far beyond
	sign   float64 // 1 if it must rise, -1 if it must fall
}

// price picks what leaves the basis: the steepest edge among the columns, or a
// row. Pooled cuts are tried only once everything else holds.
func (e *engine) price() (worst violation, found bool) {
	best := 0.0
	width := kernel.Pad(len(e.binding))
	for i, col := range e.basic {
		amount, sign := beyond(e.x[col], e.lower[col], e.upper[col])
		// A fixed column is held tighter: beside a big M, a trace of it counts.
		if amount <= e.tolerance && (amount <= e.tolerance/1000 || e.lower[col] < e.upper[col]) {
			continue
		}
		row := e.inverse.Row(i)[:width]
		if score := amount * amount / kernel.Dot(row, row); score > best && !e.isRounding(col, amount, e.x[col]) {
			best, worst = score, violation{at: int32(i), amount: amount, sign: sign}
		}
	}
	e.multiply(e.activity, e.sequence[:e.static], e.x)
	for id, activity := range e.activity[:e.static] {
		amount, sign := beyond(activity, e.rowLower[id], e.rowUpper[id])
		if amount <= e.tolerance || e.bindingAt[id] != absent || e.isRounding(^int32(id), amount, activity) {
			continue
		}
		if score := amount * amount; score > best && e.sparse != nil {
			if score /= e.edgeWeight(&e.sparse[id]); score > best {
				best, worst = score, violation{at: absent, row: int32(id), amount: amount, sign: sign}
			}
		} else if score > best {
			best, worst = score, violation{at: absent, row: int32(id), amount: amount, sign: sign}
		}
	}
	if best > 0 {
		return worst, true
	}
	if worst, found = e.priceCuts(e.pool); !found && len(e.overflow) > 0 {
		return e.priceCuts(e.overflow)
	}
	return worst, found
}

// priceCuts returns the most violated of some rows of the dense matrix.
func (e *engine) priceCuts(rows []int32) (worst violation, found bool) {
	e.dense.Dots(e.activity, rows, e.x)
	for i, row := range rows {
		id := row + e.firstDense
		amount, sign := beyond(e.activity[i], e.rowLower[id], e.rowUpper[id])
		if amount > e.tolerance && amount > worst.amount && e.bindingAt[id] == absent && !e.isRounding(^id, amount, e.activity[i]) {
			worst = violation{at: absent, row: id, amount: amount, sign: sign}
		}
	}
	return worst, worst.amount > 0
}

// allowance is a violation that is tolerated, as no pivot mends it and no proof confirms it.
type allowance struct {
	variable int32 // a column's number, or the bitwise complement of a row's
	amount   float64
}

func (e *engine) variable(v violation) int32 {
	if v.at == absent {
		return ^v.row
	}
	return e.basic[v.at]
}

// isRounding reports whether a variable of the given value may miss its bound by amount.
func (e *engine) isRounding(variable int32, amount, value float64) bool {
	if amount <= tol.Resolution*math.Abs(value) || variable < 0 && amount <= e.rows[^variable].Rounding {
		return true
	}
	for _, x := range e.allowances {
		if x.variable == variable && amount <= x.amount {
			return true
		}
	}
	return false
}

// beyond returns how far value lies outside its bounds, and the way back.
func beyond(value, lower, upper float64) (amount, sign float64) {
	if value > upper {
		return value - upper, -1
	}
	return lower - value, 1
}

// edgeWeight returns the squared length of the dual edge on which a row would leave.
func (e *engine) edgeWeight(row *lp.Row) float64 {
	places := e.nonzeroAt[:0]
	for i, col := range row.Cols {
		if at := e.basicAt[col]; at != absent {
			e.gathered[len(places)] = row.Coefs[i]
			places = append(places, at)
		}
	}
	e.nonzeroAt = places
	rho := e.padded(e.rho)
	e.inverse.Combine(rho, places, e.gathered)
	return 1 + kernel.Dot(rho, rho)
}
