package solve

import (
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

const shops = `set C = 1..2; set S = 1..12;
param demand[S, C] = randint(1, 20);
var stock[C] >= 0, <= 30;
minimize cost: 2 * stock[1] + 3 * stock[2];
`

// Each of these lets three of the twelve scenarios fail.
var serviceLevels = []string{
	"subject to level: owa[quantile(0.7)](s in S) max(c in C) (demand[s, c] - stock[c]) <= 0;",
	"subject to level: owa[quantile(0.7)](s in S) min(c in C) (stock[c] - demand[s, c]) >= 0;",
	`var met[S] binary; subject to most: sum(s in S) met[s] >= 9;
	subject to level[s in S, c in C]: met[s] = 1 ==> stock[c] >= demand[s, c];`,
	`var fails[S] binary; subject to few: sum(s in S) fails[s] / 12 <= 0.25;
	subject to level[s in S]: max(c in C) (demand[s, c] - stock[c]) <= 1000 * fails[s];`,
	`var fails[S] binary; var short[S] >= 0; subject to few: sum(s in S) fails[s] <= 3;
	subject to lack[s in S, c in C]: short[s] >= demand[s, c] - stock[c];
	subject to level[s in S]: short[s] <= 1000 * fails[s];`,
}

// cheapestStock tries all whole stocks against the first way to state the service level.
func cheapestStock(m *model.Model) float64 {
	least := math.Inf(1)
	for stocks := range 21 * 21 {
		x := make([]float64, len(m.Columns))
		x[0], x[1] = float64(stocks/21), float64(stocks%21)
		if x = m.Complete(x); m.Rows[0].At(x) <= 0 {
			least = min(least, m.Objective.At(x))
		}
	}
	return least
}

func TestChanceConstraintsAreExportedSmallerAndWithTheSameOptimum(t *testing.T) {
	for _, solver := range []string{"builtin", "cbc", "glpk", "lpsolve"} {
		t.Run(solver, func(t *testing.T) {
			require(t, solver)
			for seed := range testmodel.Seeds(2) {
				o := expand.Options{Seed: int64(seed)}
				want := cheapestStock(load(t, shops+serviceLevels[0], o))
				for _, level := range serviceLevels {
					m := load(t, shops+level, o)
					exported, err := linearize.ForExport(t.Context(), m, transform.Options{})
					if err != nil {
						t.Fatal(err)
					}
					// A file keeps the rows of the modeller's own shortages.
					if len(exported.Rows) >= 24 && !strings.Contains(level, "short") {
						t.Errorf("seed %d: %d rows are left of\n%s", seed, len(exported.Rows), level)
					}
					exported.Constructs = nil // as in a file
					for _, form := range []*model.Model{m, exported} {
						if got := mustSolve(t, form, Options{Solver: solver, Threads: 1}); !isOptimum(got, want) {
							t.Errorf("seed %d: got %s, want %v, for\n%s", seed, summary(got), want, level)
						}
					}
				}
			}
		})
	}
}
