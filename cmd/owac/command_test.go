package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

// succeed runs a command that must exit with 0, and returns its standard output.
func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", cmd, err, stdout, &stderr)
	}
	return string(stdout)
}

func decodeResult(t *testing.T, text string) solve.Result {
	t.Helper()
	var result solve.Result
	if err := json.Unmarshal([]byte(text), &result); err != nil || result.Objective == nil {
		t.Fatalf("no objective (%v) in %s", err, text)
	}
	return result
}

func writeText(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// exampleRuns returns the arguments that load each example, and some variations.
func exampleRuns(t *testing.T) [][]string {
	paths, err := filepath.Glob("../../examples/*.owa")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no examples (%v)", err)
	}
	generator := []string{"generator.owa", "--set", "n=12", "--set", "K=10"}
	runs := [][]string{
		append(generator, "--aggregate", "groups(3)"),
		append(generator, "--aggregate", "kmeans(4)"),
		append(generator, "--aggregate", "clusters(4)", "--weights", "cvar(0.7)"),
		append(generator, "--aggregate", "similar(2)", "--weights", "hurwicz(0.6)"),
		append(generator, "--aggregate", "elementwise"),
		append(generator, "--weights", "median"),
		{"selection.owa", "--aggregate", "groups(2)"},
	}
	for _, path := range paths {
		if name := filepath.Base(path); name == generator[0] {
			runs = append(runs, generator)
		} else {
			runs = append(runs, []string{name})
		}
	}
	return runs
}

// onExample returns an owac command that runs in the folder of the examples.
func onExample(command string, load []string, flags ...string) *exec.Cmd {
	cmd := exec.Command("owac", append(append([]string{command}, load...), flags...)...)
	cmd.Dir = "../../examples"
	return cmd
}

func TestOutsideSolversGiveTheValueOfSolve(t *testing.T) {
	testmodel.Require(t, "cbc")
	testmodel.Require(t, "lp_solve")
	for _, load := range exampleRuns(t) {
		t.Run(strings.Join(load, " "), func(t *testing.T) {
			t.Parallel()
			want := *decodeResult(t, succeed(t, onExample("solve", load, "--json"))).Objective
			dir := t.TempDir()
			mps, lp := filepath.Join(dir, "m.mps"), filepath.Join(dir, "m.lp")
			succeed(t, onExample("compile", load, "-o", mps))
			succeed(t, onExample("compile", load, "-o", lp, "--format", "lpsolve"))
			fromCBC := filepath.Join(dir, "cbc.sol")
			succeed(t, exec.Command("cbc", mps, "solve", "solution", fromCBC))
			fromLPSolve := writeText(t, filepath.Join(dir, "lp_solve.txt"), succeed(t, exec.Command("lp_solve", "-S3", lp)))

			for _, file := range []string{fromCBC, fromLPSolve} {
				got := *decodeResult(t, succeed(t, onExample("eval", load, "--solution", file, "--json"))).Objective
				// lp_solve prints six digits.
				if tolerance := 1e-5 * max(1, want, -want); got < want-tolerance || got > want+tolerance {
					t.Errorf("%s: eval gives %v, and solve %v", filepath.Base(file), got, want)
				}
			}
		})
	}
}

func TestBestPartOfASplitIsTheOptimum(t *testing.T) {
	testmodel.Require(t, "cbc")
	load := []string{"knapsack.owa", "--weights", "hurwicz(0.4)"}
	dir := t.TempDir()
	var written struct{ Files []string }
	if err := json.Unmarshal([]byte(succeed(t, onExample("compile", load, "--split", dir, "--json"))), &written); err != nil {
		t.Fatal(err)
	}
	best := 1e300
	for _, part := range written.Files {
		succeed(t, exec.Command("cbc", part, "solve", "solution", part+".sol"))
		best = min(best, *decodeResult(t, succeed(t, onExample("eval", load, "--solution", part+".sol", "--json"))).Objective)
	}
	if want := *decodeResult(t, succeed(t, onExample("solve", load, "--json"))).Objective; !testmodel.Near(best, want) {
		t.Errorf("the best of %d parts gives %v, and solve %v", len(written.Files), best, want)
	}
}

func TestOutputIsTheSameAnywhereOnAnyCores(t *testing.T) {
	elsewhere := filepath.Join(t.TempDir(), "a copy")
	if err := os.CopyFS(elsewhere, os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	for _, load := range exampleRuns(t) {
		t.Run(strings.Join(load, " "), func(t *testing.T) {
			t.Parallel()
			moved := append([]string{filepath.Join(elsewhere, load[0])}, load[1:]...)
			same := func(here, there *exec.Cmd) {
				here.Env, there.Env = append(os.Environ(), "GOMAXPROCS=1"), append(os.Environ(), "GOMAXPROCS=7")
				there.Dir = os.TempDir()
				if a, b := succeed(t, here), succeed(t, there); a != b || a == "" {
					t.Errorf("%v and %v differ:\n%s\n%s", here, there, a, b)
				}
			}
			for _, flags := range [][]string{nil, {"--format", "lp"}, {"--template", "latex"}} {
				same(onExample("compile", load, flags...), onExample("compile", moved, flags...))
			}
			same(onExample("solve", load, "--threads", "1"), onExample("solve", moved, "--threads", "1"))
		})
	}
}
