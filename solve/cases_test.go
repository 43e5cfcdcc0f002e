package solve

import (
	"context"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
)

func load(t testing.TB, text string, o expand.Options) *model.Model {
	t.Helper()
	file, err := parser.Parse("case.owa", []byte(text), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	expanded, err := expand.Expand(t.Context(), file, o)
	if err != nil {
		t.Fatal(err)
	}
	return expanded.Model
}

// The outside programs read these as MPS. The other formats are tested in emit and cmd/owac.
func TestModelsThatOtherToolsGetWrong(t *testing.T) {
	cases := map[string]float64{
		`var a binary; var b binary; var c binary; subject to r: 2*a + 3*b + 4*c <= 5; maximize o: 5*a + 4*b + 3*c;`:                          9,
		`var x integer, >= 0, <= 5; var y binary; subject to r: 3*x + 3*y <= 11.5; maximize o: 2*x + 6*y + 7;`:                                17,
		`var x integer, >= 2; var y integer, >= 0; subject to r: x + 2*y <= 9.5; maximize o: x + y;`:                                          9,
		`var a binary, <= 0; var b binary; subject to r: a + b <= 1; maximize o: 5*a + b;`:                                                    1,
		`var x >= 0; subject to r: x + 3*x >= 8; minimize o: x + 2*x;`:                                                                        6,
		`set N = {"a-b", "a_b"}; var x[N] >= 0; subject to p: x["a-b"] <= 1; subject to q: x["a_b"] <= 4; maximize o: x["a-b"] + 2*x["a_b"];`: 9,
		`var x integer, >= 0, <= 5; var y binary; var z >= 0, <= 5; subject to r: 3*x + 3*y <= 11.5; maximize o: 2*x + 6*y + z;`:              15,
		`var x >= 0, <= 10; maximize o: owa[worst](s in 1..2) (if s == 1 then x else 10 - x);`:                                                5,
		`var x; minimize o: owa[worst](s in 1..2) (if s == 1 then x - 1 else 3 - x);`:                                                         1,
		`var x; minimize o: owa[worst](s in 1..2) (if s == 1 then 3*x - 1 else 3 - x);`:                                                       2,
		`var x integer; subject to r: owa[gini](s in 1..2) (if s == 1 then 2*x else 5 - x) <= 6; minimize o: x;`:                              -9,
		`var x >= 0; subject to r: x >= 0.0005; minimize o: 1000*x;`:                                                                          0.5,
	}
	for length := 1; length <= 16; length++ {
		cases[strings.ReplaceAll(`var # >= 0, <= 3; subject to r: # <= 4; maximize o: #;`, "#", strings.Repeat("v", length))] = 3
	}
	eachPlan(t, func(t *testing.T, o Options) {
		for text, want := range cases {
			if result := mustSolve(t, load(t, text, expand.Options{}), o); !isOptimum(result, want) || result.Solver != o.Solver {
				t.Errorf("%s\ngot %s, want %v", text, summary(result), want)
			}
		}
	})
}

func TestBigMDoesNotLeak(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		for _, big := range []string{"1e4", "1e5", "1e6", "1e9", "1e12"} {
			text := `var x >= 0; var z >= 0; var y binary; subject to r: x + z >= 1; subject to m: x <= ` + big + `*y; minimize o: 10*y + 50*z;`
			if result := mustSolve(t, load(t, text, expand.Options{}), o); !isOptimum(result, 10) {
				t.Errorf("M = %s: got %s, want 10", big, summary(result))
			}
		}
	})
}

