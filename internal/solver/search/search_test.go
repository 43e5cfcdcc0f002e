package search

import (
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func solve(t testing.TB, m *model.Model, o Options) Answer {
	t.Helper()
	if o.Engine == nil {
		o.Engine = dense.New
	}
	answer, err := Prepare(m).Solve(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(3000) {
		m := testmodel.Random(seed, testmodel.Shape{Probabilities: seed%2 == 0, ManyTerms: seed%3 == 0, MaxOutcomes: 7 + int(seed%5)*10})
		want, point := testmodel.Enumerate(m)
		got := solve(t, m, Options{})
		if point == nil {
			if got.Status != lp.Infeasible {
				t.Fatalf("seed %d: status %v for an infeasible model", seed, got.Status)
			}
			continue
		}
		if got.Status != lp.Optimal || !testmodel.Near(m.Objective.At(got.Point), want) || !testmodel.Near(m.Objective.Sign()*got.Bound, want) {
			t.Fatalf("seed %d: got %+v, want %v at %v", seed, got, want, point)
		}
	}
}
