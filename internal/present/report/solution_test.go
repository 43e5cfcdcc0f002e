package report

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
	"github.com/owac/owac/solve"
)

// keep saves a page where go test -artifacts keeps it, to be looked at.
func keep(t *testing.T, page string) string {
	t.Helper()
	if err := os.WriteFile(filepath.Join(t.ArtifactDir(), "page.html"), []byte(page), 0o644); err != nil {
		t.Fatal(err)
	}
	return page
}

func renderSolution(t *testing.T, m *model.Model, r *solve.Result) string {
	t.Helper()
	if r.Point != nil {
		r.Terms = solve.Evaluate(m, r.Point, 0).Terms
	}
	var page strings.Builder
	if err := Solution(&page, m, r); err != nil {
		t.Fatal(err)
	}
	return keep(t, page.String())
}

func wantText(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(page, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}

func wantNoText(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if strings.Contains(page, text) {
			t.Errorf("the page holds %q", text)
		}
	}
}

// solved returns a model of n columns whose outcomes are values at the point of all ones.
func solved(t *testing.T, n int, values, probabilities []float64, weights string, args ...float64) (*model.Model, *solve.Result) {
	t.Helper()
	w, err := owa.Named(weights, args...)
	if err != nil {
		t.Fatal(err)
	}
	term := &model.Term{Factor: 1, Scenarios: testmodel.Family("S", len(values))}
	if term.Criterion, err = w.Over(len(values), probabilities); err != nil {
		t.Fatal(err)
	}
	for _, value := range values {
		term.Outcomes = append(term.Outcomes, testmodel.Linear(value))
	}
	m := testmodel.New(make([]model.Column, n), nil, model.Objective{Expression: model.Expression{Terms: []*model.Term{term}}})
	r := &solve.Result{Status: solve.Optimal, Seconds: 0.25, Variables: map[string][]solve.Value{}}
	for _, column := range m.Columns {
		r.Point = append(r.Point, 1)
		r.Variables["x"] = append(r.Variables["x"], solve.Value{Index: column.Name.Index(), Value: 1})
	}
	r.Objective = new(m.Objective.At(r.Point))
	return m, r
}

func TestMarksWorstAverageAndMean(t *testing.T) {
	m, r := solved(t, 3, []float64{2, 10, 6, 2}, nil, "centra", 2)
	r.Status, r.Bound, r.Gap, r.Guarantee = solve.Approximate, new(6.0), new(0.25), new(2.0)
	r.Reduction = &solve.Reduction{Method: "groups(2)", From: 4, To: 2}
	r.History = []solve.Progress{{Seconds: 0.01, Incumbent: math.Inf(1), Bound: 5}, {Seconds: 0.1, Incumbent: 9, Bound: 5.5}, {Seconds: 0.2, Incumbent: 8, Bound: 6}}
	wantText(t, renderSolution(t, m, r), ">worst 10<", ">OWA 8<", ">mean 5<", "25%", "groups(2) reduced 4 outcomes to 2",
		"at most 2 times the optimum", "a value below 6", "is 1 for 3 of 3", ">milliseconds<", ">bound<")
}

func TestMaximisingWithProbabilities(t *testing.T) {
	m, r := solved(t, 1, []float64{8, 4, 20}, []float64{0.25, 0.25, 0.5}, "tail", 0.5)
	m.Objective.Maximize, m.Objective.Terms[0].SmallestIsWorst = true, true
	r.Status, r.Objective, r.Bound, r.Stopped = solve.Feasible, new(6.0), new(7.0), "time limit"
	wantText(t, renderSolution(t, m, r), ">worst 4<", ">OWA 6<", ">mean 13<", "upper bound", "a value above 7", "The time limit ended")
}

func TestTermInAConstraint(t *testing.T) {
	m, r := solved(t, 1, []float64{3, 1}, nil, "worst")
	m.Rows = []model.Row{{Name: model.Name{Family: &model.Family{Name: "risk"}}, Expression: m.Objective.Expression}}
	m.Objective.Terms = nil
	wantText(t, renderSolution(t, m, r), "Outcomes of risk", ">worst 3<")
}

