package chance

import (
	"math"

	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// budgets holds the rows that keep some literals from holding all at once.
type budgets struct {
	room    []float64                   // of each budget
	charges map[clique.Literal][]charge // a literal's weight in each of its budgets
}

type charge struct {
	budget int
	weight float64
}

// mostBudgets caps those of one literal, which keeps the effort linear.
const mostBudgets = 8

func isBinary(c *model.Column) bool { return c.Integer && c.Lower == 0 && c.Upper == 1 }

// findBudgets returns the budgets of the sides' excuses.
func findBudgets(rows []lp.Row, columns []model.Column, sides []side) *budgets {
	isExcuse := make([]bool, 2*len(columns))
	for _, s := range sides {
		isExcuse[s.excuse()] = true
	}
	b := &budgets{charges: map[clique.Literal][]charge{}}
	for i := range rows {
		b.add(&rows[i], 1, rows[i].Upper, columns, isExcuse)
		b.add(&rows[i], -1, -rows[i].Lower, columns, isExcuse)
	}
	return b
}

// add takes in sign · row <= limit, if the excuses in it can outweigh what the other columns leave.
func (b *budgets) add(row *lp.Row, sign, limit float64, columns []model.Column, isExcuse []bool) {
	if math.IsInf(limit, 1) || len(row.Cols) < fewestConditions {
		return
	}
	count, total := 0, 0.0
	for at, col := range row.Cols {
		if isExcuse[clique.LiteralOf(col, sign*row.Coefs[at])] {
			count++
			total += math.Abs(row.Coefs[at])
		}
	}
	if count < 2 {
		return
	}
	negated, size := most(row, -sign, columns)
	// Whatever the final check lets pass must fit.
	room := limit + negated + row.Rounding + tol.Check + tol.Precision*(size+total+math.Abs(limit))
	if !(total > room) {
		return
	}
	for at, col := range row.Cols {
		literal := clique.LiteralOf(col, sign*row.Coefs[at])
		if isExcuse[literal] && len(b.charges[literal]) < mostBudgets {
			b.charges[literal] = append(b.charges[literal], charge{len(b.room), math.Abs(row.Coefs[at])})
		}
	}
	b.room = append(b.room, room)
}

// most returns the most that sign · row can be within the bounds, and the size of that sum.
func most(row *lp.Row, sign float64, columns []model.Column) (value, size float64) {
	for at, col := range row.Cols {
		coef := sign * row.Coefs[at]
		term := max(coef*columns[col].Lower, coef*columns[col].Upper)
		value, size = value+term, size+math.Abs(term)
	}
	return value, size
}

// quantile returns the first condition that cannot be excused along with all before it.
func (b *budgets) quantile(f *Family) (place int, found bool) {
	spent, counted := map[int]float64{}, map[clique.Literal]bool{}
	for place, c := range f.Conditions {
		if counted[c.Excuse] {
			continue
		}
		counted[c.Excuse] = true
		for _, charge := range b.charges[c.Excuse] {
			spent[charge.budget] += charge.weight
			if spent[charge.budget] > b.room[charge.budget] {
				return place, true
			}
		}
	}
	return 0, false
}
