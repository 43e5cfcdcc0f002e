package search

import (
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/transform"
)

func TestAwkwardModelsAgreeWithRationalArithmetic(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range testmodel.Seeds(600) {
		m := testmodel.Awkward(seed, 7, int(seed%3/2))
		linear, err := transform.Linearize(m, transform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		status, want := testmodel.Exact(linear)
		seen[status]++
		for _, digits := range []int{0, 2, 4, 6} {
			scaled := testmodel.Rescaled(m, seed, digits)
			got := solve(t, scaled, Options{})
			switch {
			case got.Status != status:
				t.Errorf("seed %d, %d digits: status %v, want %v", seed, digits, got.Status, status)
			case status == lp.Optimal && !testmodel.Near(scaled.Objective.At(got.Point), want):
				t.Errorf("seed %d, %d digits: optimum %v, want %v", seed, digits, scaled.Objective.At(got.Point), want)
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the models should be optimal, infeasible and unbounded, but were %v", seen)
	}
}

// Rescaling makes exact ties inexact, which presolve must not take for contradictions.
func TestLargerModelsKeepTheirAnswerWhenRescaled(t *testing.T) {
	for seed := range testmodel.Seeds(4000) {
		m := testmodel.Awkward(seed, 50, int(seed%3/2))
		scaled := testmodel.Rescaled(m, seed, 4)
		want, got := solve(t, m, Options{}), solve(t, scaled, Options{})
		if got.Status != want.Status || want.Status == lp.Optimal && !testmodel.Near(scaled.Objective.At(got.Point), m.Objective.At(want.Point)) {
			t.Errorf("seed %d: %v at %v, but %v at %v when rescaled", seed, want.Status, want.Bound, got.Status, got.Bound)
		}
	}
}
