package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/owac/owac/internal/sweep"
	"github.com/owac/owac/solve"
)

func gridOf(t *testing.T, axes ...string) sweep.Grid {
	t.Helper()
	var grid sweep.Grid
	for _, text := range axes {
		name, values, _ := strings.Cut(text, "=")
		axis, err := sweep.ParseAxis(name, values)
		if err != nil {
			t.Fatal(err)
		}
		grid = append(grid, axis)
	}
	return grid
}

func renderSweep(t *testing.T, grid sweep.Grid, rows []sweep.Row) string {
	t.Helper()
	var page strings.Builder
	if err := Sweep(&page, "test", grid, rows, nil); err != nil {
		t.Fatal(err)
	}
	return keep(t, page.String())
}

func TestRolesOfTheAxes(t *testing.T) {
	for axes, want := range map[string]string{
		"K=1,2":                                "K, lines , panels []",
		"K=5":                                  "K, lines , panels []",
		"n=9 K=1,2 costs=a,b":                  "K, lines costs, panels [n]",
		"K=1,2 n=1..20":                        "K, lines , panels [n]",
		"aggregate=none,groups(2)":             "aggregate, lines , panels []",
		"aggregate=none,groups(2) K=1,2 n=1,2": "K, lines aggregate, panels [n]",
		"K=1,2 aggregate=none,groups(2),groups(10)": "aggregate, lines , panels [K]",
	} {
		l := planLayout(gridOf(t, strings.Fields(axes)...))
		if got := fmt.Sprintf("%s, lines %s, panels %v", l.across.Name, l.lines.Name, l.panels.Names()); got != want {
			t.Errorf("%s: got %s, want %s", axes, got, want)
		}
	}
}

func TestMeansOverSeeds(t *testing.T) {
	grid := gridOf(t, "aggregate=none,groups(2),groups(10),kmeans(3)", "seed=1..2")
	var rows []sweep.Row
	for i, kept := range []int{0, 25, 5, 3} {
		for seed := 1; seed <= 2; seed++ {
			row := sweep.Row{Settings: sweep.Settings{"aggregate": grid[0].Values[i], "seed": fmt.Sprint(seed)}}
			row.Status, row.Objective, row.Seconds = solve.Optimal, new(float64(10*i+seed)), float64(seed)
			if kept > 0 {
				row.Status, row.Reduction = solve.Approximate, &solve.Reduction{From: 50, To: kept}
			}
			rows = append(rows, row)
		}
	}
	page := renderSweep(t, grid, rows)
	wantText(t, page, "mean over 2 seeds", ">21.5<", ">1.5 s\n", ">groups</text>", ">kmeans</text>", ">no aggregation</text>", ">scenarios after aggregation<", ">true value</text>", ">seconds<")
	wantNoText(t, page, "fewer seeds", "Failed runs")

	rows[5] = sweep.Row{Settings: rows[5].Settings, Error: "no <b>luck"}
	wantText(t, renderSweep(t, grid, rows), "fewer seeds", ">approximate, failed<", ">1 of 2<", ">21<", "aggregate=groups(10), seed=2", "no &lt;b&gt;luck")
}

func TestSweptLabelsStayText(t *testing.T) {
	grid := gridOf(t, "label=<b>,$x$", "style=<i>,plain")
	var rows []sweep.Row
	for i := range 4 {
		settings := sweep.Settings{"label": grid[0].Values[i/2], "style": grid[1].Values[i%2]}
		rows = append(rows, sweep.Row{Settings: settings, Result: solve.Result{Status: solve.Optimal, Objective: new(float64(i)), Seconds: 0.1}})
	}
	page := renderSweep(t, grid, rows)
	wantText(t, page, ">&lt;b&gt;</text>", ">$x$</text>", ">style=&lt;i&gt;</text>", "<td>&lt;b&gt;")
	wantNoText(t, page, "<b>", "<i>")
}

func TestSweepWithoutRows(t *testing.T) {
	wantNoText(t, renderSweep(t, gridOf(t, "seed=1..3"), nil), "<svg")
}
