package model

import (
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Maximum is a helper column that stands for the largest of some pieces. An abs
// and a min are written with one too.
type Maximum struct {
	Column int32
	Pieces []Linear // of earlier columns
	Range  dsl.Range
	// Contenders lists the pieces that can be the largest, where the model gains
	// from a larger value. Each has a binary in Selectors, but for the last of one or two.
	Contenders []int
	Selectors  []int32
}

func (c *Maximum) complete(x []float64) {
	largest := c.largest(x)
	value, size := largest.At(x), math.Abs(largest.Constant)
	for i, col := range largest.Cols {
		size += math.Abs(largest.Coefs[i] * x[col])
	}
	x[c.Column] = tol.WithoutNoise(value, size*tol.LastDigits/tol.Roundoff)
	winner := largestAt(len(c.Contenders), func(k int) float64 { return c.Pieces[c.Contenders[k]].At(x) })
	for k, col := range c.Selectors {
		if x[col] = 0; k == winner {
			x[col] = 1
		}
	}
}

// largest returns the first piece that is largest at x.
func (c *Maximum) largest(x []float64) Linear {
	return c.Pieces[largestAt(len(c.Pieces), func(k int) float64 { return c.Pieces[k].At(x) })]
}

func largestAt(count int, value func(int) float64) (at int) {
	largest := math.Inf(-1)
	for k := range count {
		if v := value(k); v > largest {
			at, largest = k, v
		}
	}
	return at
}

// check finds nothing, as a maximum only defines a value.
func (*Maximum) check([]float64) []Violation { return nil }

// magnitudes returns x with each maximum at the size that its error is relative
// to. That is the size of its piece's parts, which may have cancelled.
func (m *Model) magnitudes(x []float64, precision float64) []float64 {
	if len(m.Constructs) == 0 {
		return x
	}
	sizes := slices.Clone(x)
	for _, construct := range m.Constructs {
		if c, ok := construct.(*Maximum); ok {
			_, noise := m.measure(c.largest(x), sizes, precision)
			sizes[c.Column] = noise / max(precision, tol.Roundoff)
		}
	}
	return sizes
}

// Implication is a constraint that must hold only while a binary column has a value.
type Implication struct {
	Column int32
	Value  float64 // 0 or 1
	Then   Row
}

// AsWritten returns the constraint that the row sets at x: itself, or what its
// implication asks for. That is nil while the binary has the other value.
func (r *Row) AsWritten(x []float64) *Row {
	switch {
	case r.If == nil:
		return r
	case x[r.If.Column] == r.If.Value:
		return &r.If.Then
	}
	return nil
}
