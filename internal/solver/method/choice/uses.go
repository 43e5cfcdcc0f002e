package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// use is what the model does with a column.
type use struct {
	loss    float64 // that one unit of it adds to its outcome
	outcome int32   // that has it as an option, or none
	site    int32   // the binary column without which it is 0, or none
	// tiedBy is a row that does more to it than offer it, switch it or limit its outcome's loss. It may be none.
	tiedBy    int32
	shared    bool // it is an option of several outcomes
	forbidden bool // it is 0 in any case
}

func (u *use) isTied() bool { return u.tiedBy != none }

// uses is that of every column.
type uses struct {
	*choices
	of []use
	// sizes counts the options' columns in each outcome's loss.
	sizes []int
	// limiting lists the rows that may hold the loss of an outcome.
	limiting []int
	ranked   []option // memory for bySite
}

func (c *choices) findUses() *uses {
	u := &uses{choices: c, of: make([]use, len(c.columns)), sizes: make([]int, len(c.outcomes))}
	for j := range u.of {
		u.of[j] = use{outcome: none, site: none, tiedBy: none}
	}
	offers := make([]bool, len(c.model.Rows))
	for i, o := range c.outcomes {
		u.readOptions(i)
		if o.row != none {
			offers[o.row] = true
		}
	}
	for i := range c.model.Rows {
		row := &c.model.Rows[i]
		if !offers[i] && !alwaysHolds(row, c.columns) && !u.readLink(i) && !u.readBan(row) {
			u.readLimit(i)
		}
	}
	return u
}

func (u *uses) readOptions(i int) {
	for _, p := range u.outcomes[i].options {
		if p.col != none {
			own := &u.of[p.col]
			own.shared = own.outcome != none
			own.outcome = int32(i)
			u.shared = u.shared || own.shared
		}
	}
	source := &u.terms[0].Outcomes[i]
	for at, col := range source.Cols {
		if u.of[col].outcome == int32(i) && source.Coefs[at] != 0 {
			u.of[col].loss = u.terms[0].Sign() * source.Coefs[at]
			u.sizes[i]++
		}
	}
}

// activities returns the least and the greatest value of a row's linear part.
func activities(row *model.Row, columns []model.Column) (least, greatest float64) {
	least, greatest = row.Constant, row.Constant
	for at, col := range row.Cols {
		low, high := row.Coefs[at]*columns[col].Lower, row.Coefs[at]*columns[col].Upper
		least += min(low, high)
		greatest += max(low, high)
	}
	return least, greatest
}

func alwaysHolds(row *model.Row, columns []model.Column) bool {
	least, greatest := activities(row, columns)
	return len(row.Terms) == 0 && row.Lower <= least && greatest <= row.Upper
}

// readLink reports whether the row holds columns at 0 while a site is closed, and does nothing else.
func (u *uses) readLink(index int) bool {
	switches := u.facts.SwitchesOfRow(int32(index))
	if len(switches) != 1 || !u.facts.IsBinary(switches[0]) {
		return false
	}
	row, site := &u.model.Rows[index], switches[0]
	room, reach := 0.0, 0.0
	for at, col := range row.Cols {
		if col == site {
			room = row.Coefs[at]
		} else {
			reach -= row.Coefs[at] * u.columns[col].Upper
		}
	}
	isWithinSides := row.Lower <= row.Constant+room && row.Constant+room <= row.Upper
	if !isWithinSides || math.Abs(reach)*(1-tol.SameCoefficient) > math.Abs(room) {
		return false
	}
	for _, col := range row.Cols {
		own := &u.of[col]
		if col == site || own.site != none && own.site != site {
			own.tiedBy = int32(index)
		} else {
			own.site = site
		}
	}
	return true
}

// readBan reports whether the row holds all its columns at 0.
func (u *uses) readBan(row *model.Row) bool {
	least, greatest := activities(row, u.columns)
	isForcing := least == row.Upper || greatest == row.Lower
	if !isForcing || len(row.Terms) > 0 || row.Lower > row.Upper {
		return false
	}
	for at, col := range row.Cols {
		if isLeastAtZero := row.Coefs[at] > 0; u.columns[col].Lower != 0 || isLeastAtZero != (least == row.Upper) {
			return false
		}
	}
	for _, col := range row.Cols {
		u.of[col].forbidden = true
	}
	return true
}
