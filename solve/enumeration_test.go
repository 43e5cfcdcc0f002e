package solve

import (
	"math"
	"testing"

	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func TestEverySolverAgreesWithEnumeration(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		for seed := range testmodel.Seeds(300) {
			m := testmodel.Random(seed, shapeOf(seed))
			o.Formulation = []string{plan.Auto, "tails", "assignment", plan.Auto}[seed%4]
			result, err := Solve(t.Context(), m, o)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			want, point := testmodel.Enumerate(m)
			if point == nil && result.Status != Infeasible || point != nil && !isOptimum(result, want) {
				t.Errorf("seed %d: got %s, want %v at %v", seed, summary(result), want, point)
			}
			if o.Solver == builtin && result.Notes != nil {
				t.Errorf("seed %d: %v", seed, result.Notes)
			}
		}
	})
}

func TestBuiltinAgreesWithCBC(t *testing.T) {
	require(t, "cbc")
	t.Parallel()
	for seed := range testmodel.Seeds(150) {
		m := testmodel.Awkward(seed, 50, int(seed%3/2))
		want := mustSolve(t, m, Options{Solver: "cbc", Threads: 1})
		for _, digits := range []int{0, 4} {
			got := mustSolve(t, testmodel.Rescaled(m, seed, digits), Options{Solver: builtin})
			if got.Solver != builtin || got.Status != want.Status || want.Status == Optimal && !isOptimum(got, *want.Objective) {
				t.Errorf("seed %d, %d digits: got %s, want %s", seed, digits, summary(got), summary(want))
			}
		}
	}
}

func TestCertificatesHold(t *testing.T) {
	methods := []model.Aggregation{
		{Method: "groups", Argument: 2}, {Method: "groups", Argument: 3}, {Method: "similar", Argument: 4},
		{Method: "ratio", Argument: 1.6}, {Method: "epsilon", Argument: 0.5}, {Method: "elementwise"},
		{Method: "kmeans", Argument: 2}, {Method: "clusters", Argument: 3},
	}
	guaranteed, approximate := 0, 0
	for seed := range testmodel.Seeds(600) {
		m := testmodel.Random(seed, testmodel.Shape{Nonnegative: seed%2 == 0, Probabilities: seed%5 == 0, NonConvex: seed%3 == 0, MaxOutcomes: 13})
		optimum, point := testmodel.Enumerate(m)
		sign, noise := m.Objective.Sign(), 2e-6*max(1, math.Abs(optimum))
		for _, m.Aggregation = range methods {
			result, err := Solve(t.Context(), m, Options{})
			fault := ""
			switch {
			case err != nil: // a method may refuse; transform tests when
				continue
			case (point == nil) != (result.Status == Infeasible):
				fault = "the wrong status"
			case point == nil:
			case !testmodel.Near(*result.Objective, m.Objective.At(result.Point)) || len(m.Check(result.Point, 0)) > 0:
				fault = "a value that is not the solution's"
			case result.Bound != nil && sign*(*result.Bound-optimum) > noise:
				fault = "a bound on the wrong side"
			case result.Guarantee != nil && *result.Objective > *result.Guarantee*optimum+noise:
				fault = "a guarantee exceeded"
			case result.Guarantee == nil && result.Reduction.NoGuarantee == "":
				fault = "no reason for the missing guarantee"
			case result.Status != Approximate && !isOptimum(result, optimum):
				fault = "a false optimum"
			}
			if fault != "" {
				t.Fatalf("seed %d: %s; the optimum is %v: %s", seed, fault, optimum, summary(result))
			}
			if result.Guarantee != nil {
				guaranteed++
			}
			if result.Status == Approximate {
				approximate++
			}
		}
	}
	if guaranteed < 500 || approximate < 500 {
		t.Errorf("only %d results had a guarantee and %d were approximate", guaranteed, approximate)
	}
}

// continuousVariant frees some columns of a random model from their integrality and bounds.
func continuousVariant(seed uint64, shape testmodel.Shape) *model.Model {
	m := testmodel.Random(seed, shape)
	for j := range m.Columns {
		column := &m.Columns[j]
		switch (seed>>j + uint64(j)) % 4 {
		case 0:
			column.Integer = false
		case 1:
			if column.Integer = false; !shape.NonConvex {
				column.Lower, column.Upper = math.Inf(-1), math.Inf(1)
			}
		}
	}
	return m
}

func TestContinuousColumnsAgreeWithCBC(t *testing.T) {
	require(t, "cbc")
	require(t, lpSolve)
	t.Parallel()
	for seed := range testmodel.Seeds(150) {
		shape := shapeOf(seed)
		if !shape.NonConvex {
			shape.MaxOutcomes = 30
		}
		m := continuousVariant(seed, shape)
		want := mustSolve(t, m, Options{Solver: "cbc", Threads: 1})
		for _, o := range []Options{{Solver: builtin, Method: "cuts"}, {Solver: builtin, Gap: new(0.0)}, {Solver: lpSolve, Method: "cuts"}} {
			if got := mustSolve(t, m, o); got.Status != want.Status || want.Status == Optimal && !isOptimum(got, *want.Objective) {
				t.Errorf("seed %d: got %s, want %s", seed, summary(got), summary(want))
			}
		}
	}
}
