package dense

import "github.com/owac/owac/internal/system/kernel"

// pivot moves to the next basis. The pivot row is in alpha and rho.
func (e *engine) pivot(leaving violation, entering choice) {
	if len(entering.flips) > 0 {
		e.flip(entering.flips)
	}
	price := leaving.sign * entering.slack / entering.size
	kernel.AddScaled(e.reduced, -price, e.alpha)
	for t := range e.dual {
		e.dual[t] -= price * e.rho[t]
	}

	move := leaving.sign * entering.remaining / e.entry(entering.variable)
	e.pivotColumn(entering.variable)
	for i, col := range e.basic {
		e.x[col] += move * e.column[i]
	}
	if col := entering.variable; col >= 0 {
		e.x[col] += move
		e.reduced[col] = 0
	}

	if leaving.at == absent {
		e.exchange(leaving, entering.variable)
		t := e.bindingAt[leaving.row]
		e.dual[t] = price
		if e.rowLower[leaving.row] < e.rowUpper[leaving.row] {
			e.side[t] = leaving.sign
		}
		return
	}
	col := e.basic[leaving.at]
	e.exchange(leaving, entering.variable)
	e.reduced[col] = price
	e.x[col] = e.lower[col]
	if leaving.sign < 0 {
		e.x[col] = e.upper[col]
	}
	if e.lower[col] < e.upper[col] {
		e.direction[col] = leaving.sign
	}
}

// entry returns a candidate variable's entry in the pivot row.
func (e *engine) entry(variable int32) float64 {
	if variable >= 0 {
		return e.alpha[variable]
	}
	return e.rho[^variable]
}

// flip moves the candidates to their other bounds.
func (e *engine) flip(flips []candidate) {
	change := e.padded(e.gathered)
	for i := range flips {
		col := flips[i].variable
		if col < 0 {
			t, id := ^col, e.binding[^col]
			change[t] += e.side[t] * (e.rowUpper[id] - e.rowLower[id])
			e.side[t] *= -1
			continue
		}
		target := e.upper[col]
		if e.direction[col] < 0 {
			target = e.lower[col]
		}
		e.addColumn(change, e.binding, col, e.x[col]-target)
		e.x[col] = target
		e.direction[col] *= -1
	}
	e.moveBasics(change)
}

// pivotColumn sets column to how the basic columns move with the variable.
func (e *engine) pivotColumn(variable int32) {
	if variable < 0 {
		for i := range e.basic {
			e.column[i] = e.inverse.Data[i*e.inverse.Stride+int(^variable)]
		}
		return
	}
	entries := e.padded(e.gathered)
	e.addColumn(entries, e.binding, variable, -1)
	e.applyInverse(e.column, entries)
}

// exchange updates the basis and its inverse, from rho and column. A row that
// comes to bind has a dual and a side of 0.
func (e *engine) exchange(leaving violation, variable int32) {
	k, pivot := len(e.basic), e.entry(variable)
	e.reserve(k + 1)
	e.age++
	if leaving.at == absent {
		e.hold(leaving.row) // before the pool can drop it
	}
	width, column := kernel.Pad(k), e.column[:k]
	for i, value := range column {
		// Dropping what cancellation left keeps a sparse inverse sparse.
		if column[i] = value / pivot; value < 1e-15 && value > -1e-15 {
			column[i] = 0
		}
	}
	rho := e.rho[:width]
	for t := range rho[:k] {
		rho[t] = -rho[t]
	}
	e.inverse.AddOuter(column, rho)

	if variable >= 0 {
		at := int(leaving.at)
		if at == absent {
			at = k
			e.basic = append(e.basic, variable)
			e.column[k] = 1 / pivot
		} else {
			e.basicAt[e.basic[at]] = absent
		}
		row := e.inverse.Row(at)[:width]
		for t, value := range rho {
			row[t] = value / pivot
		}
		e.basic[at], e.basicAt[variable], e.direction[variable] = variable, int32(at), 0
	} else {
		id := e.binding[^variable]
		e.bindingAt[id] = absent
		e.addToPool(id)
		e.release(id)
	}

	switch {
	case leaving.at == absent && variable >= 0:
		e.binding, e.side, e.dual = append(e.binding, 0), append(e.side, 0), append(e.dual, 0)
		if k == width {
			for i := range e.basic {
				clear(e.inverse.Row(i)[k : k+kernel.Block])
			}
		}
		e.bind(leaving.row, k)
	case leaving.at == absent:
		e.bind(leaving.row, int(^variable))
	case variable < 0:
		e.shrink(int(leaving.at), int(^variable))
	}
}

// bind puts a row at place t of the basis, with column as its part of the inverse.
func (e *engine) bind(id int32, t int) {
	for i := range e.basic {
		e.inverse.Data[i*e.inverse.Stride+t] = e.column[i]
	}
	e.binding[t], e.bindingAt[id], e.side[t], e.dual[t] = id, int32(t), 0, 0
}

// shrink drops the basic column at place i and the binding row at place t.
func (e *engine) shrink(i, t int) {
	last := len(e.basic) - 1
	e.basicAt[e.basic[i]] = absent
	if i != last {
		copy(e.inverse.Row(i)[:last+1], e.inverse.Row(last))
		e.basic[i] = e.basic[last]
		e.basicAt[e.basic[i]] = int32(i)
	}
	if t != last {
		e.binding[t], e.side[t], e.dual[t] = e.binding[last], e.side[last], e.dual[last]
		e.bindingAt[e.binding[t]] = int32(t)
	}
	for r := range last {
		row := e.inverse.Row(r)
		row[t] = row[last]
		row[last] = 0
	}
	e.binding, e.basic, e.side, e.dual = e.binding[:last], e.basic[:last], e.side[:last], e.dual[:last]
}
