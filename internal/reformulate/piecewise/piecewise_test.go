package piecewise_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/solve"
)

func solved(t *testing.T, problem *owac.Problem, o solve.Options) *solve.Result {
	t.Helper()
	o.Threads = 1
	result, err := problem.Solve(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

const tutors = `
	set Tutors = 1..3;
	set Pupils = 1..7;
	param hours[Pupils] = [9, 7, 6, 5, 4, 4, 2];
	var gets[Tutors, Pupils] binary;
	let load[t in Tutors] = sum(p in Pupils) hours[p] * gets[t, p];
	subject to one[p in Pupils]: sum(t in Tutors) gets[t, p] = 1;`

const peaks = `
	scenarios S = 1..3;
	set H = 1..3;
	param use[S, H] = [[5, 9, 4], [8, 3, 6], [2, 4, 10]];
	var shave[H] >= 0;
	subject to battery: sum(h in H) shave[h] <= 4;
	minimize peak: owa[centra(2)](s in S) max(h in H) (use[s, h] - shave[h]);`

func TestKnownOptimaAndHelperCounts(t *testing.T) {
	for _, c := range []struct {
		name, text       string
		optimum          float64
		maxima, binaries int
	}{
		{"peak", peaks, 23.0 / 3, 3, 0},
		{"range", tutors + "minimize spread: max(t in Tutors) load[t] - min(t in Tutors) load[t];", 1, 2, 0},
		{"shared", "var x; var y; let d = abs(x - y); subject to a: d <= 3; subject to b: abs(y - x) + x <= 4; subject to c: y = 2; maximize z: 3 * x - d;", 8, 1, 0},
		{"both signs", "var x >= -3, <= 2; let d = abs(x); subject to a: d <= 2.5; maximize z: d;", 2.5, 1, 1},
		{"one contender", "var x >= 0; subject to a: abs(x) >= 2; minimize z: x;", 2, 1, 0},
		{"bounded by abs", "var x; var b binary; subject to a: abs(x - 1) <= 5; subject to c: b = 0 ==> x <= 0; maximize z: x - 2 * b;", 4, 1, 0},
		{"bounded by an LP", `var x; var y; subject to a: -4 <= x + y <= 2; subject to b: -6 <= x - y <= 1; maximize z: abs(x);`, 5, 1, 1},
		{"switched off", "var x; var b binary <= 0; subject to c: b = 1 ==> x >= 5; subject to d: x <= 3; maximize z: x;", 3, 0, 0},
		{"no limit", "var x <= 3; var b binary; subject to c: b = 1 ==> x >= -infinity; maximize z: x + b;", 4, 0, 0},
		{"an infinite cap", "param cap[1..2] = [infinity, 3]; var x[1..2] >= 0, <= 5; maximize z: sum(i in 1..2) min(x[i], cap[i]) + max(x[1], -cap[1]);", 13, 1, 0},
		{"a large least amount", "var x >= 0; var b binary; subject to c: b = 1 ==> x >= 2e9; minimize z: x - 3e9 * b;", -1e9, 0, 0},
		{"a large budget", "var x >= 0; var y >= 0; subject to c: x + y <= 5e9; maximize z: abs(x - 2 * y);", 1e10, 1, 1},
		{"large under a median", "var x >= 1, <= 5e9; minimize z: owa[median](s in 1..3) abs(x - s * 4e9);", 3e9, 3, 0},
		{"large units", "var x >= 0, <= 5e8; var b binary; subject to c: b = 0 ==> x <= 0; subject to d: x >= 0.01; minimize z: x + b;", 1.01, 0, 0},
		{"with a tour", `set N = 1..4; set A = {a in N, b in N where a != b}; var go[A] binary;
			subject to c: tour((a, b) in A) go[a, b]; var late = 0;
			maximize z: late + max((a, b) in A) abs(a - b) * go[a, b] - sum((a, b) in A) abs(a - b) * go[a, b];`, -3, 1, 12},
	} {
		problem := load(t, c.text)
		maxima, binaries := 0, 0
		for _, column := range problem.Model.Columns {
			if column.Name.IsHelper() && column.Integer {
				binaries++
			} else if column.Name.IsHelper() && !strings.Contains(column.Name.String(), "flow") {
				maxima++
			}
		}
		if result := solved(t, problem, solve.Options{}); result.Status != solve.Optimal || !near(*result.Objective, c.optimum) || maxima != c.maxima || binaries > c.binaries {
			t.Errorf("%s: got %+v with %d maxima and %d binaries", c.name, result, maxima, binaries)
		}
	}
}

func TestOutcomesWithoutWeightAreExact(t *testing.T) {
	problem := load(t, strings.Replace(peaks, "centra(2)", "worst", 1))
	use := map[string][]float64{"1": {5, 9, 4}, "2": {8, 3, 6}, "3": {2, 4, 10}}
	start := &solve.Start{Values: slices.Repeat([]float64{100}, len(problem.Model.Columns)), Fix: []string{"shave"}}
	copy(start.Values, []float64{0, 1, 3})
	for _, o := range []solve.Options{{Ties: "none"}, {Ties: "none", Start: start}, {Method: "mip"}} {
		result := solved(t, problem, o)
		for _, outcome := range result.Outcomes {
			u, x := use[outcome.Index[0]], result.Point
			if want := max(u[0]-x[0], u[1]-x[1], u[2]-x[2]); outcome.Value != want {
				t.Errorf("%+v: %v is not %v", o, outcome, want)
			}
		}
	}
}

func TestLeximinOfDistances(t *testing.T) {
	result := solved(t, load(t, `param goal[1..3] = [10, 4, 1]; var x[1..3] >= 0; subject to cap: x[1] <= 5; subject to rest: x[2] + x[3] <= 3;
		minimize z: owa[leximin](i in 1..3) abs(x[i] - goal[i]);`), solve.Options{})
	if !slices.EqualFunc(result.Point[:3], []float64{5, 3, 0}, near) || result.Efficient == nil {
		t.Errorf("got %+v", result)
	}
}

// The big Ms and the helpers' bounds repeat cap, and must not take its dual.
func TestDualsStayWithTheConstraints(t *testing.T) {
	result := solved(t, load(t, `var x >= -1; var y >= 0, <= 9; var b binary; var on binary >= 1;
		subject to cap: x <= 10; subject to off: b = 1 ==> x <= 5; subject to need: on = 1 ==> 1 <= y <= 4;
		maximize z: 2 * abs(x) + b + 3 * y;`, "cap", "off", "need"), solve.Options{})
	limit, off, need := result.Shown["cap"][0], result.Shown["off"][0], result.Shown["need"][0]
	if *limit.Dual != 2 || *limit.Slack != 0 || off.Value != 10 || off.Slack != nil || *off.Dual != 0 || need.Value != 4 || *need.Slack != 0 || *need.Dual != 3 {
		t.Errorf("got %+v", result)
	}
}

func TestConflictLeavesOutBoundsThatOnlyABigMNeeds(t *testing.T) {
	result := solved(t, load(t, `var x >= -20, <= 20; var y >= 0, <= 7; var b binary;
		subject to far: abs(x) >= 3; subject to on: b = 1 ==> x = 1; subject to off: b = 0 ==> -2 <= x <= 2; subject to other: abs(y - x) <= 50;
		minimize z: x;`), solve.Options{})
	var members []string
	for _, member := range result.Conflict.Members {
		members = append(members, member.Name)
	}
	if !slices.Equal(members, []string{"far", "on", "off"}) || !result.Conflict.Irreducible {
		t.Errorf("got %+v", result.Conflict)
	}
}

func TestEvalIsNotFooledByABigM(t *testing.T) {
	m := load(t, "var x >= 0, <= 9e8; var b binary; subject to c: b = 1 ==> x <= 1; minimize z: x;").Model
	if got := solve.Evaluate(m, []float64{1.00001, 1}, 0).Violations; len(got) != 1 || got[0].Name != "c" || got[0].Value != 1.00001 || got[0].Limit != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestEvalAllowsForTheDigitsWithinAnAbs(t *testing.T) {
	m := load(t, "var x; subject to c: abs(x - 1000 - 1/3) <= 0; minimize z: x;").Model
	for value, want := range map[float64]solve.Status{1000.33: solve.Feasible, 1000.3: solve.Infeasible} {
		if got := solve.Evaluate(m, []float64{value, math.NaN()}, 5e-6).Status; got != want {
			t.Errorf("%v is %s", value, got)
		}
	}
}

func TestAggregationPromisesOnlyForNonnegativeOutcomes(t *testing.T) {
	for outcome, promised := range map[string]bool{"abs(x - s)": true, "max(x - s, 0)": true, "max(x - s, -x)": false, "-abs(x - s)": false} {
		problem := load(t, "var x >= 0, <= 9; minimize z: owa[centra(2)](s in 1..8) "+outcome+"; aggregate groups(2);")
		if result := solved(t, problem, solve.Options{}); (result.Guarantee != nil) != promised {
			t.Errorf("%s: got %+v", outcome, result.Reduction)
		}
	}
}
