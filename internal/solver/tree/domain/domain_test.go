package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestPropagationKeepsEverySolutionAndIsUndone(t *testing.T) {
	tightened, refuted := 0, 0
	for seed := range testmodel.Seeds(1000) {
		m, random := testmodel.Knapsacks(seed), rand.New(rand.NewPCG(seed, 1))
		var rows []lp.Row
		var lower, upper []float64
		for _, row := range m.Rows {
			rows = append(rows, lp.Row{Cols: row.Cols, Coefs: row.Coefs, Lower: row.Lower, Upper: row.Upper})
		}
		for _, column := range m.Columns {
			lower, upper = append(lower, column.Lower), append(upper, column.Upper)
		}
		told := slices.Clone(upper)
		d := New(NewRows(rows, lower, upper, slices.Repeat([]bool{true}, len(lower))), func(col int, _, upper float64) { told[col] = upper })
		for _, col := range random.Perm(len(lower))[:3] {
			value := lower[col] + float64(random.IntN(int(upper[col]-lower[col])+1))
			m.Columns[col].Lower, m.Columns[col].Upper = value, value
			d.Tighten(Change{int32(col), value, value})
		}
		feasible := d.Propagate()
		for col := range m.Columns {
			for _, m.Objective.Maximize = range []bool{false, true} {
				m.Objective.Cols, m.Objective.Coefs = []int32{int32(col)}, []float64{1}
				if extreme, point := testmodel.Enumerate(m); point != nil && (!feasible || extreme < d.Lower[col] || extreme > d.Upper[col]) {
					t.Fatalf("seed %d: the solution %v was ruled out", seed, point)
				}
			}
		}
		if !feasible {
			refuted++
		} else if d.Mark() > 3 {
			tightened++
		}
		if !slices.Equal(told, d.Upper) {
			t.Fatalf("seed %d: told of %v, but the bounds are %v", seed, told, d.Upper)
		}
		if d.Undo(0); !slices.Equal(d.Lower, lower) || !slices.Equal(told, upper) {
			t.Fatalf("seed %d: the bounds were not restored", seed)
		}
	}
	if tightened < 100 || refuted < 100 {
		t.Errorf("only %d nodes were tightened and %d refuted", tightened, refuted)
	}
}

// Otherwise a subtree would learn from the one that its worker happened to search before.
func TestResetForgetsTheLastFailure(t *testing.T) {
	rows := []lp.Row{{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Upper: 1}}
	d := New(NewRows(rows, []float64{0, 0}, []float64{1, 1}, []bool{true, true}), func(int, float64, float64) {})
	takeBoth := func() {
		d.Tighten(Change{0, 1, 1})
		d.Tighten(Change{1, 1, 1})
	}
	takeBoth()
	if d.Propagate() {
		t.Fatal("the row did not fail")
	}
	d.Reset()
	takeBoth()
	if binaries := d.Conflict(2); binaries != nil {
		t.Errorf("got the conflict %v", binaries)
	}
}