// Far outside the usual range of numbers we may refuse, but never answer wrongly.
func TestExtremeNumbersGiveNoWrongAnswer(t *testing.T) {
	require(t, lpSolve)
	for text, want := range map[string]float64{
		`var x >= 0; var y binary; subject to c: x <= 1e9 + y; minimize o: 1e9*y - 1e-6*x;`:                                   -1000,
		`var x[1..16] integer, >= 0; subject to a[i in 1..15]: x[i+1] >= 10*x[i]; subject to d: x[1] >= 1; minimize o: x[1];`: 1,
		`var x; var y; subject to a: x - y >= 1; subject to b: x - 1.00000001*y <= 0; minimize o: y;`:                         1e8,
		`var x >= 0; var y >= 0; subject to c: x >= 1e-10; minimize o: 1e12*x + y;`:                                           100,
		`var x >= 0; var y binary; subject to c: x <= 1e12*y; subject to d: x >= 0.001; minimize o: 100*y + x;`:               100.001,
	} {
		for _, solver := range []string{builtin, lpSolve} {
			result, err := Solve(t.Context(), load(t, text, expand.Options{}), Options{Solver: solver})
			if err == nil && result.Status != Feasible && !isOptimum(result, want) {
				t.Errorf("%s\ngot %s, want %v", text, summary(result), want)
			}
		}
	}
}

func TestLargeConstantsInOutcomes(t *testing.T) {
	const large = 1e9
	for seed := range testmodel.Seeds(500) {
		m := testmodel.Random(seed, testmodel.Shape{ManyTerms: true, MaxOutcomes: 12})
		want, point := testmodel.Enumerate(m)
		for i := range m.Rows {
			for _, term := range m.Rows[i].Terms {
				for k := range term.Outcomes {
					term.Outcomes[k].Constant += large
				}
				m.Rows[i].Lower += term.Factor * large
				m.Rows[i].Upper += term.Factor * large
			}
		}
		if result := mustSolve(t, m, Options{}); point == nil && result.Status != Infeasible || point != nil && !isOptimum(result, want) {
			t.Errorf("seed %d: got %s, want %v", seed, summary(result), want)
		}
	}
}

// Coefficients such as 10000003 and 10000007 make nearly singular bases.
func TestNearlyEqualLargeCoefficients(t *testing.T) {
	require(t, lpSolve)
	for seed := range testmodel.Seeds(100) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: true, ManyTerms: true})
		for _, term := range m.Terms() {
			for _, outcome := range term.Outcomes {
				for i := range outcome.Coefs {
					outcome.Coefs[i] += 1e7
				}
			}
		}
		want, point := testmodel.Enumerate(m)
		for _, solver := range []string{builtin, lpSolve} {
			if result := mustSolve(t, m, Options{Solver: solver}); point == nil && result.Status != Infeasible || point != nil && !isOptimum(result, want) {
				t.Errorf("seed %d: got %s, want %v", seed, summary(result), want)
			}
		}
	}
}

func TestFalseConstantRowIsNamed(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		m := load(t, "var x >= 0;\nsubject to hopeless: sum(i in 1..0) x >= 1;\nminimize o: x;", expand.Options{})
		result := mustSolve(t, m, o)
		if result.Status != Infeasible || len(result.Conflict.Members) != 1 || result.Conflict.Members[0].Name != "hopeless" || result.Conflict.Members[0].Line != 2 {
			t.Errorf("got %s", summary(result))
		}
	})
}

func TestStoppedBeforeAnyIncumbentIsUnknown(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		m := load(t, `var x integer, >= 0; var y integer, >= 0; subject to r: 2*x + 2*y >= 3; minimize o: x + y;`, expand.Options{})
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		result, err := Solve(ctx, m, o)
		if err != nil || result.Status != Unknown || result.Point != nil || result.Stopped != "interrupt" {
			t.Errorf("got %s, %v", summary(result), err)
		}
	})
}

