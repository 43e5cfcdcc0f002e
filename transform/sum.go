package transform

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// sum adds up linear expressions, in time that depends on their entries alone.
type sum struct {
	cells    []cell // by column
	touched  []int32
	constant cell
}

// cell is a running total, and the total of the magnitudes that went into it.
type cell struct{ value, size float64 }

func (c *cell) add(value float64) {
	c.value += value
	c.size += math.Abs(value)
}

// net returns the total, or 0 where that is only what rounding left of a cancellation.
func (c cell) net() float64 {
	if math.Abs(c.value) < 4e-16*c.size {
		return 0
	}
	return c.value
}

// add adds scale times l. Its conversions keep a product from being fused with
// the addition, which would round differently on different processors.
func (s *sum) add(l model.Linear, scale float64) {
	s.constant.add(float64(scale * l.Constant))
	if len(l.Cols) == 0 {
		return
	}
	if missing := int(l.Cols[len(l.Cols)-1]) + 1 - len(s.cells); missing > 0 {
		s.cells = append(s.cells, make([]cell, missing)...)
	}
	for i, col := range l.Cols {
		c, value := &s.cells[col], float64(scale*l.Coefs[i])
		if c.size == 0 && value != 0 {
			s.touched = append(s.touched, col)
		}
		c.add(value)
	}
}

func (s *sum) addColumn(col int32, coef float64) {
	s.add(model.Linear{Cols: []int32{col}, Coefs: []float64{coef}}, 1)
}

// take returns the sum divided by divisor, and starts a new one.
func (s *sum) take(divisor float64) model.Linear {
	slices.Sort(s.touched)
	l := model.Linear{
		Cols:     make([]int32, 0, len(s.touched)),
		Coefs:    make([]float64, 0, len(s.touched)),
		Constant: s.constant.net() / divisor,
	}
	for _, col := range s.touched {
		if coef := s.cells[col].net() / divisor; coef != 0 {
			l.Cols, l.Coefs = append(l.Cols, col), append(l.Coefs, coef)
		}
		s.cells[col] = cell{}
	}
	s.touched, s.constant = s.touched[:0], cell{}
	return l
}
