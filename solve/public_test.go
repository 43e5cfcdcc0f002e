package solve

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/testsupport/publicdata"
)

func TestPublishedOptima(t *testing.T) {
	cases, err := publicdata.Cases("..")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the public data is not in ../shared/data")
	} else if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			text, err := os.ReadFile(c.Model)
			if err != nil {
				t.Fatal(err)
			}
			m := load(t, string(text), expand.Options{Dir: filepath.Dir(c.Model), Set: c.Set, Weights: c.Weights})
			near := func(value float64) bool { return math.Abs(value-c.Optimum) <= 1e-6*c.Optimum }
			solvers := []string{plan.Auto, lpSolve}
			if len(m.Columns) > 400 && c.Weights != "mean" {
				solvers = solvers[:1] // lp_solve is slow on these
			}
			for _, solver := range solvers {
				require(t, solver)
				if result := mustSolve(t, m, Options{Solver: solver}); result.Status != Optimal || !near(*result.Objective) || math.Abs(*result.Bound-c.Optimum) > 2e-6*c.Optimum {
					t.Errorf("got %s, want %v", summary(result), c.Optimum)
				}
			}
		})
	}
}
