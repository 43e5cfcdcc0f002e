package plan

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
)

func fieldModel(t *testing.T, name string, o expand.Options) *model.Model {
	text, err := os.ReadFile("../../../bench/field/" + name + ".owa")
	if err != nil {
		t.Fatal(err)
	}
	o.Seed = 1
	return load(t, string(text), o)
}

func TestWhatAutoPicks(t *testing.T) {
	constrained := fieldModel(t, "assignment", expand.Options{Set: map[string]string{"n": "20", "K": "10"}})
	location := func(weights string) *model.Model {
		return fieldModel(t, "location", expand.Options{Set: map[string]string{"n": "31"}, Weights: weights})
	}
	// A client that may be split between sites is no choice.
	split := func(weights string) *model.Model {
		m := location(weights)
		m.Columns[len(m.Columns)-2].Upper = 0.5
		return m
	}
	for name, c := range map[string]struct {
		model   *model.Model
		request Request
		method  Method
		trial   bool
	}{
		"few rows":                          {fieldModel(t, "selection", expand.Options{}), Request{}, Cuts, false},
		"many rows and few outcomes":        {constrained, Request{}, Cuts, true},
		"the solver is named":               {constrained, Request{Backend: backend.Builtin{}}, Cuts, false},
		"cuts are asked for":                {constrained, Request{Method: "cuts"}, Cuts, false},
		"the MILP formulation is asked for": {constrained, Request{Method: "mip"}, MIP, true},
		"many shared outcomes":              {fieldModel(t, "assignment", expand.Options{Set: map[string]string{"K": "100"}}), Request{}, Cuts, false},
		"variables of their own":            {split("worst"), Request{}, MIP, true},
		"a long tail":                       {split("tail(0.2)"), Request{}, MIP, false},
		"Hurwicz weights":                   {split("hurwicz(0.5)"), Request{}, Cuts, false},
		"outcomes that are a choice":        {location("hurwicz(0.5)"), Request{}, "choice", false},
		"a mean of choices":                 {fieldModel(t, "fair-assignment", expand.Options{Set: map[string]string{"n": "8"}, Weights: "mean"}), Request{}, Cuts, false},
		"recourse":                          {fieldModel(t, "two-stage", expand.Options{Set: map[string]string{"K": "20"}}), Request{}, "benders", false},
		"no integers":                       {fieldModel(t, "bandwidth", expand.Options{Weights: "gini"}), Request{}, Cuts, false},
	} {
		p, err := c.request.Choose(c.model)
		if err != nil || p.Backend != (backend.Builtin{}) || p.Method != c.method {
			t.Errorf("%s: got %s with %s, %v; want builtin with %s", name, p.Name(), p.Method, err, c.method)
		}
		for _, installed := range []string{"highs", "cbc"} {
			folder := t.TempDir()
			if err := os.WriteFile(filepath.Join(folder, installed), nil, 0o777); err != nil {
				t.Fatal(err)
			}
			t.Setenv("PATH", folder)
			if length := c.request.TrialLength(p, c.model); (length > 0) != (c.trial && installed == "highs") {
				t.Errorf("%s, with %s installed: the trial is %d long", name, installed, length)
			}
		}
	}
}

func load(t *testing.T, text string, o expand.Options) *model.Model {
	t.Helper()
	file, err := parser.Parse("test.owa", []byte(text), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	expanded, err := expand.Expand(t.Context(), file, o)
	if err != nil {
		t.Fatal(err)
	}
	return expanded.Model
}

func TestReasonsNameWhatIsInTheWay(t *testing.T) {
	const (
		declared = "var x[1..3] >= 0, <= 9; subject to some: sum(i in 1..3) x[i] >= 4;\n"
		median   = "owa[median](i in 1..3) x[i]"
	)
	for text, want := range map[string]string{
		"minimize cost: owa[worst](i in 1..3) x[i];":              "the owa of cost has few outcomes",
		"minimize cost: " + median + ";":                          "the owa of cost is split only over a tree, a tour or a path",
		"subject to risk: " + median + " <= 5; minimize z: x[1];": "the constraint risk has an owa whose weights rise",
	} {
		var log strings.Builder
		request := Request{Log: func(line string) { log.WriteString(line + "\n") }}
		_, err := request.Choose(load(t, declared+text, expand.Options{}))
		if err != nil || !strings.Contains(log.String(), want) {
			t.Errorf("%s: got %v and\n%s", text, err, &log)
		}
	}
}

func TestAFarLargerFormulationIsNoRivalInAnIntegerModel(t *testing.T) {
	for outcomes, want := range map[string]bool{"20": true, "2000": false} {
		m := fieldModel(t, "assignment", expand.Options{Set: map[string]string{"n": "5", "K": outcomes}, Weights: "worst"})
		if got := slices.ContainsFunc(rivals(Builtin(Cuts), m), Builtin(MIP).SameAs); got != want {
			t.Errorf("with %s outcomes, mip is a rival: %v", outcomes, got)
		}
	}
}