func TestModelWithoutOWA(t *testing.T) {
	m, r := solved(t, 2, []float64{1}, nil, "worst")
	m.Objective.Terms = nil
	r.Variables["x"][1].Value = 2.5
	page := renderSolution(t, m, r)
	wantText(t, page, "<li>2 <b>2.5</b>")
	wantNoText(t, page, "Outcomes", "<svg")
}

func TestInfeasibleModel(t *testing.T) {
	m, _ := solved(t, 1, []float64{1}, nil, "worst")
	page := renderSolution(t, m, &solve.Result{Status: solve.Infeasible, Conflict: &solve.Conflict{Irreducible: true, Members: []solve.Member{
		{Kind: "constraint", Name: "cover", Place: solve.Place{File: "m.owa", Line: 7, Text: "subject to cover: x >= 5;"}},
		{Kind: "upper bound", Name: "x", Limit: new(1.5)},
	}}})
	wantText(t, page, "No solution meets", "m.owa:7", "x &gt;= 5", "upper bound 1.5")
	wantNoText(t, page, "<h2>Variables", "<svg")
}

func TestUnboundedModelAndBrokenPoint(t *testing.T) {
	m, r := solved(t, 1, []float64{1}, nil, "worst")
	wantText(t, renderSolution(t, m, &solve.Result{Status: solve.Unbounded, Runaway: []solve.Direction{{Name: "x[1]", Rate: -0.5}}}), "x[1]", "-0.5")
	r.Status, r.Violations = solve.Infeasible, []solve.Violation{{Kind: "constraint", Name: "cover", Value: 3, Limit: 4}}
	wantText(t, renderSolution(t, m, r), "not a solution", "<td>cover")
}

func TestLabelsStayText(t *testing.T) {
	m, r := solved(t, 2, []float64{5, 4, 3, 2, 1}, nil, "gini")
	labels := []string{"<b>", "$x$", "</svg><script>alert(1)</script>", `"a" & 'b'`, "東京 " + strings.Repeat("long", 40)}
	copy(m.Objective.Terms[0].Scenarios.Labels, labels)
	copy(m.Variables[0].Labels, labels)
	m.Name, r.Notes = "<i>model", []string{"<i>note"}
	page := renderSolution(t, m, r)
	wantText(t, page, ">&lt;b&gt;</text>", ">$x$</text>", "<li>&lt;b&gt;", "<td>&lt;b&gt;")
	wantNoText(t, page, "<b>", "<i>", "<script", "src=", "@import", "url(")
}

func TestLargeModelGivesASmallPage(t *testing.T) {
	values := make([]float64, 10_000)
	for k := range values {
		values[k] = 100 + 10*math.Tan(3*(float64(k)/10_000-0.5))
	}
	m, r := solved(t, 50_000, values, nil, "quantile", 0.9)
	for i := range r.Variables["x"] {
		r.Variables["x"][i].Value = float64(i) / 7
	}
	for i := range 100_000 {
		r.History = append(r.History, solve.Progress{Seconds: float64(i) / 1e3, Incumbent: 130 - math.Floor(math.Log1p(float64(i))), Bound: 100 + float64(i)/6e3})
	}
	r.Seconds = 100
	page := renderSolution(t, m, r)
	if len(page) > 200<<10 {
		t.Errorf("the page has %d bytes", len(page))
	}
	wantText(t, page, fmt.Sprint(50_000-maxValues, " more are not shown"), ">worst "+number.Text(values[9999])+"<")
}

func TestInvisibleControlsReachNoPage(t *testing.T) {
	const hidden = "\u202e\u2067\u200f\u200b\x1b\u0085"
	m, r := solved(t, 2, []float64{1, 2, 3, 4, 5, 6}, nil, "gini")
	m.Name, r.Notes = "model"+hidden, []string{"note" + hidden}
	r.Variables["x"][0].Index = []string{"item" + hidden}
	m.Objective.Terms[0].Scenarios.Labels[5] = "worst" + hidden
	page := renderSolution(t, m, r)
	wantNoText(t, page, strings.Split(hidden, "")...)
	wantText(t, page, `model\u202e\u2067`, `note\u202e`, `item\u202e`, `worst\u202e`)
}
