package choice

import (
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/parser"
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
		m := must(expand.Expand(t.Context(), must(parser.Parse("case.owa", []byte(text), parser.Options{})), expand.Options{Seed: 1})).Model
		found := Find(m)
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
