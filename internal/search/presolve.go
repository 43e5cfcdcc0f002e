package search

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// absorbSingletons turns each row that has one unfixed column into bounds on
// it, which an LP meets exactly. It returns the columns, and the other rows.
func absorbSingletons(m *model.Model) (columns []model.Column, rows []*model.Row) {
	columns = slices.Clone(m.Columns)
	for i := range m.Rows {
		row := &m.Rows[i]
		unfixed, count, rest, size := 0, 0, 0.0, 0.0
		for at, col := range row.Cols {
			// Only the model's own fixed columns count, so that rounding cannot pile up.
			if column := &m.Columns[col]; column.Lower == column.Upper {
				rest, size = rest+row.Coefs[at]*column.Lower, size+math.Abs(row.Coefs[at]*column.Lower)
			} else {
				unfixed, count = at, count+1
			}
		}
		if count != 1 || len(row.Terms) > 0 {
			rows = append(rows, row)
			continue
		}
		coef := row.Coefs[unfixed]
		lower, upper := (row.Lower-rest)/coef, (row.Upper-rest)/coef
		if coef < 0 {
			lower, upper = upper, lower
		}
		narrow(&columns[row.Cols[unfixed]], lower, upper, size/math.Abs(coef))
	}
	return columns, rows
}

// narrow tightens a column's bounds, forgiving what an LP would, and the
// rounding of sums as large as size.
func narrow(column *model.Column, lower, upper, size float64) {
	noise := func(bound float64) float64 { return 1e-9 + 1e-13*(size+min(math.Abs(bound), 1e20)) }
	if column.Integer {
		lower, upper = math.Ceil(lower-noise(lower)), math.Floor(upper+noise(upper))
	} else if lower > column.Upper && lower-column.Upper <= noise(lower) {
		lower = column.Upper
	} else if upper < column.Lower && column.Lower-upper <= noise(upper) {
		upper = column.Lower
	}
	column.Lower, column.Upper = max(column.Lower, lower), min(column.Upper, upper)
}
