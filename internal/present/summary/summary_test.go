package summary

import (
	"context"
	"io"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
	"github.com/owac/owac/solve"
)

// evaluated returns a model of k outcomes, 10 + 3i at its point, and its result.
func evaluated(t testing.TB, k int, probabilities []float64) (*model.Model, *solve.Result) {
	weights, _ := owa.Named("centra", 2)
	criterion, err := weights.Over(k, probabilities)
	if err != nil {
		t.Fatal(err)
	}
	term := &model.Term{Factor: 1, Criterion: criterion, Scenarios: testmodel.Family("S", k)}
	for i := range k {
		term.Outcomes = append(term.Outcomes, testmodel.Linear(10, 5, float64(3*i)))
	}
	binary := model.Column{Upper: 1, Integer: true}
	m := testmodel.New([]model.Column{binary, binary, binary}, nil, model.Objective{Expression: model.Expression{Terms: []*model.Term{term}}})
	m.Variables[0].Labels = []string{"bolt", "nut", "<b>|\x1b[2J"}
	return m, solve.Evaluate(m, []float64{1, 0, 1}, 0)
}

func write(t *testing.T, template emit.Template, m *model.Model, r *solve.Result) string {
	t.Helper()
	if builtin, found := emit.BuiltinTemplate(template.Name); found {
		template = builtin
	}
	writer, err := Parse(template)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := writer.Write(context.Background(), &out, m, r); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var text, markdown = emit.Template{Name: "text"}, emit.Template{Name: "markdown"}

func want(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAnAggregatedResult(t *testing.T) {
	m, r := evaluated(t, 7, nil)
	r.Status, r.Solver, r.Method, r.Seconds = solve.Approximate, "builtin", "cuts", 1.5
	r.Bound, r.Gap, r.Guarantee = new(25.0), new(1.5/26.5), new(2.0)
	r.Reduction = &solve.Reduction{Method: "groups(2)", From: 7, To: 4}
	want(t, write(t, text, m, r), `status     approximate
objective  goal = 26.5
bound      25 (gap 5.67%)
weights    centra(2): the mean of the 2 worst of 7 outcomes
reduced    groups(2): 7 outcomes to 4
guarantee  at most 2 times the optimum
solver     builtin, method cuts

x: 2 of 3 chosen
  bolt, "<b>|\x1b[2J"

worst outcomes       value   weight
  7                     28      50%
  6                     25      50%
  5                     22       0%
  4                     19       0%
  3                     16       0%

all 7 outcomes, mean 19
  20 to 30  42.9% ██████████████████
  10 to 20  57.1% ████████████████████████
`)
	for _, line := range []string{"## test: approximate\n", "- **Bound:** 25 (gap 5.67%)\n", `2 of 3 chosen: bolt, "\<b\>\|\\x1b\[2J"` + "\n", "| 7 | 28 | 50% |\n"} {
		if got := write(t, markdown, m, r); !strings.Contains(got, line) {
			t.Errorf("%q is not in\n%s", line, got)
		}
	}
	r.Guarantee, r.Reduction.NoGuarantee, r.Stopped = nil, "the objective is maximised", "time limit"
	for _, line := range []string{"approximate (stopped: time limit)\n", "guarantee  none, as the objective is maximised\n"} {
		if got := write(t, text, m, r); !strings.Contains(got, line) {
			t.Errorf("%q is not in\n%s", line, got)
		}
	}
}

func TestResultsWithoutASolution(t *testing.T) {
	m, _ := evaluated(t, 2, nil)
	cover := solve.Place{File: "m.owa", Line: 7, Text: "\tsubject to cover[i in I]: x[i] >= 2; # \a"}
	declared := solve.Place{File: "m.owa", Line: 3, Text: "var x[I] binary;"}
	r := &solve.Result{Status: solve.Infeasible, Notes: []string{"A note."}, Conflict: &solve.Conflict{Irreducible: true, Members: []solve.Member{
		{Kind: "constraint", Name: "cover[1]", Place: cover}, {Kind: "constraint", Name: "cover[2]", Place: cover},
		{Kind: "upper bound", Name: "x[1]", Limit: new(1.0), Place: declared},
	}}}
	want(t, write(t, text, m, r), `status     infeasible

These cannot all hold, though without any one of them the rest can:
  m.owa:7: subject to cover[i in I]: x[i] >= 2; # \a
    cover[1]
    cover[2]
  m.owa:3: var x[I] binary;
    x[1] <= 1

note: A note.
`)
	if got := write(t, markdown, m, r); !strings.Contains(got, `| x\[1\] \<= 1 | m.owa:3 | var x\[I\] binary; |`) {
		t.Errorf("got\n%s", got)
	}
	r.Conflict.Members = r.Conflict.Members[:1]
	if got := write(t, text, m, r); !strings.Contains(got, "\nThis cannot hold:\n") {
		t.Errorf("got\n%s", got)
	}
	r = &solve.Result{Status: solve.Unbounded, Runaway: []solve.Direction{{Name: "x[1]", Rate: -0.5, Place: declared}}}
	want(t, write(t, text, m, r), `status     unbounded

The objective improves without end as these move together:
  m.owa:3: var x[I] binary;
    x[1] falls at the rate 0.5
`)
}

func TestViolationsAreWorded(t *testing.T) {
	m, _ := evaluated(t, 2, nil)
	got := write(t, text, m, solve.Evaluate(m, []float64{2, -1, 1 - 1e-3}, 0))
	if strings.Contains(got, "solver") {
		t.Errorf("nothing was solved, but got\n%s", got)
	}
	for _, line := range []string{"x[bolt] is 2, but must be at most 1\n", "x[nut] is -1, but must be at least 0\n", "is 0.999, but must be a whole number\n"} {
		if !strings.Contains(got, line) {
			t.Errorf("%q is not in\n%s", line, got)
		}
	}
}

func TestLongListsAreCapped(t *testing.T) {
	const size = 5000
	columns, point := make([]model.Column, size), make([]float64, size)
	for _, value := range []float64{1, 2} {
		for j := range columns {
			columns[j], point[j] = model.Column{Upper: value, Integer: true}, value
		}
		m := testmodel.New(columns, nil, model.Objective{})
		got := write(t, text, m, solve.Evaluate(m, point, 0))
		if shown := map[float64]int{1: 60, 2: 20}[value]; strings.Count(got, "\n") > 30 || !strings.HasSuffix(got, "and "+strconv.Itoa(size-shown)+" more; -o FILE.xlsx or --tables DIR saves them all\n") {
			t.Errorf("got\n%s", got)
		}
	}
}

func TestTheHistogramFollowsProbabilities(t *testing.T) {
	m, r := evaluated(t, 7, []float64{0.5, 0.1, 0.1, 0.1, 0.1, 0.1, 0})
	got := write(t, emit.Template{Text: `{{number .Result.Mean}}{{range .Result.Histogram}}, {{.}}: {{percent .Share}}{{end}}`}, m, r)
	want(t, got, "14.5, 25 to 30: 10%, 20 to 25: 10%, 15 to 20: 20%, 10 to 15: 60%")
}

func TestHistogramsOfAnyScale(t *testing.T) {
	for _, scale := range []float64{1e-9, 0.1, 1, 7, -3, 1e12} {
		for count := minOutcomes; count < 60; count++ {
			values := make([]float64, count)
			for k := range values {
				values[k] = scale * float64(k*k-40)
			}
			_, bins := distribution(values, nil, true)
			total := 0.0
			for _, bin := range bins {
				total += bin.Share
			}
			if len(bins) > maxBins || math.Abs(total-1) > 1e-9 {
				t.Fatalf("%d values at the scale %v: %d bins hold %v", count, scale, len(bins), total)
			}
		}
	}
	if _, bins := distribution(make([]float64, 9), nil, false); bins != nil {
		t.Errorf("equal values have the bins %v", bins)
	}
}

func TestTheManualsTemplate(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/templates.md")
	if err != nil {
		t.Fatal(err)
	}
	example := regexp.MustCompile("(?s)```gotemplate\n(.*?)```").FindSubmatch(manual)[1]
	m, r := evaluated(t, 2, nil)
	want(t, write(t, emit.Template{Text: string(example) + "{{len .Model.Columns}}"}, m, r), "feasible: 11.5\nx bolt 1\nx <b>|\\x1b[2J 1\n3")
}

func BenchmarkText(b *testing.B) {
	for _, k := range []int{200, 10_000} {
		m, r := evaluated(b, k, nil)
		b.Run("K="+strconv.Itoa(k), func(b *testing.B) {
			for b.Loop() {
				if err := Text(io.Discard, m, r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
