package plan

import (
	"context"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
)

// No model here can be proved within the test's time. Each method runs without the
// supervisor, which would leave a late one behind, so it must end by itself.
func TestEveryMethodIsInterruptedOnALargeModel(t *testing.T) {
	type size = map[string]string
	for name, c := range map[string]struct {
		method         Method
		model, weights string
		size           size
		structure      bool
	}{
		"cuts":      {Cuts, "set-cover", "gini", size{"K": "200"}, false},
		"mip":       {MIP, "roster", "", nil, false},
		"choice":    {"choice", "fair-assignment", "", size{"n": "200"}, true},
		"benders":   {"benders", "two-stage", "", size{"K": "600"}, true},
		"enumerate": {"enumerate", "assignment", "median", size{"n": "30", "K": "200"}, true},
		"the split": {Cuts, "assignment", "hurwicz(0.9)", size{"n": "50", "K": "100"}, true},
		"a tree":    {Cuts, "spanning-tree-stated", "", size{"n": "150", "K": "14"}, false},
	} {
		m := fieldModel(t, c.model, expand.Options{Set: c.size, Weights: c.weights})
		p, err := Request{Method: c.method}.Choose(m)
		if err != nil || (p.Structure != nil) != c.structure {
			t.Fatalf("%s: got the plan %v, and %v", name, p, err)
		}
		for _, work := range []int64{0, 5_000_000} {
			ctx, stop := context.WithCancel(t.Context())
			o := search.Options{Request: lp.Request{Threads: 2}}
			o.Monitor = func(progress tree.Progress) tree.Solution {
				if progress.Work >= work {
					stop()
				}
				return tree.NoSolution()
			}
			answer, err := Request{}.submit(ctx, m, p, o)
			stop()
			if err != nil || answer.Status != lp.Stopped {
				t.Errorf("%s, after %d work: got %v and %v", name, work, answer.Status, err)
			}
			if x := answer.Point; x != nil && (m.Check(x[:len(m.Columns)], tol.Precision) != nil || answer.Bound > m.Objective.Cost(x)+tol.Check) {
				t.Errorf("%s, after %d work: the solution is broken, or below the bound %v", name, work, answer.Bound)
			}
		}
	}
}
