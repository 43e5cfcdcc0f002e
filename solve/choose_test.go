package solve

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/model"
)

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

func fieldModel(t *testing.T, name string, o expand.Options) *model.Model {
	text, err := os.ReadFile("../bench/field/" + name + ".owa")
	if err != nil {
		t.Fatal(err)
	}
	o.Seed = 1
	return load(t, string(text), o)
}

func TestWhatAutoPicks(t *testing.T) {
	constrained := fieldModel(t, "assignment", expand.Options{Set: map[string]string{"n": "20", "K": "10"}})
	location := func(weights string) *model.Model {
		return fieldModel(t, "location", expand.Options{Set: map[string]string{"n": "25"}, Weights: weights})
	}
	// A client that may be split between sites is no choice.
	split := func(weights string) *model.Model {
		m := location(weights)
		m.Columns[len(m.Columns)-2].Upper = 0.5
		return m
	}
	for name, c := range map[string]struct {
		model   *model.Model
		options Options
		method  methodName
		trial   bool
	}{
		"few rows":                          {knapsack(t, 20, 10, "gini"), Options{}, cuts, false},
		"many rows and few outcomes":        {constrained, Options{}, cuts, true},
		"the solver is named":               {constrained, Options{Solver: builtin}, cuts, false},
		"cuts are asked for":                {constrained, Options{Method: "cuts"}, cuts, false},
		"the MILP formulation is asked for": {constrained, Options{Method: "mip"}, mip, true},
		"many shared outcomes":              {fieldModel(t, "assignment", expand.Options{Set: map[string]string{"K": "100"}}), Options{}, cuts, false},
		"variables of their own":            {split("worst"), Options{}, mip, true},
		"a long tail":                       {split("tail(0.2)"), Options{}, mip, false},
		"Hurwicz weights":                   {split("hurwicz(0.5)"), Options{}, cuts, false},
		"outcomes that are a choice":        {location("hurwicz(0.5)"), Options{}, "choice", false},
		"a mean of choices":                 {fieldModel(t, "fair-assignment", expand.Options{Set: map[string]string{"n": "8"}, Weights: "mean"}), Options{}, mip, false},
		"recourse":                          {fieldModel(t, "two-stage", expand.Options{Set: map[string]string{"K": "20"}}), Options{}, "benders", false},
		"no integers":                       {fieldModel(t, "bandwidth", expand.Options{Weights: "gini"}), Options{}, cuts, false},
	} {
		wish, err := wishedPlan(c.options)
		p := choose(wish, c.model)
		if err != nil || !p.sameAs(plan{backend: backend.Builtin{}, method: c.method}) {
			t.Errorf("%s: got %s with %s, %v; want builtin with %s", name, p.name(), p.method, err, c.method)
		}
		for _, installed := range []string{"highs", "cbc"} {
			fakeProgram(t, installed, "")
			if length := trialLength(wish, p, c.model); (length > 0) != (c.trial && installed == "highs") {
				t.Errorf("%s, with %s installed: the trial is %d long", name, installed, length)
			}
		}
	}
}
