package solve

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/testsupport/publicdata"
)

func TestPublishedOptima(t *testing.T) {
	cases, err := publicdata.Cases("..")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the public data is not in ../shared/data")
	} else if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			text, err := os.ReadFile(c.Model)
			if err != nil {
				t.Fatal(err)
			}
			m := load(t, string(text), expand.Options{Dir: filepath.Dir(c.Model), Set: c.Set, Weights: c.Weights})
			near := func(value float64) bool { return math.Abs(value-c.Optimum) <= 1e-6*c.Optimum }
			if len(m.Columns) > 2000 && c.Weights != "mean" {
				// These take minutes to prove, so stop early and check the certificate.
				result := mustSolve(t, m, Options{TimeLimit: 3 * time.Second})
				if result.Bound != nil && *result.Bound > c.Optimum+1e-6 || result.Objective != nil && *result.Objective < c.Optimum-1e-6 {
					t.Errorf("%s does not enclose %v", summary(result), c.Optimum)
				}
				return
			}
			solvers := []string{auto, lpSolve}
			if len(m.Columns) > 400 && c.Weights != "mean" {
				solvers = solvers[:1] // lp_solve is slow on these
			}
			for _, solver := range solvers {
				require(t, solver)
				if result := mustSolve(t, m, Options{Solver: solver}); result.Status != Optimal || !near(*result.Objective) {
					t.Errorf("got %s, want %v", summary(result), c.Optimum)
				}
			}
		})
	}
}
