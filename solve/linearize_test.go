package solve

import (
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestLinearizeKeepsTheOptimum(t *testing.T) {
	for _, weights := range []string{"gini", "median"} {
		m := knapsack(t, 10, 5, weights)
		linear, err := Linearize(t.Context(), m, "tails", 0)
		if err != nil || len(linear.Terms()) > 0 {
			t.Fatalf("%s: no linear model: %v", weights, err)
		}
		got, want := mustSolve(t, linear, Options{}), mustSolve(t, m, Options{})
		if got.Status != Optimal || !testmodel.Near(*got.Objective, *want.Objective) {
			t.Errorf("%s: got %s, want %s", weights, summary(got), summary(want))
		}
	}
}
