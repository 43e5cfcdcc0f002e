package scaled

import (
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// Two sets of columns each have many rows of their own, and one row gives the rate between them.
func TestScalesCarryAUnitAcrossOneRow(t *testing.T) {
	const half = 10
	row := func(a, b int, coef float64) model.Row {
		coefs := make([]float64, 2*half)
		coefs[a], coefs[b] = coef, -1
		return model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}, Upper: math.Inf(1)}
	}
	for _, rate := range []float64{1e-9, 1e6, 1e14} {
		rows := []model.Row{row(0, half, rate)}
		for a := range half {
			for b := range a {
				rows = append(rows, row(a, b, 1), row(half+a, half+b, 1))
			}
		}
		columns := slices.Repeat([]model.Column{{Upper: math.Inf(1)}}, 2*half)
		scale := ColumnScales(testmodel.New(columns, rows, model.Objective{}))
		if off := scale[2*half-1] / scale[half-1] / rate; off < 1.0/16 || off > 16 {
			t.Errorf("at the rate %v the scales are %v", rate, scale)
		}
	}
}
