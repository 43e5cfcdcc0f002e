package choice

import (
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestVariablesThatNameOutcomes(t *testing.T) {
	const gini = "minimize z: owa[gini](i in N) t[i];"
	for _, c := range []struct {
		bounds, row, objective string
		found                  bool
	}{
		{"", "t[i] = y[i]", gini, true},
		{">= 0", "y[i] <= t[i]", gini, true},
		{">= 0, <= 20", "2 * t[i] >= y[i] + i", "minimize z: 0.1 * (sum(i in N) t[i]) + owa[worst](i in N) (i * t[i] - 3);", true},
		{"", "t[i] <= 30 - y[i]", "maximize z: owa[tail(0.5)](i in N) t[i];", true},
		{">= 10", "t[i] >= y[i]", gini, false},
		{"<= 20", "t[i] = y[i]", gini, false},
		{">= 0", "t[i] <= y[i]", gini, false},
		{"integer", "2 * t[i] >= y[i]", gini, false},
		{"", "t[i] >= y[i]; subject to even: t[1] = t[2]", gini, false},
		{"<= 99", "t[i] >= y[i]", "minimize z: owa[gini](i in N) t[i] - t[1];", false},
	} {
		declarations, _, _ := strings.Cut(textbook, "minimize")
		text := declarations + "var t[N] " + c.bounds + "; subject to named[i in N]: " + c.row + ";" + c.objective
		m := expanded(t, text, 1)
		found := find(m)
		if c.found != (found != nil) {
			t.Errorf("%+v: found is %v", c, found != nil)
		} else if c.found {
			answer, want := must(found.Solve(t.Context(), search.Options{})), plainOptimum(t, m)
			if answer.Status != lp.Optimal || m.Check(answer.Point, tol.Precision) != nil || math.Abs(m.Objective.Cost(answer.Point)-want) > 1e-6 {
				t.Errorf("%+v: got %+v, want the cost %v", c, answer, want)
			}
		}
	}
}

func TestVariablesAboveEachOption(t *testing.T) {
	const gini = "minimize z: owa[gini](i in N) t[i];"
	for _, c := range []struct {
		x, bounds, row, objective string
		found                     bool
	}{
		{"binary", ">= 0", "t[i] >= c[i, j] * x[i, j]", gini, true},
		{"binary", "", "2 * t[i] >= c[i, j] * x[i, j] + j", gini, true},
		{"binary", ">= 9", "t[i] >= c[i, j] - 1000 * (1 - x[i, j])", "minimize z: owa[tail(0.4)](i in N) t[i];", true},
		{"binary", "", "t[i] <= 40 - c[i, j] * x[i, j]", "maximize z: t[1] + owa[worst](i in N) t[i];", true},
		{">= 0", ">= 0", "t[i] >= c[i, j] * x[i, j]", gini, false},
		{"binary", ">= 0", "t[i] >= c[i, j] * (1 - x[i, j])", gini, false},
		{"binary", ">= 0", "t[i] >= c[i, j] * open[j]", gini, false},
		{"binary", ">= 0", "t[i] >= c[i, j] * x[i, j] + open[j]", gini, false},
		{"binary", ">= 0", "t[i] >= c[i, j] * x[i, j]", "subject to cap: owa[mean](i in N) t[i] <= 20;" + gini, false},
	} {
		declarations, _, _ := strings.Cut(strings.Replace(textbook, ">= 0", c.x, 1), "minimize")
		text := declarations + "var t[N] " + c.bounds + "; subject to above[i in N, j in N]: " + c.row + ";" + c.objective
		for seed := range testmodel.Seeds(4) {
			m := expanded(t, text, seed)
			if found := find(m); c.found != (found != nil) {
				t.Fatalf("%+v: found is %v", c, found != nil)
			}
			if c.found {
				expect(t, m, solved(t, m, search.Options{}), plainOptimum(t, m))
			}
		}
	}
}
