package presolve

import (
	"testing"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// solutions yields every solution of a model of bounded integers, in one slice that it reuses.
func solutions(m *model.Model) func(func([]float64) bool) {
	return func(yield func([]float64) bool) {
		x := make([]float64, len(m.Columns))
		var try func(col int) bool
		try = func(col int) bool {
			if col == len(x) {
				for i := range m.Rows {
					if value := m.Rows[i].At(x); value < m.Rows[i].Lower || value > m.Rows[i].Upper {
						return true
					}
				}
				return yield(x)
			}
			for x[col] = m.Columns[col].Lower; x[col] <= m.Columns[col].Upper; x[col]++ {
				if !try(col + 1) {
					return false
				}
			}
			return true
		}
		try(0)
	}
}

// With all columns guarded, no solution may be lost or gained.
func TestMergedCliquesKeepEverySolution(t *testing.T) {
	merged := testmodel.AtLeast(t, 200)
	for seed := range testmodel.Seeds(1000) {
		m, guarded := testmodel.Conflicts(seed), []int32(nil)
		for j := range m.Columns {
			guarded = append(guarded, int32(j))
		}
		missing := 0
		for range solutions(m) {
			missing++
		}
		if r := Reduce(t.Context(), m, guarded...); !r.Infeasible {
			if r.counts.mergedCliques > 0 {
				merged()
			}
			for x := range solutions(r.Model) {
				missing--
				if broken := m.Check(r.Restore(x), tol.Precision); len(broken) > 0 {
					t.Fatalf("seed %d: %v breaks %v", seed, r.Restore(x), broken)
				}
			}
		}
		if missing != 0 {
			t.Fatalf("seed %d: %d solutions are missing", seed, missing)
		}
	}
}

func TestMergedCliquesKeepTheOptimum(t *testing.T) {
	for seed := range testmodel.Seeds(500) {
		m := testmodel.Conflicts(seed)
		want, point := testmodel.Enumerate(m)
		var got float64
		var x []float64
		if r := reduce(t, m); !r.Infeasible {
			got, x = testmodel.Enumerate(r.Model)
		}
		if (x == nil) != (point == nil) || x != nil && !testmodel.Near(got, want) {
			t.Fatalf("seed %d: optimum %v at %v, want %v at %v", seed, got, x, want, point)
		}
	}
}

func TestPairsBecomeOneRow(t *testing.T) {
	r := reduce(t, load(t, `set N = 1..30; var x[N] binary;
		subject to apart[i in N, j in N where i < j]: x[i] + x[j] <= 1;
		maximize gain: sum(i in N) i * x[i];`))
	if rows := r.Model.Rows; len(rows) != 1 || len(rows[0].Cols) != 30 || rows[0].Upper != 1 {
		t.Errorf("got\n%s", show(r))
	}
}
