package owac_test

import (
	"math"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/solve"
)

// The welfare is in proportion to the capacities, so at their prices they are
// worth just that. Most flows are tied at the optimum, which plain cuts cannot prove.
func TestDualsOfATiedModelPriceItsOptimum(t *testing.T) {
	problem, err := owac.Load(t.Context(), "bench/field/bandwidth.owa", owac.Options{Show: []string{"fits", "capacity"}})
	if err != nil {
		t.Fatal(err)
	}
	result, err := problem.Solve(t.Context(), solve.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	worth := 0.0
	for l, link := range result.Shown["fits"] {
		if link.Dual == nil || *link.Dual < 0 || *link.Slack > 1e-3 && *link.Dual != 0 {
			t.Fatalf("link %v has the slack %v and a wrong dual; %v", link.Index, *link.Slack, result.Notes)
		}
		worth += *link.Dual * result.Shown["capacity"][l].Value
	}
	if math.Abs(worth-*result.Objective) > 1e-6 {
		t.Errorf("the capacities are worth %v, but the optimum is %v", worth, *result.Objective)
	}
}
