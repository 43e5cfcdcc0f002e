package owac_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/solver/method/hurwicz"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

func loadGraphs(t *testing.T, text string, o owac.Options) *model.Model {
	t.Helper()
	problem, err := owac.LoadText(t.Context(), "graphs.owa", []byte(text), o)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return problem.Model
}

func solveGraphs(t *testing.T, m *model.Model, o solve.Options) *solve.Result {
	t.Helper()
	result, err := solve.Solve(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc(result.Notes, func(note string) bool { return strings.Contains(note, "took over") }) {
		t.Errorf("a solver was in trouble: %v", result.Notes)
	}
	return result
}

func agreesWithEnumeration(t *testing.T, seeds uint64, o solve.Options) {
	feasible := uint64(0)
	for seed := range seeds {
		small := randomGraphModel(seed)
		optimum, fairest := small.enumerate()
		result := solveGraphs(t, loadGraphs(t, small.text(), owac.Options{}), o)
		if math.IsNaN(optimum) {
			if result.Status != solve.Infeasible || !result.Conflict.Irreducible {
				t.Fatalf("seed %d: the status is %s, but there is no solution\n%s", seed, result.Status, small.text())
			}
			continue
		}
		if feasible++; result.Status != solve.Optimal || math.Abs(*result.Objective-optimum) > 1e-4 {
			t.Fatalf("seed %d: %s with the outcomes %v, but the optimum is %v\n%s", seed, result.Status, result.Outcomes, optimum, small.text())
		}
		var x uint
		for j := range small.variables {
			x |= uint(result.Point[j]) << j
		}
		if small.losses(x) == nil {
			t.Fatalf("seed %d: %b is no solution\n%s", seed, x, small.text())
		}
		for place := 0; small.leximin && place < len(fairest); place++ {
			if math.Abs(small.sign()*result.Outcomes[place].Value-fairest[place]) > 1e-4 {
				t.Fatalf("seed %d: the outcomes are %v, but leximin has the losses %v\n%s", seed, result.Outcomes, fairest, small.text())
			}
		}
	}
	if 2*feasible < seeds {
		t.Errorf("only %d of %d models have a solution", feasible, seeds)
	}
}

func TestGraphsAgreeWithEnumeration(t *testing.T) {
	agreesWithEnumeration(t, testmodel.Seeds(500), solve.Options{Threads: 1})
}

func TestGraphsAsOneMIPAgreeWithEnumeration(t *testing.T) {
	agreesWithEnumeration(t, testmodel.Seeds(100), solve.Options{Threads: 1, Method: "mip"})
}

func TestExportedGraphsAgreeWithEnumeration(t *testing.T) {
	testmodel.Require(t, "cbc")
	agreesWithEnumeration(t, testmodel.Seeds(40), solve.Options{Threads: 1, Solver: "cbc"})
}

// Without the constructs, nothing but the rows keeps a cycle out.
func TestTheFlowsAloneAgreeWithEnumeration(t *testing.T) {
	for seed := range testmodel.Seeds(150) {
		small := randomGraphModel(seed)
		optimum, _ := small.enumerate()
		m := loadGraphs(t, small.text(), owac.Options{})
		m.Constructs = nil
		result := solveGraphs(t, m, solve.Options{Threads: 1})
		if (result.Objective == nil) != math.IsNaN(optimum) || result.Objective != nil && math.Abs(*result.Objective-optimum) > 1e-4 {
			t.Fatalf("seed %d: %s with the outcomes %v, but the optimum is %v\n%s", seed, result.Status, result.Outcomes, optimum, small.text())
		}
	}
}

func TestEveryChoiceOfArcsIsJudgedRightly(t *testing.T) {
	isGraph := func(v model.Violation) bool { return v.Name.IsHelper() || v.Reason != "" }
	for seed := range testmodel.Seeds(30) {
		small := randomGraphModel(seed)
		m := loadGraphs(t, small.text(), owac.Options{})
		for x := range uint(1) << small.variables {
			point := make([]float64, len(m.Columns))
			for j := range small.variables {
				point[j] = float64(x >> j & 1)
			}
			point = m.Complete(point)
			direct, byFlows := m.CheckAsWritten(point, 0), m.Check(point, 0)
			if holds := small.graphsHold(x); slices.ContainsFunc(direct, isGraph) == holds || slices.ContainsFunc(byFlows, isGraph) == holds {
				t.Fatalf("seed %d: for %b the graphs hold: %v, but it breaks %v and %v\n%s", seed, x, holds, direct, byFlows, small.text())
			}
		}
	}
}

// These are large enough for fixing, restarts and sub-MIPs.
func TestStatedGraphsHaveTheOptimaOfTheTextbookForms(t *testing.T) {
	for _, c := range []struct{ name, n, side string }{
		{"spanning-tree", "13", "param toll[Links] = randint(1, 9); subject to tolls: sum((a, b) in Links) toll[a, b] * lay[a, b] <= 4 * n;"},
		{"spanning-tree", "10", "param toll[Links] = randint(1, 9); let paid = sum((a, b) in Links) toll[a, b] * lay[a, b]; subject to most: paid <= 6 * n; subject to least: paid >= 6 * n - 2;"},
		{"spanning-tree", "11", "subject to few[v in N]: sum((a, b) in Links where a == v or b == v) lay[a, b] <= 2;"},
		{"tour", "11", "param toll[Arcs] = randint(1, 9); subject to tolls: sum((a, b) in Arcs) toll[a, b] * go[a, b] <= 4 * n;"},
		{"grid-path", "9", "param toll[S, Arcs] = randint(1, 9); subject to tolls: owa[worst](s in S) sum((u, v) in Arcs) toll[s, u, v] * use[u, v] <= 9 * n;"},
	} {
		for seed := range int64(testmodel.Seeds(6)) {
			var results []*solve.Result
			for _, form := range []struct {
				suffix  string
				threads int
			}{{"", 1}, {"-stated", 1}, {"-stated", 3}} {
				text, err := os.ReadFile("bench/field/" + c.name + form.suffix + ".owa")
				if err != nil {
					t.Fatal(err)
				}
				o := owac.Options{Set: map[string]string{"n": c.n, "K": "5"}, Seed: &seed, Weights: []string{"gini", "worst", "hurwicz(0.8)"}[seed%3]}
				m := loadGraphs(t, string(text)+strings.Repeat(c.side, int(seed%2)), o)
				results = append(results, solveGraphs(t, m, solve.Options{Threads: form.threads}))
			}
			textbook, stated := results[0], results[1]
			if stated.Status != textbook.Status || stated.Objective != nil && math.Abs(*stated.Objective-*textbook.Objective) > 1e-3 {
				t.Errorf("%s, seed %d: %s with %v, but the textbook form is %s with %v", c.name, seed, stated.Status, stated.Outcomes, textbook.Status, textbook.Outcomes)
			}
			if !slices.Equal(stated.Point, results[2].Point) {
				t.Errorf("%s, seed %d: the solution depends on the threads", c.name, seed)
			}
		}
	}
}

// A Go program may edit a model and leave its constructs as they were.
func TestAnEditedGraphIsSolvedAsItsRowsSay(t *testing.T) {
	const text = `set N = 1..5; var x[a in N, b in N] binary;
subject to c: tour(a in N, b in N where a != b) x[a, b];
minimize z: sum(a in N, b in N) (if a <= 2 and b <= 2 or a > 2 and b > 2 then 1 else 10) * x[a, b];`
	for name, c := range map[string]struct {
		edit    func(*model.Model)
		optimum float64
	}{
		"nothing":                 {func(*model.Model) {}, 23},
		"without the flows' rows": {func(m *model.Model) { m.Rows = m.Rows[:10] }, 5},
		"without any row":         {func(m *model.Model) { m.Rows = nil }, 0},
		"with a cost on the flows": {func(m *model.Model) {
			for j := 25; j < len(m.Columns); j++ {
				m.Objective.Cols, m.Objective.Coefs = append(m.Objective.Cols, int32(j)), append(m.Objective.Coefs, 1)
			}
		}, 23 + 4 + 3 + 2 + 1},
	} {
		m := loadGraphs(t, text, owac.Options{})
		c.edit(m)
		answer, err := search.Prepare(m).Solve(t.Context(), search.Options{})
		if err != nil || answer.Point == nil || math.Abs(m.Objective.At(answer.Point)-c.optimum) > 1e-6 {
			t.Errorf("%s: %v with the bound %v, want %v; %v", name, answer.Status, answer.Bound, c.optimum, err)
		}
	}
}

// Pricing fixes arcs and proves bounds by itself, which the flows know nothing of.
func TestPricedGraphsAgreeWithTheirFlows(t *testing.T) {
	const text = `set N = 1..%d; scenarios S = 1..4;
param draw[N, N] = uniform(0, 1);
set A = {a in N, b in N where b == a + 1 or a == card(N) and b == 1 or a != b and draw[a, b] < %v};
param cost[S, A] = %s; param toll[S, A] = randint(0, 9); param p[S] = [0.1, 0.4, 0.2, 0.3];
var x[(a, b) in A] binary, >= (if (a, b) == (2, 3) then %d else 0);
subject to c: %s((a, b) in A) x[a, b];
subject to tolls: owa[centra(2)](s in S) sum((a, b) in A) toll[s, a, b] * x[a, b] <= %d;
%s z: 7 + sum((a, b) in A) toll[1, a, b] / 4 * x[a, b] + 2 * owa[%s](s in S) (s + sum((a, b) in A) cost[s, a, b] * x[a, b]);`
	for seed := range testmodel.Seeds(45) {
		r := rand.New(rand.NewPCG(seed, 17))
		pick := func(options ...string) string { return options[r.IntN(len(options))] }
		nodes, kind, tolls := 8, []string{"tree", "tour", "path[1, 7]"}[seed%3], []int{1000, 36, 28}[r.IntN(3)]
		source := fmt.Sprintf(text, nodes, pick("0.3", "0.6"), pick("randint(1, 99)", "uniform(-20, 80)", "1e6 + randint(1, 9)"), r.IntN(2), kind, tolls,
			pick("minimize", "minimize", "maximize"), pick("gini", "worst", "cvar(0.5), p", "gini, p"))
		m := loadGraphs(t, source, owac.Options{Seed: new(int64(seed))})
		o := solve.Options{Threads: 1, Gap: new(1e-9)}
		priced := solveGraphs(t, m, o)
		m.Constructs = nil
		flows, err := solve.Solve(t.Context(), m, o)
		if err != nil {
			t.Fatal(err)
		}
		if priced.Status != flows.Status || priced.Objective != nil && math.Abs(*priced.Objective-*flows.Objective) > 1e-8*math.Abs(*flows.Objective) {
			t.Errorf("seed %d: %s with %v, but the flows give %s with %v\n%s", seed, priced.Status, priced.Outcomes, flows.Status, flows.Outcomes, source)
		}
	}
}

// Few distinct costs leave several trees with the same worst outcome.
func TestLeximinOverATreeAgreesWithTheTextbookForm(t *testing.T) {
	for seed := range int64(testmodel.Seeds(8)) {
		var outcomes [2][]float64
		for i, suffix := range []string{"", "-stated"} {
			text, err := os.ReadFile("bench/field/spanning-tree" + suffix + ".owa")
			if err != nil {
				t.Fatal(err)
			}
			o := owac.Options{Set: map[string]string{"n": "7", "K": "4"}, Seed: &seed, Weights: "leximin"}
			result := solveGraphs(t, loadGraphs(t, strings.Replace(string(text), "randint(1, 100)", "randint(1, 6)", 1), o), solve.Options{Threads: 1})
			for _, outcome := range result.Outcomes {
				outcomes[i] = append(outcomes[i], outcome.Value)
			}
		}
		if len(outcomes[0]) == 0 || !slices.Equal(outcomes[0], outcomes[1]) {
			t.Errorf("seed %d: the outcomes are %v, but the textbook form has %v", seed, outcomes[1], outcomes[0])
		}
	}
}

// The flows' model has no graph, so it is solved with binaries that pass over outcomes.
func TestSplitQuantilesAgreeWithTheirBinaries(t *testing.T) {
	const text = `set N = 1..7; scenarios S = 1..6;
set A = {a in N, b in N where a < b};
param cost[S, A] = randint(1, 99); param p[s in S] = randint(if s == 1 then 1 else 0, 4);
var x[A] binary;
subject to c: %s((a, b) in A) x[a, b];
subject to several: sum((a, b) in A) x[a, b] >= 3;
%s owa[%s](s in S) (s + sum((a, b) in A) cost[s, a, b] * x[a, b]);`
	weights := []string{"median", "quantile(0.8)", "[0, 0.25, 0.25, 0.25, 0.25, 0]", "median, normalize(p)", "quantile(0.75), normalize(p)"}
	goals := [][2]string{{"tree", "minimize z:"}, {"tree", "maximize z: 3 + 2 *"}, {"path[1, 7]", "minimize z: x[1, 2] +"}}
	split, seeds := uint64(0), testmodel.Seeds(30)
	for seed := range seeds {
		source := fmt.Sprintf(text, goals[seed%3][0], goals[seed%3][1], weights[seed%5])
		m := loadGraphs(t, source, owac.Options{Seed: new(int64(seed))})
		if found, _ := hurwicz.Find(m); found != nil && strings.Contains(found.Description, "passed over") {
			split++
		}
		parts := solveGraphs(t, m, solve.Options{Threads: 2})
		m.Constructs = nil
		binaries := solveGraphs(t, m, solve.Options{Threads: 1})
		if parts.Status != solve.Optimal || math.Abs(*parts.Objective-*binaries.Objective) > 1e-3 {
			t.Errorf("seed %d: %s with %v, but the binaries give %v\n%s", seed, parts.Status, parts.Outcomes, binaries.Outcomes, source)
		}
	}
	if 2*split < seeds {
		t.Errorf("only %d of %d models were split", split, seeds)
	}
}
