package lp

// Sum gathers a sparse row from terms in any order.
type Sum struct {
	// Cols lists the columns that have been added to, though they may have cancelled.
	Cols   []int32
	Coefs  []float64 // by column
	listed []bool
	taken  Row
}

// NewSum returns an empty sum over so many columns.
func NewSum(columns int) *Sum {
	return &Sum{Coefs: make([]float64, columns), listed: make([]bool, columns)}
}

// Add adds coef times a column.
func (s *Sum) Add(col int32, coef float64) {
	if !s.listed[col] {
		s.listed[col], s.Cols = true, append(s.Cols, col)
	}
	s.Coefs[col] += coef
}

// AddRow adds factor times a row's activity.
func (s *Sum) AddRow(row *Row, factor float64) {
	for at, col := range row.Cols {
		if coef := row.Coefs[at]; coef != 0 {
			s.Add(col, factor*coef)
		}
	}
}

// Take empties the sum, and returns its nonzero entries, valid until the next Take.
func (s *Sum) Take() Row {
	s.taken.Cols, s.taken.Coefs = s.taken.Cols[:0], s.taken.Coefs[:0]
	for _, col := range s.Cols {
		if s.Coefs[col] != 0 {
			s.taken.Cols, s.taken.Coefs = append(s.taken.Cols, col), append(s.taken.Coefs, s.Coefs[col])
		}
		s.Coefs[col], s.listed[col] = 0, false
	}
	s.Cols = s.Cols[:0]
	return s.taken
}
