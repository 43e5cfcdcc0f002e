package solve

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// afterTrial solves m as auto does, but with a very short trial.
func afterTrial(t *testing.T, m *model.Model) (*run, finding) {
	r, err := newRun(Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	found, err := r.relay(t.Context(), m, nothingKnown(choose(r.wish, m)), 20_000)
	if err != nil {
		t.Fatal(err)
	}
	return r, found
}

func TestHandOverKeepsTheSolutionAndTheBound(t *testing.T) {
	m := knapsack(t, 36, 30, "worst")
	optimum := *mustSolve(t, m, Options{Solver: builtin}).Objective
	verdict := func(status string) string {
		return `printf 'Model status\n` + status + `\n\n# Primal solution values\nNone\n\n' >solution.txt`
	}
	for script, note := range map[string]string{
		verdict("Time limit reached"): "",
		verdict("Infeasible"):         "highs called a feasible model infeasible, so builtin took over.",
		verdict("Solve error"):        "highs did not finish, so builtin took over.",
		`echo garbage >solution.txt`:  "highs wrote a solution file that cannot be read, so builtin took over.",
		`exit 3`:                      "highs wrote no solution file (exit status 3), so builtin took over.",
	} {
		given := filepath.Join(t.TempDir(), "given")
		fakeProgram(t, "highs", `read -r line <start.txt && echo "$line" >'`+given+`'; `+script)
		r, found := afterTrial(t, m)
		if start, _ := os.ReadFile(given); !strings.HasPrefix(string(start), "Model status") {
			t.Errorf("after %s: the start began with %q", script, start)
		}
		if got := strings.Join(r.notes, " "); got != note {
			t.Errorf("after %s: the note is %q, want %q", script, got, note)
		}
		if found.Point == nil || math.IsInf(found.Bound, 0) || found.Bound > optimum+1e-6 ||
			note == "" && found.Status != lp.Stopped || note != "" && (found.Status != lp.Optimal || !testmodel.Near(found.cost, optimum)) {
			t.Errorf("after %s: got %v from %v to %v; the optimum is %v", script, found.Status, found.Bound, found.cost, optimum)
		}
		for i := 1; i < len(r.history); i++ {
			if before, now := r.history[i-1], r.history[i]; now.Incumbent > before.Incumbent+1e-6 || !math.IsInf(before.Bound, 0) && math.IsInf(now.Bound, 0) {
				t.Errorf("after %s: the progress went back from %+v to %+v", script, before, now)
			}
		}
	}
}

func TestHiGHSFinishesAfterTheTrial(t *testing.T) {
	require(t, "highs")
	m := knapsack(t, 30, 20, "worst")
	want := *mustSolve(t, m, Options{Solver: builtin}).Objective
	if r, found := afterTrial(t, m); found.Status != lp.Optimal || found.Name() != "highs" || !testmodel.Near(found.cost, want) || r.notes != nil {
		t.Errorf("got %v, %v from %s, with the notes %v; want %v", found.Status, found.cost, found.Name(), r.notes, want)
	}
}

// Each solver starts from the worst solution of the original model.
func TestStartsLeadToTheOptimum(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		checked := testmodel.AtLeast(t, 20)
		for seed := range testmodel.Seeds(40) {
			m := testmodel.Random(seed, shapeOf(seed))
			opposite := *m
			opposite.Objective.Maximize = !m.Objective.Maximize
			want, _ := testmodel.Enumerate(m)
			_, worst := testmodel.Enumerate(&opposite)
			r, err := newRun(o)
			if err != nil {
				t.Fatal(err)
			} else if worst == nil {
				continue
			}
			checked()
			start := nothingKnown(choose(r.wish, m))
			start.Point, start.cost = worst, m.Objective.Cost(worst)
			found, err := r.relay(t.Context(), m, start, 0)
			if err != nil || found.Status != lp.Optimal || !testmodel.Near(m.Objective.Sign()*found.cost, want) || r.notes != nil && o.Solver != lpSolve {
				t.Errorf("seed %d: got %v at %v, %v, with the notes %v; want %v", seed, found.Status, found.cost, err, r.notes, want)
			}
		}
	})
}
