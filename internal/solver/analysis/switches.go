package analysis

import "github.com/owac/owac/internal/solver/lp/tol"

// Switch says that a nonnegative column is 0 unless one of some nonnegative integer
// columns is positive, as under make <= M · setup, or Σ load <= room · open.
type Switch struct {
	On  []int32
	Row int32
	// Reach is the most that the column can be for each unit of those.
	Reach float64
	// Alone is set if the row switches no other column.
	Alone bool
}

// Switches returns those of a column.
func (f *Facts) Switches(col int32) []Switch { return f.switches()[col] }

// SwitchesOfRow returns the columns without which a row holds its others at 0, or nil.
func (f *Facts) SwitchesOfRow(index int32) []int32 {
	row := &f.rows[index]
	on, _ := f.switchesIn(Side{row, index, 1, row.Upper})
	if on == nil {
		on, _ = f.switchesIn(Side{row, index, -1, -row.Lower})
	}
	return on
}

func (f *Facts) findSwitches() [][]Switch {
	switches := make([][]Switch, len(f.lower))
	for side := range f.Sides {
		on, room := f.switchesIn(side)
		if on == nil {
			continue
		}
		alone := len(side.Cols) == len(on)+1
		for at, col := range side.Cols {
			if coef := side.Sign * side.Coefs[at]; coef > 0 {
				switches[col] = append(switches[col], Switch{on, side.Index, room / coef, alone})
			}
		}
	}
	return switches
}

// switchesIn returns the columns that make room in a side, and the most room that
// one of them makes. They are nil unless the side holds its other columns at 0 without them.
func (f *Facts) switchesIn(side Side) (on []int32, room float64) {
	if side.Limit != 0 || side.Rounding > tol.Primal {
		return nil, 0
	}
	for at, col := range side.Cols {
		coef := side.Sign * side.Coefs[at]
		if f.lower[col] < 0 || coef < 0 && !f.integer[col] {
			return nil, 0
		}
		if coef < 0 {
			on = append(on, col)
			room = max(room, -coef)
		}
	}
	return on, room
}

// VariableBound bounds a continuous column by Constant + Coef · an integer column.
type VariableBound struct {
	Col            int32
	Coef, Constant float64
}

type variableBounds struct{ below, above [][]VariableBound }

// VariableBounds returns those of a continuous column.
func (f *Facts) VariableBounds(col int32) (below, above []VariableBound) {
	all := f.variableBounds()
	return all.below[col], all.above[col]
}

// IsVariableBound reports whether a row only bounds one continuous column by one integer column.
func (f *Facts) IsVariableBound(index int32) bool {
	row := &f.rows[index]
	return len(row.Cols) == 2 && f.integer[row.Cols[0]] != f.integer[row.Cols[1]] && row.Rounding <= tol.Primal
}

func (f *Facts) findVariableBounds() variableBounds {
	all := variableBounds{make([][]VariableBound, len(f.lower)), make([][]VariableBound, len(f.lower))}
	for side := range f.Sides {
		if !f.IsVariableBound(side.Index) {
			continue
		}
		continuous, integer := 0, 1
		if f.integer[side.Cols[0]] {
			continuous, integer = 1, 0
		}
		col, coef := side.Cols[continuous], side.Sign*side.Coefs[continuous]
		bound := VariableBound{side.Cols[integer], -side.Sign * side.Coefs[integer] / coef, side.Limit / coef}
		if coef > 0 {
			all.above[col] = append(all.above[col], bound)
		} else {
			all.below[col] = append(all.below[col], bound)
		}
	}
	return all
}
