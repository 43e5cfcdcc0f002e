package analysis

import (
	"math"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
)

func TestPickOneRows(t *testing.T) {
	inf := math.Inf(1)
	// Two binaries, a wide and a narrow continuous column, one fixed at 0, and one that may be negative.
	lower, upper := []float64{0, 0, 0, 0, 0, -1}, []float64{1, 1, inf, 0.5, 0, 1}
	integer := []bool{true, true, false, false, true, true}
	row := func(lower, upper float64, cols []int32, coefs ...float64) lp.Row {
		return lp.Row{Cols: cols, Coefs: coefs, Lower: lower, Upper: upper}
	}
	for name, c := range map[string]struct {
		row  lp.Row
		want PickOne
	}{
		"an equation":           {row(1, 1, []int32{0, 1}, 1, 1), PickOne{ExactlyOne, 1}},
		"a negated packing row": {row(-3, inf, []int32{0, 1}, -3, -3), PickOne{AtMostOne, -3}},
		"a cover":               {row(2, inf, []int32{0, 2}, 2, 7), PickOne{AtLeastOne, 2}},
		"a column fixed at 0":   {row(1, 1, []int32{4, 0}, -5, 1), PickOne{ExactlyOne, 1}},
		"two picks":             {row(2, 2, []int32{0, 1}, 1, 1), PickOne{}},
		"a range":               {row(1, 2, []int32{0, 1}, 1, 1), PickOne{}},
		"too narrow to fill it": {row(1, 1, []int32{0, 3}, 1, 1), PickOne{}},
		"opposite signs":        {row(1, 1, []int32{0, 2}, 1, -1), PickOne{}},
		"a negative value":      {row(1, 1, []int32{0, 5}, 1, 1), PickOne{}},
	} {
		if got := OfRows([]lp.Row{c.row}, lower, upper, integer).PickOne(0); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
