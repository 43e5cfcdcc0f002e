package owac_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

func optimumOf(t *testing.T, path, weights string, o solve.Options) (*owac.Problem, *solve.Result) {
	t.Helper()
	problem, err := owac.Load(t.Context(), path, owac.Options{Weights: weights})
	if err != nil {
		t.Fatal(err)
	}
	o.TimeLimit = 5 * time.Minute
	result, err := problem.Solve(t.Context(), o)
	if err != nil || result.Status != solve.Optimal {
		t.Fatal(result, err)
	}
	return problem, result
}

func totalOutcome(result *solve.Result) (total float64) {
	for _, outcome := range result.Outcomes {
		total += outcome.Value
	}
	return total
}

func TestNoSolverWastesAnOutcome(t *testing.T) {
	for _, solver := range []struct{ name, program string }{{"builtin", ""}, {"cbc", "cbc"}, {"glpk", "glpsol"}} {
		t.Run(solver.name, func(t *testing.T) {
			if solver.program != "" {
				testmodel.Require(t, solver.program)
			}
			o := solve.Options{Solver: solver.name}
			for _, c := range []struct {
				path           string
				optimum, total float64
			}{{"testdata/answers/water.owa", 0.2, 1.8}, {"testdata/answers/recourse.owa", 380, 400}} {
				_, result := optimumOf(t, c.path, "", o)
				if math.Abs(*result.Objective-c.optimum) > 1e-12 || !testmodel.Near(totalOutcome(result), c.total) || result.Efficient == nil {
					t.Errorf("%s: %v with the outcomes %v, efficient %v", c.path, *result.Objective, result.Outcomes, result.Efficient)
				}
			}
			if _, result := optimumOf(t, "testdata/answers/water.owa", "leximin", o); !slices.EqualFunc(result.Point, []float64{2, 8, 8}, testmodel.Near) {
				t.Errorf("the fair shares are not %v", result.Point)
			}
		})
	}
}

func TestBendersLeavesNoTieInAContinuousFirstStage(t *testing.T) {
	problem, err := owac.LoadText(t.Context(), "news.owa", []byte(`
		set P = 1..5;
		scenarios S = 1..120;
		param demand[S, P] = randint(10, 100);
		var build[P] >= 0;
		var buy[S, P] >= 0;
		var spare[S, P] >= 0;
		subject to meet[s in S, p in P]: build[p] + buy[s, p] - spare[s, p] = demand[s, p];
		minimize cost: 3 * sum(p in P) build[p] + owa[cvar(0.6)](s in S) sum(p in P) 6 * buy[s, p];`), owac.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, errGot := problem.Solve(t.Context(), solve.Options{Method: "benders"})
	want, errWant := problem.Solve(t.Context(), solve.Options{Method: "mip", Ties: "exact"})
	if errGot != nil || errWant != nil {
		t.Fatal(errGot, errWant)
	}
	if !testmodel.Near(*got.Objective, *want.Objective) || !testmodel.Near(totalOutcome(got), totalOutcome(want)) {
		t.Errorf("got %v with the total %v, want %v with %v", *got.Objective, totalOutcome(got), *want.Objective, totalOutcome(want))
	}
}

func TestRosterHasLittleNeedlessBurden(t *testing.T) {
	const path, least = "testdata/answers/roster.owa", 198
	if _, exact := optimumOf(t, path, "", solve.Options{Ties: "exact"}); totalOutcome(exact) != least || exact.Efficient == nil {
		t.Errorf("the exact total is %v", totalOutcome(exact))
	}
	_, one := optimumOf(t, path, "", solve.Options{Threads: 1})
	_, many := optimumOf(t, path, "", solve.Options{Threads: 3})
	if *one.Objective != 48 || totalOutcome(one) > 1.05*least || !slices.Equal(one.Point, many.Point) {
		t.Errorf("the worst is %v, and the totals are %v and %v", *one.Objective, totalOutcome(one), totalOutcome(many))
	}
}

func TestEveryTownVisitsItsNearestOpenClinic(t *testing.T) {
	for _, weights := range []string{"", "worst", "median", "leximin"} {
		for _, method := range []string{"auto", "cuts", "mip"} {
			problem, result := optimumOf(t, "examples/facility.owa", weights, solve.Options{Method: method})
			towns := problem.Model.Objective.Terms[0].Outcomes
			for town, travel := range towns {
				nearest := math.Inf(1)
				for clinic := range towns { // the columns are open, and then each town's visits
					if result.Point[clinic] == 1 {
						visit := make([]float64, len(result.Point))
						visit[len(towns)*(town+1)+clinic] = 1
						nearest = min(nearest, travel.At(visit))
					}
				}
				if got := travel.At(result.Point); !testmodel.Near(got, nearest) {
					t.Errorf("%q by %s: town %d travels %v, but a clinic is %v away", weights, method, town, got, nearest)
				}
			}
		}
	}
}
