package sparse

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/lu"
	"github.com/owac/owac/internal/system/kernel"
)

// computeRho sets rho to a row of the inverse, and that position's weight.
func (e *engine) computeRho(position int32) {
	e.factors.SolveLeaving(position, &e.rho)
	weight, largest := e.rho.Norms()
	e.weights[position], e.rowScale = max(weight, lu.Trace), max(1, largest)
}

// computePivotRow sets alpha to how fast the basic variable of rho's row rises
// with each nonbasic one.
func (e *engine) computePivotRow() {
	alpha := &e.alpha
	if e.alphaIsDense {
		clear(alpha.Values)
	}
	alpha.Clear()
	const listingCost = 8
	work, limit := 0, e.variables()/listingCost
	for _, i := range e.rho.Index[:min(len(e.rho.Index), limit+1)] {
		if work += 1 + len(e.rows[i].Cols); work > limit || e.rows[i].line != none {
			work = math.MaxInt
			break
		}
	}
	if e.alphaIsDense = work > limit; e.alphaIsDense {
		e.subtractRows(alpha.Values, &e.rho)
		slacks := alpha.Values[e.firstSlack:]
		for _, i := range e.rho.Index {
			slacks[i] = e.rho.Values[i]
		}
		return
	}
	for _, i := range e.rho.Index {
		r, value := e.rows[i], e.rho.Values[i]
		coefs := r.Coefs[:len(r.Cols)]
		for at, col := range r.Cols {
			alpha.Add(col, -value*coefs[at])
		}
		alpha.Add(e.slack(i), value)
	}
}

// computeColumn sets column to how fast the basic variables fall as v rises.
func (e *engine) computeColumn(v int32) {
	e.column.Clear()
	e.addColumn(&e.column, v, 1)
	e.factors.SolveEntering(&e.column)
}

// pivotAgrees reports whether the row and the column give the same pivot.
func (e *engine) pivotAgrees(position, entering int32, tolerance float64) bool {
	pivot := e.column.Values[position]
	return math.Abs(pivot+e.alpha.Values[entering]) < tolerance*math.Abs(pivot)
}

// pivot exchanges the basic variable at a position, which goes to target, for the
// entering one. It needs rho, alpha and column, and returns the change of the objective.
func (e *engine) pivot(position, entering int32, target float64) (change float64) {
	leaving, pivot := e.basic[position], e.column.Values[position]
	e.updateDuals(entering, leaving)

	step := (e.x[leaving] - target) / pivot
	change = -step * pivot * e.reduced[leaving]
	e.factors.SolveAt(e.rowValues, &e.rho, e.column.Index)
	e.factors.Replace(position, pivot)

	e.basic[position], e.position[entering], e.position[leaving] = entering, position, none
	e.x[leaving], e.direction[entering] = target, 0
	if e.lower[leaving] < e.upper[leaving] {
		if e.direction[leaving] = 1; target == e.upper[leaving] {
			e.direction[leaving] = -1
		}
	}
	e.updatePrimal(position, step)
	e.iterations++
	return change
}

// updateDuals takes the dual step at which the entering variable's reduced cost is 0.
func (e *engine) updateDuals(entering, leaving int32) {
	alpha, reduced := e.alpha.Values, e.reduced
	step := reduced[entering] / alpha[entering]
	if step != 0 && e.alphaIsDense {
		kernel.AddScaled(reduced[:e.width()], -step, alpha)
	} else if step != 0 {
		for _, v := range e.alpha.Index {
			reduced[v] -= step * alpha[v]
		}
	}
	reduced[entering], reduced[leaving] = 0, step
}

// updatePrimal moves the variable that has entered at a position by step and the
// other basic ones with it, and updates their weights and merits. For the weights,
// rowValues has the inverse times rho at the column's entries.
func (e *engine) updatePrimal(entered int32, step float64) {
	const leastWeight = 1e-4 // cancellation must not make a row look free of cost
	column, tau, weights, x, basic := e.column.Values, e.rowValues, e.weights, e.x, e.basic
	inverse := 1 / column[entered]
	weight, value := weights[entered]*inverse*inverse, x[basic[entered]]+step
	for i, position := range e.column.Index {
		entry, v := column[position], basic[position]
		updated := weights[position] + entry*(entry*weight-2*inverse*tau[i])
		if !(updated > leastWeight) {
			updated = leastWeight
		}
		weights[position] = updated
		x[v] -= step * entry
	}
	weights[entered], x[basic[entered]] = weight, value
	e.updateMerits(e.column.Index)
}
