package summary

import (
	"math"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// at evaluates a model where each column has the value that the function gives its number.
func at(t *testing.T, source string, value func(int) int, show ...string) (*model.Model, *solve.Result) {
	t.Helper()
	problem, err := owac.LoadText(t.Context(), "m.owa", []byte(source), owac.Options{Show: show})
	if err != nil {
		t.Fatal(err)
	}
	point := make([]float64, len(problem.Model.Columns))
	for j := range point {
		point[j] = float64(value(j))
	}
	return problem.Model, solve.Evaluate(problem.Model, point, 0)
}

func counting(j int) int { return j }

func wantParts(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is not in\n%s", part, got)
		}
	}
}

func TestEveryOWAAndShownNameOfABrokenPoint(t *testing.T) {
	m, r := at(t, `set S = 1..2; var x[S]; let y[s in S] = 10 * x[s];
		let risk = owa[worst](s in S) y[s];
		subject to cap[s in S]: x[s] <= 0.5;
		subject to limit: risk <= 12;
		minimize goal: owa[mean](s in S) x[s] + risk;`, counting, "x", "cap", "limit")
	r.Shown["cap"][1].Dual = new(-0.25)
	got := write(t, text, m, r)
	wantParts(t, got, "status     infeasible\nobjective  goal = 10.5, but this is no solution\nowa        mean in goal = 0.5: the mean of 2 outcomes\n           worst in risk = 10: the worst of 2 outcomes\n", `
x:
  1  0
  2  1
cap:
             value          slack           dual
  1              0            0.5
  2              1           -0.5          -0.25
limit = 10, slack 2
`, "weight under mean\n")
	if strings.Contains(got, "nonzero") {
		t.Errorf("x is listed twice in\n%s", got)
	}
	wantParts(t, write(t, markdown, m, r), "- **OWA:** `worst` in risk = 10: ", "| 1 | 0 | 0.5 |  |\n| 2 | 1 | -0.5 | -0.25 |\n", "### limit\n\n10, slack 2\n")
}

func TestLaterObjectives(t *testing.T) {
	m, r := at(t, "var x; minimize a: x; maximize b: x; minimize c: x;", counting)
	r.Objectives = []solve.ObjectiveValue{{Name: "a"}, {Name: "b", Value: new(0.25), Bound: new(1.0 / 3)}, {Name: "c", Value: new(2.0), Bound: new(2.0)}}
	wantParts(t, write(t, text, m, r), "objective  a = 0\nthen       b = 0.25 (bound 0.33333334)\nthen       c = 2\n")
	wantParts(t, write(t, markdown, m, r), "- **Then:** b = 0.25 (bound 0.33333334)\n")
}

func TestEfficiencyIsToldOnlyWhereItMatters(t *testing.T) {
	for objective, matters := range map[string]bool{
		"owa[worst](s in S) x[s]": true, "owa[gini](s in S) x[s]": false, "owa[leximin](s in S) x[s]": false,
		"owa[worst](s in S) x[s] + owa[mean](s in S) x[s]":     false,
		"owa[worst](s in S) x[s] + owa[mean](s in S) s * x[s]": true,
	} {
		m, r := at(t, "set S = 1..3; var x[S]; minimize goal: "+objective+";", counting)
		r.Status = solve.Optimal
		for said, efficient := range map[string]*bool{"efficient  yes": new(true), "efficient  not proved": nil} {
			r.Efficient = efficient
			if got := write(t, text, m, r); strings.Contains(got, said) != matters || strings.Contains(got, "efficient") != matters {
				t.Errorf("%s gives\n%s", objective, got)
			}
		}
	}
}

func TestTheMeanOfRegretsByProbability(t *testing.T) {
	m, r := at(t, `set S = 1..2; param p[s in S] = s / 3; var x >= 1, <= 9;
		minimize goal: owa[mean, p](s in S) regret(s * x);`, func(int) int { return 4 })
	if got := NewResult(m, r).Mean; math.Abs(got-5) > 1e-12 { // of 3 and 6
		t.Errorf("got %v", got)
	}
}

func TestGridsAndLists(t *testing.T) {
	for _, c := range []struct {
		domain string
		value  func(int) int
		want   string
	}{
		{`{"a", "b c"}, 1..3`, counting, "x: 5 of 6 nonzero\n         1  2  3\n  a      .  1  2\n  \"b c\"  3  4  5\n"},
		{"i in 1..3, j in 1..3 where i != j", counting, "     1  2  3\n  1     .  1\n  2  2     3\n  3  4  5\n"},
		{"i in 1..3, j in 1..3 where i <= j", counting, "     1  2  3\n  1  .  1  2\n  2     3  4\n  3        5\n"},
		{"i in 1..3, j in 1..3 where i >= j", counting, "     1  2  3\n  1  .\n  2  1  2\n  3  3  4  5\n"},
		{"1..2, 1..25", counting, "       1   2\n  1    .  25\n  2    1  26\n"},              // too wide, so turned
		{"i in 1..9, j in 1..9 where j = i + 1", counting, "  (2,3)  1\n"},                   // arcs
		{"1..3, 1..3", func(j int) int { return max(0, 1-j%4) }, "  (1,1)  1\n  (2,2)  1\n"}, // an assignment
		{"1..35, 1..35", counting, "and 1204 more; "},
	} {
		m, r := at(t, "var x["+c.domain+"]; minimize goal: 0;", c.value)
		wantParts(t, write(t, text, m, r), c.want)
	}
	m, r := at(t, `var x[{"a|", "b"}, 1..2]; minimize goal: 0;`, counting)
	wantParts(t, write(t, markdown, m, r), "\n\n| | 1 | 2 |\n|---|--:|--:|\n| a\\| | . | 1 |\n| b | 2 | 3 |\n")
}
