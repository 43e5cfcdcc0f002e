package hurwicz

import (
	"math"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestSplitAgreesWithEnumeration(t *testing.T) {
	split := 0
	for seed := range testmodel.Seeds(600) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: true, Probabilities: seed%3 == 0})
		found, _ := Find(m)
		if found == nil {
			continue
		}
		split++
		_, x := testmodel.Enumerate(m)
		o, want, shown := search.Options{Request: lp.Request{Threads: 1 + int(seed%3)}}, math.Inf(1), math.Inf(-1)
		if x != nil {
			want = m.Objective.Cost(x)
		}
		if seed%2 == 0 {
			o.Start = x
		}
		o.Monitor = func(p tree.Progress) tree.Solution {
			incumbent, bound := p.Best.Cost, p.Bound
			shown = bound
			if bound > want+1e-6 || incumbent < want-1e-6 {
				t.Errorf("seed %d: the progress %v to %v leaves out %v", seed, bound, incumbent, want)
			}
			return tree.NoSolution()
		}
		switch answer, err := found.Solve(t.Context(), o); {
		case err == nil && x == nil && answer.Status == lp.Infeasible:
		case err != nil || answer.Status != lp.Optimal || !testmodel.Near(m.Objective.Cost(answer.Point), want) || !testmodel.Near(shown, want):
			t.Errorf("seed %d: got %+v, %v, and the bound %v was shown; want %v", seed, answer, err, shown, want)
		}
	}
	if split < 20 {
		t.Errorf("only %d models were split", split)
	}
}

func TestConvexModelsAreNotSplit(t *testing.T) {
	for seed := range uint64(50) {
		found, reason := Find(testmodel.Random(seed, testmodel.Shape{ManyTerms: true}))
		if found != nil || reason != "no weights rise" {
			t.Errorf("seed %d: got %v, for the reason %q", seed, found, reason)
		}
	}
}
