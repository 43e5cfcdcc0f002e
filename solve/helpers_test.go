package solve

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/owac/owac/internal/solver/lp/lpsolve"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

const builtin, lpSolve = "builtin", "lpsolve"

// eachPlan runs the test for every solver and method.
func eachPlan(t *testing.T, test func(t *testing.T, o Options)) {
	for _, p := range []struct {
		solver string
		method plan.Method
	}{{builtin, plan.Cuts}, {builtin, plan.MIP}, {lpSolve, plan.Cuts}, {lpSolve, plan.MIP}, {"cbc", plan.MIP}, {"glpk", plan.MIP}, {"highs", plan.MIP}} {
		t.Run(p.solver+"-"+string(p.method), func(t *testing.T) {
			t.Parallel()
			require(t, p.solver)
			test(t, Options{Solver: p.solver, Method: string(p.method), Threads: 1})
		})
	}
}

func require(t testing.TB, solver string) {
	t.Helper()
	switch solver {
	case lpSolve:
		_, err := lpsolve.Version()
		testmodel.RequireFound(t, err)
	case "cbc", "highs":
		testmodel.Require(t, solver)
	case "glpk":
		testmodel.Require(t, "glpsol")
	}
}

func mustSolve(t testing.TB, m *model.Model, o Options) *Result {
	t.Helper()
	o.TimeLimit = cmp.Or(o.TimeLimit, 5*time.Minute) // so that an endless search fails
	result, err := Solve(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// shapeOf mixes the features of random models, by seed.
func shapeOf(seed uint64) testmodel.Shape {
	return testmodel.Shape{ManyTerms: seed%2 == 0, Probabilities: seed%3 == 0, NonConvex: seed%5 < 2}
}

func isOptimum(result *Result, want float64) bool {
	return result.Status == Optimal && testmodel.Near(*result.Objective, want) && testmodel.Near(*result.Bound, want)
}

// summary shows a result in a failure message.
func summary(result *Result) string {
	shown := *result
	shown.Outcomes = nil
	text, _ := json.Marshal(shown)
	return string(text)
}

// fakeProgram leaves nothing on PATH but a shell script of the given name.
func fakeProgram(t *testing.T, name, script string) {
	if runtime.GOOS == "windows" {
		t.Skip("the program is a shell script")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script+"\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
}
