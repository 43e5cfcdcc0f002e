package lp

// Columns holds rows by column.
type Columns struct {
	starts  []int32
	entries []Entry
}

// Entry is a column's coefficient in a row.
type Entry struct {
	Row  int32
	Coef float64
}

// Transpose lists the entries of each of so many columns, by rising row.
func Transpose(rows []Row, columns int) Columns {
	starts := make([]int32, columns+2)
	for i := range rows {
		for _, col := range rows[i].Cols {
			starts[col+2]++
		}
	}
	for j := range columns {
		starts[j+2] += starts[j+1]
	}
	entries := make([]Entry, starts[columns+1])
	for i := range rows {
		for at, col := range rows[i].Cols {
			next := &starts[col+1] // which ends up as the start of the next column
			entries[*next] = Entry{int32(i), rows[i].Coefs[at]}
			*next++
		}
	}
	return Columns{starts, entries}
}

// Of returns a column's entries.
func (c Columns) Of(col int32) []Entry { return c.entries[c.starts[col]:c.starts[col+1]] }

// WithoutZeros returns a copy of the row that lists only its nonzero entries.
func (r Row) WithoutZeros() Row {
	cols, coefs := r.Cols, r.Coefs
	r.Cols, r.Coefs = nil, nil
	for at, coef := range coefs {
		if coef != 0 {
			r.Cols, r.Coefs = append(r.Cols, cols[at]), append(r.Coefs, coef)
		}
	}
	return r
}
