//go:build linux

package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

// capped returns an owac command that may take 512 MB and 20 s of processor time.
func capped(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command("sh", append([]string{"-c", `ulimit -d 524288 && ulimit -t 20 && exec owac "$@"`, "sh"}, args...)...)
	cmd.Dir = dir
	return cmd
}

// gzipBomb returns a small file that unpacks to 2 GB of rows.
func gzipBomb() string {
	var member bytes.Buffer
	packer := gzip.NewWriter(&member)
	packer.Write(bytes.Repeat([]byte("a\n"), 1<<19))
	packer.Close()
	return strings.Repeat(member.String(), 2048)
}

// workbookBomb returns an archive that claims a sheet of 2 GB.
func workbookBomb() string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 2 << 30})
	archive.Close()
	return file.String()
}

func TestEachLimitRefusesQuicklyAndClearly(t *testing.T) {
	const goal = "var x >= 0; minimize z: x;"
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "bomb.csv.gz"), gzipBomb())
	writeText(t, filepath.Join(dir, "bomb.xlsx"), workbookBomb())
	writeText(t, filepath.Join(dir, "loud.tmpl"), "{{range 1000000000}}"+strings.Repeat("x", 1000)+"{{end}}")
	for _, c := range []struct {
		name  string
		limit limits.Limit
		model string
		args  string
	}{
		{"long source", limits.Source, strings.Repeat("# padding\n", 2<<20) + goal, "check -"},
		{"endless source", limits.Source, "", "fmt /dev/zero"},
		{"brackets", limits.Nesting, "param p = " + strings.Repeat("(", 300_000) + "1" + strings.Repeat(")", 300_000) + ";" + goal, "check -"},
		{"signs", limits.Nesting, "param p = " + strings.Repeat("- ", 300_000) + "1;" + goal, "fmt -"},
		{"powers", limits.Nesting, "param p = " + strings.Repeat("1 ^ ", 300_000) + "1;" + goal, "check -"},
		{"range", limits.SetSize, "set I = 1..1000000000000;" + goal, "check -"},
		{"product", limits.SetSize, "set P = {i in 1..100000, j in 1..1000};" + goal, "check -"},
		{"variables", limits.ModelSize, "var y[1..40000, 1..40000];" + goal, "solve -"},
		{"coefficients", limits.ModelSize, "var y[1..20000]; subject to c[i in 1..20000]: sum(j in 1..20000) y[j] >= i;" + goal, "check -"},
		{"loops", limits.Work, "set I = 1..10000; param p = sum(i in I, j in I, k in I) 1;" + goal, "check -"},
		{"gzip", limits.Unpacked, `set I from "bomb.csv.gz";` + goal, "check -"},
		{"workbook", limits.Unpacked, `set I from "bomb.xlsx";` + goal, "check -"},
		{"template", limits.Template, goal, "compile - --template loud.tmpl"},
		{"export", limits.Formulation, "var x >= 0; minimize z: owa[gini](s in 1..50000) s * x;", "compile -"},
		{"the MILP formulation", limits.Formulation, "var x >= 0; minimize z: owa[gini](s in 1..50000) s * x;", "solve - --method mip"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var stdout, stderr strings.Builder
			cmd := capped(dir, strings.Fields(c.args)...)
			cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.model), &stdout, &stderr
			code, err := exitCodeOf(cmd.Run())
			message := stderr.String()
			if err != nil || code != int(exitFault) || stdout.Len() > 0 || len(message) > 1000 ||
				strings.Count(message, "error:") != 1 || !strings.Contains(message, "--limit "+c.limit.String()+"=N") {
				t.Errorf("exit code %d (%v), %d bytes of output, and the message:\n%s", code, err, stdout.Len(), head(message, 600))
			}
		})
	}
}

func TestLongSumIsOrdinaryInput(t *testing.T) {
	cmd := capped("", "solve", "-", "--json")
	cmd.Stdin = strings.NewReader("var x >= 1; minimize z: x" + strings.Repeat(" + x", 99_999) + ";")
	if got := *decodeResult(t, succeed(t, cmd)).Objective; got != 100_000 {
		t.Errorf("the objective is %v", got)
	}
}

func TestTreeLimitKeepsTheAnswer(t *testing.T) {
	solveWith := func(flags ...string) float64 {
		cmd := capped("../../examples", append([]string{"solve", "generator.owa", "--set", "n=25", "--json"}, flags...)...)
		return *decodeResult(t, succeed(t, cmd)).Objective
	}
	if got, want := solveWith("--limit", "tree-memory=1"), solveWith(); !testmodel.Near(got, want) {
		t.Errorf("the optimum is %v in a small tree, and otherwise %v", got, want)
	}
}

// refusedUnderCap runs a line of sh under a cap on the address space of some
// 2 GB, in which owac must end with an error that holds want.
func refusedUnderCap(t *testing.T, dir, line, want string) {
	t.Helper()
	cmd := exec.Command("sh", "-c", "ulimit -v 2000000 && "+line)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if code, _ := exitCodeOf(err); code != int(exitFault) || !strings.Contains(string(output), want) {
		t.Errorf("%s: exit code %d, and\n%s", line, code, head(string(output), 400))
	}
}

