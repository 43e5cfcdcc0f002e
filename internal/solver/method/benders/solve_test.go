package benders_test

import (
	"testing"

	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/method/benders"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

// The results include those of the methods that take over, as from an unbounded block.
func TestResultsAgreeWithTheOneMIPInAnyUnits(t *testing.T) {
	statuses, kept := map[solve.Status]uint64{}, uint64(0)
	for seed := range testmodel.Seeds(500) {
		m := benders.SeededModel(seed)
		if found, _ := benders.Find(m); found == nil {
			continue
		}
		want, err := solve.Solve(t.Context(), m, solve.Options{Solver: "builtin", Method: "mip", Threads: 1})
		if err != nil {
			t.Fatal(seed, err)
		}
		o := solve.Options{Method: "benders", Threads: 1}
		converted, units := testmodel.InOtherUnits(m, seed)
		if seed%8 == 0 && (backend.OverLPSolve{}).Ready() == nil {
			// Its wider tolerances would show in columns that are shifted by 1e9.
			o.Solver, converted, units = "lpsolve", testmodel.Rescaled(m, seed, 3), testmodel.Units{Objective: 1}
		}
		got, err := solve.Solve(t.Context(), converted, o)
		if err != nil || got.Status != want.Status || want.Status == solve.Optimal && !units.Near(*got.Objective, *want.Objective) {
			t.Errorf("seed %d: got %+v, %v; want %s", seed, got, err, want.Status)
			continue
		}
		if statuses[got.Status]++; got.Method == "benders" && got.Status == solve.Optimal {
			kept++
		}
	}
	if statuses[solve.Infeasible] == 0 || statuses[solve.Unbounded] == 0 || 10*kept < 9*statuses[solve.Optimal] {
		t.Errorf("the statuses are %v, and %d optima were proved by the method", statuses, kept)
	}
	t.Log(statuses, kept)
}
