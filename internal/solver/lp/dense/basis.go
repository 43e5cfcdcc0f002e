package dense

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// basis is a vertex: the binding rows fix the basic columns, and the other
// columns sit at a bound.
type basis struct {
	binding []int32 // row numbers
	basic   []int32 // column numbers
	basicAt []int32 // each column's place in basic, or absent

	// inverse has a row for each basic column and a column for each binding
	// row. Its rows are zero beyond that, up to the kernels' padding.
	inverse kernel.Matrix
	age     int // pivots since inverse was built

	// direction and side say which way a column or a binding row can move off
	// its bound: 1 up, -1 down, 0 not at all (it is basic or fixed).
	direction, side []float64
	reduced, dual   []float64
}

// reserve makes room for k binding rows.
func (e *engine) reserve(k int) {
	if k <= e.inverse.Stride && e.sequence != nil {
		return
	}
	room := kernel.Pad(min(k+k/2, maxBinding) + 1)
	larger := kernel.NewMatrix(room, room)
	for i := range e.basic {
		copy(larger.Row(i), e.inverse.Row(i))
	}
	e.inverse = larger
	for _, v := range []*[]float64{&e.rho, &e.column, &e.gathered, &e.scratch} {
		longer := kernel.Vector(room)
		copy(longer, *v)
		*v = longer
	}
	for len(e.sequence) < max(room, e.static) {
		e.sequence = append(e.sequence, int32(len(e.sequence)))
	}
	e.candidates = append(e.candidates, make([]candidate, e.n+room+1-len(e.candidates))...)
}

// padded returns the part of a scratch vector that the kernels use, zeroed.
func (e *engine) padded(v []float64) []float64 {
	v = v[:kernel.Pad(len(e.binding))]
	clear(v)
	return v
}

// applyInverse sets dst to inverse · v, where v has a value for each binding row.
func (e *engine) applyInverse(dst, v []float64) {
	k, nonzeros := len(e.binding), 0
	if e.sparse != nil {
		for _, value := range v {
			if value != 0 {
				nonzeros++
			}
		}
	}
	if e.sparse == nil || 12*nonzeros > k {
		e.inverse.Dots(dst, e.sequence[:k], v)
		return
	}
	clear(dst[:k])
	for t, value := range v {
		if value != 0 {
			for i := range k {
				dst[i] += value * e.inverse.Data[i*e.inverse.Stride+t]
			}
		}
	}
}

// express sets rho so that the binding rows, weighted by it, match the dense
// row on the basic columns.
func (e *engine) express(row []float64) {
	rows, count := e.sequence[:len(e.basic)], 0
	if e.sparse != nil {
		rows = e.nonzeroAt[:0]
	}
	for i, col := range e.basic {
		e.gathered[count] = row[col]
		if e.sparse == nil {
			count++
		} else if row[col] != 0 {
			rows = append(rows, int32(i))
			count++
		}
	}
	if e.sparse != nil {
		e.nonzeroAt = rows
	}
	e.inverse.Combine(e.padded(e.rho), rows, e.gathered)
}

// subtractRows takes the binding rows, weighted by factors, from dst.
func (e *engine) subtractRows(dst, factors []float64) {
	for t := range e.binding {
		e.scratch[t] = -factors[t]
	}
	e.addRows(dst, e.binding, e.scratch)
}

func (e *engine) computeDuals() {
	copy(e.reduced, e.workingCost)
	clear(e.dual)
	for range 2 { // the second pass removes the first one's rounding error
		e.express(e.reduced)
		e.subtractRows(e.reduced, e.rho)
		for t := range e.dual {
			e.dual[t] += e.rho[t]
		}
	}
	e.primalStale, e.dualVersion = true, e.costVersion
}

// place picks the bound at which something with the given reduced cost must
// sit, and keeps its present direction where either will do.
func place(reduced, direction, lower, upper float64) (value, newDirection float64, feasible bool) {
	switch {
	case lower == upper:
		return lower, 0, true
	case lower < -math.MaxFloat64 && upper > math.MaxFloat64:
		return 0, 1, math.Abs(reduced) <= tol.DualNoise
	case lower < -math.MaxFloat64:
		return upper, -1, reduced <= tol.DualNoise
	case upper > math.MaxFloat64:
		return lower, 1, reduced >= -tol.DualNoise
	case reduced < -tol.Dual || direction < 0 && reduced <= tol.Dual:
		return upper, -1, true
	}
	return lower, 1, true
}

// computePrimal moves everything nonbasic to its proper bound and computes the basic
// columns. It reports whether the basis is dual feasible.
func (e *engine) computePrimal() bool {
	feasible := true
	for j, at := range e.basicAt {
		if at != absent {
			e.x[j] = 0
			continue
		}
		var ok bool
		e.x[j], e.direction[j], ok = place(e.reduced[j], e.direction[j], e.lower[j], e.upper[j])
		feasible = feasible && ok
	}
	passes := 1
	if e.age == 0 {
		passes = 2 // a fresh inverse is asked for when accuracy matters
	}
	for range passes {
		missing := e.padded(e.gathered)
		e.multiply(missing, e.binding, e.x)
		for t, id := range e.binding {
			target, side, ok := place(e.dual[t], e.side[t], e.rowLower[id], e.rowUpper[id])
			missing[t], e.side[t] = target-missing[t], side
			feasible = feasible && ok
		}
		e.moveBasics(missing)
	}
	e.primalStale = !feasible
	return feasible
}

// moveBasics moves the basic columns so that the binding rows change as given.
func (e *engine) moveBasics(change []float64) {
	e.applyInverse(e.column, change)
	for i, col := range e.basic {
		e.x[col] += e.column[i]
	}
}

func (e *engine) refactor() {
	e.keptRows = append(e.keptRows[:0], e.binding...)
	e.keptColumns = append(e.keptColumns[:0], e.basic...)
	e.keptSides = append(e.keptSides[:0], e.side...)
	e.rebuild(e.keptRows, e.keptColumns)
	for i, id := range e.keptRows {
		if t := e.bindingAt[id]; t != absent {
			e.side[t] = e.keptSides[i]
		}
	}
}

// rebuild builds the inverse anew, a row at a time with partial pivoting. It
// leaves out rows that depend on the earlier ones, and reorders columns.
func (e *engine) rebuild(rows, columns []int32) {
	for _, id := range rows {
		e.hold(id)
	}
	e.emptyBasis()
	for _, id := range rows {
		leaving := violation{row: id, at: absent}
		size, _ := e.pivotRow(leaving)
		best := 0
		for i, col := range columns {
			if math.Abs(e.alpha[col]) > math.Abs(e.alpha[columns[best]]) {
				best = i
			}
		}
		if col := columns[best]; math.Abs(e.alpha[col]) > 10*tol.Noise*size {
			e.pivotColumn(col)
			e.exchange(leaving, col)
			columns = slices.Delete(columns, best, best+1)
		}
		e.release(id)
	}
	e.age = 0
	e.computeDuals()
}

func (e *engine) emptyBasis() {
	for i, id := range e.binding {
		e.bindingAt[id] = absent
		e.basicAt[e.basic[i]] = absent
		e.release(id)
	}
	e.binding, e.basic, e.side, e.dual = e.binding[:0], e.basic[:0], e.side[:0], e.dual[:0]
}