func knapsack(t testing.TB, items, scenarios int, weights string) *model.Model {
	return load(t, fmt.Sprintf(`
		set I = 1..%d; scenarios S = 1..%d;
		param size[i in I] = randint(1, 9); param cost[s in S, i in I] = size[i] * randint(5, 15);
		var x[I] binary;
		subject to cover: sum(i in I) size[i] * x[i] >= sum(i in I) size[i] / 3;
		minimize total: owa[%s](s in S) sum(i in I) cost[s, i] * x[i];`, items, scenarios, weights), expand.Options{Seed: 1})
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	for _, weights := range []string{"gini", "worst", "hurwicz(0.9)"} {
		m := knapsack(t, 28, 30, weights)
		want := mustSolve(t, m, Options{Threads: 1})
		for _, threads := range []int{2, 7} {
			got := mustSolve(t, m, Options{Threads: threads})
			if !reflect.DeepEqual(got.Point, want.Point) || *got.Bound != *want.Bound || got.History[len(got.History)-1].Nodes != want.History[len(want.History)-1].Nodes {
				t.Errorf("%s on %d threads: got %s, want %s", weights, threads, summary(got), summary(want))
			}
		}
	}
}

func TestThreadsShareLPSolve(t *testing.T) {
	require(t, lpSolve)
	m := knapsack(t, 22, 30, "gini")
	want := mustSolve(t, m, Options{Solver: builtin})
	if got := mustSolve(t, m, Options{Solver: lpSolve, Threads: 4}); !isOptimum(got, *want.Objective) {
		t.Errorf("got %s, want %s", summary(got), summary(want))
	}
}

func TestInterruptedAndLooseSolvesEncloseTheOptimum(t *testing.T) {
	m := knapsack(t, 30, 60, "gini")
	optimum := *mustSolve(t, m, Options{}).Objective
	encloses := func(result *Result) bool { return *result.Bound <= optimum+1e-9 && optimum <= *result.Objective+1e-9 }

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := Solve(ctx, m, Options{Progress: func(p Progress) {
		if p.Nodes > 0 {
			cancel()
		}
	}})
	if err != nil || result.Status != Feasible || result.Stopped != "interrupt" || !encloses(result) {
		t.Errorf("interrupted: got %s, %v; the optimum is %v", summary(result), err, optimum)
	}
	if result := mustSolve(t, m, Options{Gap: new(0.05)}); result.Status != Optimal || *result.Gap > 0.05 || !encloses(result) {
		t.Errorf("with a gap: got %s; the optimum is %v", summary(result), optimum)
	}
	if result := mustSolve(t, m, Options{Limits: map[string]int64{"tree-memory": 1}}); !testmodel.Near(*result.Objective, optimum) {
		t.Errorf("with no memory for the tree: got %s; the optimum is %v", summary(result), optimum)
	}
}

func TestFreeColumnsThatOnlyCutsBound(t *testing.T) {
	require(t, lpSolve)
	m := load(t, `
		set I = 1..40; scenarios S = 1..600;
		param loss[s in S, i in I] = normal(-0.05, 1);
		var hold[I];
		subject to invested: sum(i in I) hold[i] = 1;
		minimize risk: owa[cvar(0.95)](s in S) sum(i in I) loss[s, i] * hold[i];`, expand.Options{Seed: 1})
	want := mustSolve(t, m, Options{Solver: builtin, Method: "cuts"})
	if got := mustSolve(t, m, Options{Solver: lpSolve, Method: "cuts"}); want.Status != Optimal || !isOptimum(got, *want.Objective) {
		t.Errorf("lp_solve gives %s, builtin %s", summary(got), summary(want))
	}
}

func TestEndlessTreeStopsAtItsMemoryLimit(t *testing.T) {
	m := load(t, `var x[1..4] integer; subject to even: x[1] + x[2] = 2*x[3]; subject to odd: x[1] - x[2] = 2*x[4] + 1; minimize o: 0;`, expand.Options{})
	result := mustSolve(t, m, Options{Limits: map[string]int64{"tree-memory": 1}})
	if result.Status != Unknown || result.Stopped != "memory limit" || !strings.Contains(result.Notes[0], "--limit tree-memory") {
		t.Errorf("got %s", summary(result))
	}
}
