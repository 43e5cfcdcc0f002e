package solve

import (
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/search"
)

func TestFalseClaimsAreRejected(t *testing.T) {
	m := knapsack(t, 30, 60, "gini")
	best := mustSolve(t, m, Options{})
	poor := Evaluate(m, slices.Repeat([]float64{1}, 30), 0)
	r, err := newRun(Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]struct {
		claim lp.Answer
		want  lp.Status
	}{
		"true optimum":        {lp.Answer{Status: lp.Optimal, Point: best.Point, Bound: *best.Objective}, lp.Optimal},
		"false optimum":       {lp.Answer{Status: lp.Optimal, Point: poor.Point, Bound: *poor.Objective}, lp.Failed},
		"broken row":          {lp.Answer{Status: lp.Optimal, Point: make([]float64, 30)}, lp.Failed},
		"bound above a point": {lp.Answer{Status: lp.Stopped, Point: best.Point, Bound: *poor.Objective}, lp.Failed},
		"false infeasibility": {lp.Answer{Status: lp.Infeasible, Bound: math.Inf(1)}, lp.Failed},
		"false unboundedness": {lp.Answer{Status: lp.Unbounded, Bound: math.Inf(-1)}, lp.Failed},
	} {
		if got := r.verify(t.Context(), m, plan.Plan{Backend: backend.LPSolveMIP{}, Method: plan.MIP}, search.Answer{Answer: test.claim}); got.Status != test.want {
			t.Errorf("%s: got %v, want %v", name, got.Status, test.want)
		}
	}
}
