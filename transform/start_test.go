package transform

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func TestStartIsCompletedAtItsOwnValue(t *testing.T) {
	for seed := range testmodel.Seeds(1500) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: seed%2 == 0, Probabilities: seed%3 == 0, ManyTerms: seed%5 < 2, MaxOutcomes: 12})
		_, x := testmodel.Enumerate(m)
		if x == nil {
			continue
		}
		for _, o := range []Options{{Formulation: "tails"}, {Formulation: "assignment"}, {KeepConvex: true}} {
			linear, start, err := LinearizeFrom(t.Context(), m, o, x)
			if err != nil || len(start) != len(linear.Columns) || !slices.Equal(start[:len(x)], x) {
				t.Fatalf("seed %d, %+v: %v became %v, %v", seed, o, x, start, err)
			}
			if broken := linear.Check(start, tol.Precision); broken != nil || !testmodel.Near(linear.Objective.At(start), m.Objective.At(x)) {
				t.Errorf("seed %d, %+v: the start breaks %v and is worth %v, want %v", seed, o, broken, linear.Objective.At(start), m.Objective.At(x))
			}
		}
	}
}

func TestAnEndedContextStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	asked := 0
	o := Options{Range: func(model.Linear) (lower, upper float64) {
		asked++
		cancel()
		return -inf, inf
	}}
	if _, _, err := LinearizeFrom(ctx, choose(1, weights("median"), nil, counting(50)...), o, nil); !errors.Is(err, context.Canceled) || asked != 1 {
		t.Errorf("got %v after %d ranges", err, asked)
	}
}