func skipIfOwacCannotBeCapped(t *testing.T) {
	if exec.Command("sh", "-c", "ulimit -v 2000000 && owac --help").Run() != nil {
		t.Skip("this build does not start under the cap, as with the race detector")
	}
}

func TestOversizedSolutionsAreRefused(t *testing.T) {
	skipIfOwacCannotBeCapped(t)
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "m.owa"), "var x >= 0; minimize z: x;")
	writeText(t, filepath.Join(dir, "bomb.xlsx"), workbookBomb())
	writeText(t, filepath.Join(dir, "bomb.gz"), gzipBomb())
	const overLimit, overCap = "--limit unpacked=N", "raise the cap with ulimit -v"
	for _, command := range []string{"owac eval m.owa --solution ", "owac solve m.owa --start "} {
		refusedUnderCap(t, dir, "truncate -s 1200M big.csv && "+command+"big.csv", overLimit)
		refusedUnderCap(t, dir, "truncate -s 1000M big.csv && "+command+"big.csv", overCap)
		refusedUnderCap(t, dir, command+"bomb.xlsx", overLimit)
	}
	const eval = "owac eval m.owa --solution "
	refusedUnderCap(t, dir, eval+"bomb.gz", overLimit)
	refusedUnderCap(t, dir, eval+"/dev/zero", overLimit)
	refusedUnderCap(t, dir, "yes 'x 1' | head -c 100000000 | "+eval+"-", overCap)
}

func TestFormulationsBeyondTheCapAreRefused(t *testing.T) {
	skipIfOwacCannotBeCapped(t)
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "m.owa"), `param n = 2200; var x[1..5] >= 0; subject to c: sum(i in 1..5) x[i] = 1;
		param cost[1..n, 1..5] = uniform(0, 1); minimize z: owa[gini](s in 1..n) sum(i in 1..5) cost[s, i] * x[i];`)
	for _, command := range []string{"compile", "compile --formulation tails", "solve --method mip --solver builtin"} {
		refusedUnderCap(t, dir, "owac "+command+" m.owa", "raise the cap with ulimit -v [limit]")
	}
	// These formulations fit, but their use does not.
	refusedUnderCap(t, dir, "owac compile --set n=1350 m.owa", "writing the MILP formulation")
	refusedUnderCap(t, dir, "owac sweep m.owa --method mip --solver builtin --threads 1 --over n=900,5", "1 run failed")
}

func TestRunningOutOfMemoryIsAnError(t *testing.T) {
	skipIfOwacCannotBeCapped(t)
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "m.owa"), `set T = 1..450000; var x[T] >= 0 <= 9;
		minimize z: sum(j in T) (abs(x[j] - 3) + max(x[j], 2));`)
	writeText(t, filepath.Join(dir, "old.mps"), "old")
	cmd := capped(dir, "compile", "m.owa", "-o", "old.mps", "--json")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	code, _ := exitCodeOf(err)
	if code != int(exitFault) || !strings.Contains(stderr.String(), "ulimit -d [limit]") || stderr.Len() > 1000 {
		t.Errorf("exit code %d, and\n%s", code, head(stderr.String(), 400))
	}
	if !bytes.Contains(stdout, []byte(`"code": "limit"`)) {
		t.Errorf("the JSON is %s", stdout)
	}
	if files, _ := os.ReadDir(dir); len(files) != 2 || readText(t, filepath.Join(dir, "old.mps")) != "old" {
		t.Errorf("the old file has changed, or the folder holds more: %v", files)
	}
}

func TestACapLeavesDescriptorsAndExitCodes(t *testing.T) {
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "m.owa"), "param unused = 1; var x >= 1; subject to c: x <= 0; minimize z: x;")
	cmd := exec.Command("sh", "-c", "ulimit -d 524288 && owac solve /dev/fd/3 3<m.owa >out 2>err")
	cmd.Dir = dir
	code, _ := exitCodeOf(cmd.Run())
	stdout, stderr := readText(t, filepath.Join(dir, "out")), readText(t, filepath.Join(dir, "err"))
	if code != int(exitNoOptimum) || !strings.Contains(stdout, "infeasible") || !strings.Contains(stderr, "[unused]") {
		t.Errorf("exit code %d, and\n%s%s", code, stdout, stderr)
	}
}

func TestACapLetsSignalsThrough(t *testing.T) {
	cmd := capped("", "check", "../../examples/knapsack.owa", "-")
	stdin, _ := cmd.StdinPipe()
	defer stdin.Close()
	stdout, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := stdout.Read(make([]byte, 1)); err != nil { // the worker is running, and will wait for its input
		t.Fatal(err)
	}
	cmd.Process.Signal(syscall.SIGTERM)
	if code, err := exitCodeOf(cmd.Wait()); code != int(exitStopped) {
		t.Errorf("exit code %d (%v)", code, err)
	}
}
