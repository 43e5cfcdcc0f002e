package report

import (
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/solve"
)

func TestGridsShownValuesAndGoals(t *testing.T) {
	problem, err := owac.LoadText(t.Context(), "m.owa", []byte(`set I = {"<b>", "c"}; var x[I, 1..2];
		let row[i in I] = x[i, 1] + x[i, 2];
		subject to cap[i in I]: row[i] <= 9;
		minimize first: owa[worst](i in I) row[i] + owa[worst](i in I) x[i, 1];
		maximize second: x["c", 1];`), owac.Options{Show: []string{"row", "cap"}})
	if err != nil {
		t.Fatal(err)
	}
	r := solve.Evaluate(problem.Model, []float64{0, 1, 2, 4}, 0)
	r.Status, r.Shown["cap"][1].Dual = solve.Optimal, new(-0.25)
	r.Objectives = []solve.ObjectiveValue{{Name: "first"}, {Name: "second", Value: new(2.0), Bound: new(7.0 / 3)}}
	page := renderSolution(t, problem.Model, r)
	wantText(t, page, `<tr><th>&lt;b&gt;<td class="s0">.<td class="s1">1`, `<td class="s4">4`, "<li>c <b>6</b>",
		`<td>c<td class="n">6<td class="n">3<td class="n">-0.25`, `<td>second<td>maximised<td class="n">2<td class="n">2.3333334`,
		`<td>first<td><code>worst</code><td class="n">2`, "not proved efficient")
	wantNoText(t, page, "<th><b>", "<td><b>")
}
