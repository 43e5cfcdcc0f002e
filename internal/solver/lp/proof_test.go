package lp

import (
	"math"
	"slices"
	"testing"
)

var inf = math.Inf(1)

func sumRow(lower, upper float64) *Row {
	return &Row{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Lower: lower, Upper: upper}
}

// The least of x + 2y with x + y >= 1.5 is 2 if x is at most 1.
func TestBoundHoldsWhateverTheDuals(t *testing.T) {
	for _, upper := range []float64{1, inf} {
		prover := Prover{Lower: []float64{0, 0}, Upper: []float64{1, upper}, Point: []float64{1, 0.5}}
		for _, dual := range []float64{-3, 0, 1, 2, 2.5, 1e9, inf, math.NaN()} {
			reduced := []float64{1, 2}
			duals := slices.DeleteFunc([]Multiplier{{Row: sumRow(1.5, inf), Value: dual}}, func(m Multiplier) bool { return !m.Proves() })
			for _, m := range duals {
				m.SubtractFrom(reduced)
			}
			if bound := prover.Bound(duals, reduced); !(bound <= 2) || dual == 2 && bound != 2 {
				t.Errorf("the dual %v gives the bound %v", dual, bound)
			}
		}
	}
}

func TestInfeasibilityMustExceedRounding(t *testing.T) {
	for _, c := range []struct {
		side, miss, rounding float64
		proved               bool
	}{
		{1, 1e-8, 0, true},
		{1, 1e-10, 0, false},
		{1, 1e-8, 2e-8, false},
		{1e10, 0.01, 0, true},
		{1e10, 1e-5, 0, false},
		{1, -1, 0, false},
	} {
		prover := Prover{Lower: []float64{0, 0}, Upper: []float64{inf, inf}, Point: []float64{c.side, 0}}
		atLeast, stray := sumRow(c.side+c.miss, inf), &Row{Cols: []int32{1}, Coefs: []float64{1}, Upper: inf}
		atLeast.Rounding = c.rounding
		for _, noise := range []float64{1e-17, 3e-11} { // the larger one must be left out
			proof, rounding := prover.Infeasible([]Multiplier{{Row: atLeast, Value: 1}, {Row: sumRow(-inf, c.side), Value: -1}, {Row: stray, Value: noise}})
			if (proof != nil) != c.proved || !c.proved && rounding < c.miss {
				t.Errorf("%+v: the proof is %v, and the rounding %v", c, proof, rounding)
			}
		}
	}
}

// A reduced cost that counts as 0 on a column without bounds is worth 8 across this range.
func TestBoundCountsTheWayAcrossHugeBounds(t *testing.T) {
	prover := Prover{Lower: []float64{-4e10}, Upper: []float64{4e10}, Point: []float64{-4e10}}
	if bound := prover.Bound(nil, []float64{-1e-10}); math.Abs(bound+4) > 1e-9 {
		t.Errorf("the bound is %v, want -4", bound)
	}
}

func TestARealReducedCostOnAFreeColumnProvesNoBound(t *testing.T) {
	prover := Prover{Lower: []float64{-inf}, Upper: []float64{inf}, Point: []float64{3}}
	for cost, want := range map[float64]float64{1e-8: -inf, -1e-8: -inf, 0x1p-40: 3 * 0x1p-40} {
		if bound := prover.Bound(nil, []float64{cost}); bound != want {
			t.Errorf("the reduced cost %v gives the bound %v, want %v", cost, bound, want)
		}
	}
}
