package owac_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/owac/owac"
	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/testsupport/coinsamples"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

// valueOf returns a problem's optimum, or NaN if it is infeasible.
func valueOf(t *testing.T, problem *owac.Problem) float64 {
	t.Helper()
	result, err := problem.Solve(t.Context(), solve.Options{Threads: 1, TimeLimit: 5 * time.Minute})
	if err == nil && result.Status == solve.Infeasible {
		return math.NaN()
	} else if err != nil || result.Status != solve.Optimal {
		t.Fatal(result, err)
	}
	return *result.Objective
}

func loadFile(t *testing.T, path string, o owac.Options) *owac.Problem {
	t.Helper()
	problem, err := owac.Load(t.Context(), path, o)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func runIn(t *testing.T, folder string, command ...string) string {
	t.Helper()
	testmodel.Require(t, command[0])
	run := exec.CommandContext(t.Context(), command[0], command[1:]...)
	run.Dir = folder
	output, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	return string(output)
}

func TestSamplesMeanWhatTheyDoToCBC(t *testing.T) {
	refused := map[string]string{"conic.mps": "(SOS)", "spec_sections.mps": "(SOS)", "share2qp.mps": "(QUADOBJ)"}
	slow := []string{"atm_5_10_1.mps", "retail3.mps", "wedding_16.mps", "lseu.mps", "p0201.mps", "p0548.mps"}
	paths, _ := filepath.Glob(filepath.Join(coinsamples.Folder(t), "*.*p*"))
	for _, path := range paths {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			if what := refused[name]; what != "" {
				if _, err := owac.Load(t.Context(), path, owac.Options{}); err == nil || !strings.Contains(err.Error(), what) {
					t.Fatal(err)
				}
				return
			}
			problem, folder, action := loadFile(t, path, owac.Options{}), t.TempDir(), "-solve"
			size := problem.Model.Size()
			if slices.Contains(slow, name) { // their sizes and relaxations are compared
				action = "-initialSolve"
				for j, c := range problem.Model.Columns {
					if problem.Model.Columns[j].Integer = false; c.Integer && c.Lower == c.Upper {
						size.Integers-- // CBC does not count those
					}
				}
			}
			log := runIn(t, folder, "cbc", path, "-presolve", "off", "-statistics", action, "-solution", "answer")
			counts := fmt.Sprintf("has %d rows, %d columns and %d elements", size.Rows, size.Columns, size.Nonzeros-len(problem.Model.Objective.Cols))
			if strings.HasSuffix(name, ".mps") && !strings.Contains(log, counts) || action != "-solve" && !strings.Contains(log, fmt.Sprintf("roblem has %d integers", size.Integers)) {
				t.Errorf("%+v, but CBC says\n%s", size, log)
			}
			answer, _ := os.ReadFile(filepath.Join(folder, "answer"))
			verdict := regexp.MustCompile(`^(.*) - objective value (\S+)`).FindStringSubmatch(string(answer))
			if verdict == nil {
				t.Fatal(log)
			}
			want, _ := strconv.ParseFloat(verdict[2], 64)
			got := valueOf(t, problem)
			if math.IsNaN(got) != strings.Contains(verdict[1], "nfeasible") || math.Abs(got-want) > 1e-7*max(1, math.Abs(want)) {
				t.Errorf("got %v, but CBC says %s", got, verdict[0])
			}
		})
	}
}

func TestExportsReadBackToTheSameOptimum(t *testing.T) {
	paths, _ := filepath.Glob("examples/*.owa")
	for _, path := range append(paths, "testdata/modelfile/constant.owa") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			var o owac.Options
			if filepath.Base(path) == "generator.owa" { // at its own size, the MILP formulation takes minutes
				o.Set = map[string]string{"n": "10", "K": "6"}
			}
			problem := loadFile(t, path, o)
			want := valueOf(t, problem)
			for _, formulation := range []string{"tails", "assignment"} {
				for format, sign := range map[emit.Format]float64{emit.MPS: problem.Model.Objective.Sign(), emit.LP: 1} {
					var export bytes.Buffer
					compiled, err := problem.Compile(t.Context(), &export, owac.CompileOptions{Format: format, Formulation: formulation})
					if err != nil {
						t.Fatal(err)
					}
					back, err := owac.LoadText(t.Context(), "export", export.Bytes(), owac.Options{})
					if err != nil || back.Warnings != nil || back.Model.Size().Integers != compiled.Size.Integers {
						t.Fatal(formulation, format, back, err)
					}
					if got := sign * valueOf(t, back); !testmodel.Near(got, want) {
						t.Errorf("%s, %s: got %v, want %v", formulation, format, got, want)
					}
				}
			}
		})
	}
}

func TestFilesOfOtherTools(t *testing.T) {
	source := func(name string) string {
		path, _ := filepath.Abs(filepath.Join("testdata", "modelfile", name))
		return path
	}
	lp, own := source("plant.lp"), source("plant.lp_solve")
	for _, c := range []struct {
		file    string
		want    float64
		command []string
	}{
		{"glpk.lp", -19, []string{"glpsol", "--lp", lp, "--check", "--wlp", "glpk.lp"}},
		{"glpk.mps", -19, []string{"glpsol", "--lp", lp, "--check", "--wfreemps", "glpk.mps"}},
		{"glpk-fixed.mps", -19, []string{"glpsol", "--lp", lp, "--check", "--wmps", "glpk-fixed.mps"}},
		{"cbc.lp", -19, []string{"cbc", lp, "-presolve", "off", "-export", "cbc.lp"}},
		{"cbc.mps*", -19, []string{"cbc", lp, "-presolve", "off", "-export", "cbc.mps"}},
		{"highs.lp", -19, []string{"highs", lp, "--write_model_file", "highs.lp"}},
		{"highs.mps", -19, []string{"highs", lp, "--write_model_file", "highs.mps"}},
		{"lpsolve.mps", 29, []string{"lp_solve", "-S1", own, "-wfmps", "lpsolve.mps"}},
		{"lpsolve-fixed.mps", -29, []string{"lp_solve", "-S1", own, "-wmps", "lpsolve-fixed.mps"}}, // negated, as it has no OBJSENSE
	} {
		t.Run(strings.TrimSuffix(c.file, "*"), func(t *testing.T) {
			folder := t.TempDir()
			log := runIn(t, folder, c.command...)
			written, _ := filepath.Glob(filepath.Join(folder, c.file)) // CBC may add .gz
			if len(written) != 1 {
				t.Fatal(log)
			}
			if got := valueOf(t, loadFile(t, written[0], owac.Options{})); !testmodel.Near(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}
