package sparse

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp/lu"
)

// wear reaches 1 when the basis is worth factoring afresh.
func (e *engine) wear() float64 {
	const denseSpeed = 4
	recomputing := 3*(len(e.columns.Entries)+len(e.links)+len(e.denseRows)*e.n/denseSpeed) + 4*e.variables()
	return e.factors.Wear(recomputing)
}

// factor factors the basis. Slacks take the place of columns that make it singular.
func (e *engine) factor() {
	if !e.keepRows && !e.boundsMoved && !e.primalStale {
		e.removeIdleRows()
	}
	for {
		spare, rows := e.factors.Factor(e.describeBasis())
		if len(spare)+len(rows) == 0 {
			return
		}
		for _, position := range spare {
			e.position[e.basic[position]], e.basic[position] = none, none
		}
		for _, row := range rows {
			e.basic, e.weights = append(e.basic, e.slack(row)), append(e.weights, 1)
			e.direction[e.slack(row)] = 0
		}
		e.closeGaps()
		e.primalStale, e.dualStale = true, true
	}
}

// closeGaps renumbers the positions, some of which have been vacated.
func (e *engine) closeGaps() {
	count := 0
	for position, v := range e.basic {
		if v != none {
			e.basic[count], e.weights[count], e.position[v] = v, e.weights[position], int32(count)
			count++
		}
	}
	e.basic, e.weights, e.meritsStale = e.basic[:count], e.weights[:count], true
}

func (e *engine) describeBasis() *lu.Basis {
	b := &e.input
	b.Slacks, b.Positions, b.Sources, b.Dense = e.position[e.firstSlack:e.variables()], b.Positions[:0], b.Sources[:0], b.Dense[:0]
	b.Columns.Reset()
	for j, position := range e.position[:e.n] {
		if position == none {
			continue
		}
		b.Positions, b.Sources = append(b.Positions, position), append(b.Sources, int32(j))
		b.Columns.AddAll(e.columns.Line(j))
		for at := e.firstLink[j]; at != none; at = e.links[at].next {
			b.Columns.Add(e.links[at].row, e.links[at].coef)
		}
		b.Columns.End()
	}
	for i, row := range e.denseRows {
		b.Dense = append(b.Dense, lu.DenseRow{Row: row, Coefs: e.dense.Row(int(e.denseLines[i]))})
	}
	return b
}

// setBasis takes up the given columns, and the slacks of the rows that do not
// bind. They need not make a basis.
func (e *engine) setBasis(columns, binding []int32) {
	for v := range e.position {
		e.position[v] = none
	}
	e.basic = e.basic[:0]
	for row := range int32(len(e.rows)) {
		e.position[e.slack(row)], e.basic = row, append(e.basic, e.slack(row))
	}
	for _, row := range binding {
		e.position[e.slack(row)], e.basic[row] = none, none
	}
	for _, col := range columns {
		if e.position[col] == none {
			e.position[col], e.basic = 0, append(e.basic, col)
		}
	}
	e.weights = slices.Grow(e.weights[:0], len(e.basic))[:len(e.basic)]
	for i := range e.weights {
		e.weights[i] = 1
	}
	clear(e.direction)
	e.closeGaps()
	e.primalStale, e.dualStale, e.preferPrimal = true, true, false
	e.factor()
}

// solveDuals sets rho to the duals at which the basic variables have the given
// costs. Those beyond the end of costs cost nothing.
func (e *engine) solveDuals(costs []float64) {
	e.rho.Clear()
	for position, v := range e.basic {
		if int(v) < len(costs) && costs[v] != 0 {
			e.rho.Add(int32(position), costs[v])
		}
	}
	e.factors.SolveTransposed(&e.rho)
}

// computeDuals computes the reduced costs from the working costs.
func (e *engine) computeDuals() {
	copy(e.reduced, e.cost[:e.width()])
	e.correctDuals()
	if e.careful {
		e.correctDuals()
	}
	e.dualStale, e.placed = false, none
}

// correctDuals removes what reduced cost the basic variables have.
func (e *engine) correctDuals() {
	e.solveDuals(e.reduced)
	e.subtractRows(e.reduced, &e.rho)
	for _, row := range e.rho.Index {
		e.reduced[e.slack(row)] += e.rho.Values[row]
	}
}
