// Package examples checks each example against an answer worked out from its
// data alone, without the language or the solvers.
package examples

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/parser"
	"github.com/owac/owac/solve"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var answers = map[string]func(*testing.T) float64{
	"assignment.owa":      assignment,
	"facility.owa":        facility,
	"fair-allocation.owa": fairAllocation,
	"generator.owa":       generator,
	"knapsack.owa":        knapsack,
	"portfolio.owa":       portfolio,
	"selection.owa":       selection,
	"shortest-path.owa":   shortestPath,
	"spanning-tree.owa":   spanningTree,
	"tour.owa":            tour,
	"two-stage.owa":       twoStage,
}

// load makes the generator's instance small enough to enumerate.
func load(file string) *owac.Problem {
	var o owac.Options
	if file == "generator.owa" {
		o.Set = map[string]string{"n": "12", "K": "10"}
	}
	return must(owac.Load(context.Background(), file, o))
}

func TestAnswers(t *testing.T) {
	for _, file := range must(filepath.Glob("*.owa")) {
		t.Run(file, func(t *testing.T) {
			if answers[file] == nil {
				t.Fatal("the example has no independent answer")
			}
			want := answers[file](t)
			for _, solver := range []string{"auto", "cbc"} {
				if solver != "auto" {
					testmodel.Require(t, solver)
				}
				result := must(load(file).Solve(context.Background(), solve.Options{Solver: solver}))
				if result.Status != solve.Optimal {
					t.Fatalf("%s: the status is %s", solver, result.Status)
				}
				if !testmodel.Near(*result.Objective, want) {
					t.Errorf("%s: got %v, want %v", solver, *result.Objective, want)
				}
			}
		})
	}
}

func TestExamplesAreTidy(t *testing.T) {
	readme := string(must(os.ReadFile("README.md")))
	for _, file := range must(filepath.Glob("*.owa")) {
		text := must(os.ReadFile(file))
		if formatted := dsl.Format(must(parser.Parse(file, text, parser.Options{}))); string(formatted) != string(text) {
			t.Errorf("%s needs owac fmt", file)
		}
		if warnings := load(file).Warnings; len(warnings) > 0 {
			t.Error(warnings)
		}
		if !strings.Contains(readme, "("+file+")") {
			t.Errorf("README.md does not link to %s", file)
		}
	}
}
