package search

import (
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestChanceConstraintsAgreeWithExactArithmetic(t *testing.T) {
	checked := testmodel.AtLeast(t, 20)
	for seed := range testmodel.Seeds(20) {
		m := testmodel.Chance(seed)
		status, want := testmodel.Exact(m)
		for _, digits := range []int{0, 4} {
			rescaled := testmodel.Rescaled(m, seed, digits)
			got := solve(t, rescaled, Options{})
			if got.Status != status || status == lp.Optimal && !testmodel.Near(rescaled.Objective.At(got.Point), want) {
				t.Errorf("seed %d, %d digits: got %+v, want %v at %v", seed, digits, got, status, want)
			}
			if status == lp.Optimal {
				checked()
			}
		}
	}
}
