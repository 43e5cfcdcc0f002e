package piecewise

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// pressure holds the ways in which a model would gain from moving a value.
type pressure uint8

const (
	down pressure = 1 << iota
	up
)

// through returns the pressure on a part of a value that has the given factor in it.
func (p pressure) through(factor float64) pressure {
	switch {
	case factor == 0:
		return 0
	case factor < 0 && p != 0 && p != up|down:
		return p ^ (up | down)
	}
	return p
}

// byColumn holds the pressure on each column.
type byColumn []pressure

func pressures(m *model.Model, maxima []*model.Maximum) byColumn {
	pushed := make(byColumn, len(m.Columns))
	for _, o := range m.Objectives() {
		pushed.press(o.Expression, down.through(o.Sign()))
	}
	for i := range m.Rows {
		row, p := &m.Rows[i], pressure(0)
		if row.Upper < math.Inf(1) {
			p |= down
		}
		if row.Lower > math.Inf(-1) {
			p |= up
		}
		pushed.press(row.Expression, p)
	}
	for _, shown := range m.Shown {
		for _, member := range shown.Members {
			pushed.press(model.Expression{Terms: member.Terms}, 0) // for the sake of regrets
		}
	}
	for _, c := range slices.Backward(maxima) {
		for _, piece := range c.Pieces {
			pushed.pressLinear(piece, pushed[c.Column])
		}
	}
	return pushed
}

// press relies on this: an OWA rises with each of its outcomes, whatever its weights.
func (pushed byColumn) press(e model.Expression, p pressure) {
	pushed.pressLinear(e.Linear, p)
	for _, term := range e.Terms {
		own := p.through(term.Factor)
		if term.Regret {
			own |= down // each outcome is minimised alone first
		}
		for _, outcome := range term.Outcomes {
			pushed.pressLinear(outcome, own)
		}
	}
}

func (pushed byColumn) pressLinear(l model.Linear, p pressure) {
	for i := 0; p != 0 && i < len(l.Cols); i++ {
		pushed[l.Cols[i]] |= p.through(l.Coefs[i])
	}
}
