package lpsolve

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp/lu"
)

// factored is the basis on our side, as the library does not show its own factors.
type factored struct {
	factors   lu.Solver
	isCurrent bool
	positions []int32 // of each column, or lu.None
	solution  lu.Vector
}

// factor factors the basis, and mends it if it is singular or not square.
func (e *engine) factor() {
	for !e.isCurrent {
		b, columns := e.describeBasis()
		spare, rows := e.factors.Factor(b)
		for _, position := range spare {
			e.basis.columns[columns[position]] = atLower
		}
		for _, k := range rows {
			if int(k) < len(e.rows) {
				e.basis.rows[k] = basic
			} else {
				e.cuts[int(k)-len(e.rows)].binding = false
			}
		}
		e.isCurrent = len(spare)+len(rows) == 0
	}
	e.solution.Grow(len(e.rows) + len(e.cuts))
}

// describeBasis also returns the library's column at each of the first positions.
func (e *engine) describeBasis() (b *lu.Basis, columns []int32) {
	b = &lu.Basis{}
	e.positions = slices.Repeat([]int32{lu.None}, len(e.x))
	for j, part := range e.negative {
		if col := int32(j); e.basis.columns[col] == basic || part != 0 && e.basis.columns[part] == basic {
			if e.basis.columns[col] != basic {
				col = part
			}
			e.positions[j] = int32(len(columns))
			b.Positions, columns = append(b.Positions, e.positions[j]), append(columns, col)
		}
	}
	var byRow lu.Lines
	byRow.Reset()
	next := int32(len(columns))
	for k := range len(e.rows) + len(e.cuts) {
		row := e.multiplier(k, 0).Row
		for i, col := range row.Cols {
			if e.positions[col] != lu.None && row.Coefs[i] != 0 {
				byRow.Add(e.positions[col], row.Coefs[i])
			}
		}
		byRow.End()
		if b.Slacks = append(b.Slacks, lu.None); !e.isBinding(k) {
			b.Slacks[k] = next
			next++
		}
	}
	b.Columns.Transpose(&byRow, len(columns))
	return b, columns
}

func (e *engine) isBinding(k int) bool {
	if k < len(e.rows) {
		return e.basis.rows[k] != basic
	}
	return e.cuts[k-len(e.rows)].binding
}

// computeDuals computes the duals of the basis. The library gives none after a solve cut short.
func (e *engine) computeDuals() {
	e.factor()
	e.solution.Clear()
	for j, position := range e.positions {
		if position != lu.None {
			e.solution.Add(position, e.cost[j])
		}
	}
	e.factors.SolveTransposed(&e.solution)
	e.duals = append(append(e.duals[:0], 0), e.solution.Values[:len(e.rows)+len(e.cuts)]...)
}
