//go:build unix

package external

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/linearcases"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// fake puts a shell script on PATH in place of the solver's program.
func fake(t *testing.T, name, script string) {
	folder, scratch := t.TempDir(), t.TempDir()
	d, _ := driverOf(name)
	if err := os.WriteFile(filepath.Join(folder, d.program), []byte("#!/bin/sh\n"+script+"\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder+":/usr/bin:/bin")
	t.Setenv("TMPDIR", scratch)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(scratch); len(left) > 0 {
			t.Errorf("%s was left behind", left[0].Name())
		}
	})
}

func TestMissingProgram(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for _, name := range solvers {
		_, err := Solve(t.Context(), name, linearcases.Traps()[0].Model, lp.Request{}, nil)
		if Find(name) == nil || err == nil || !strings.Contains(err.Error(), "not found on PATH; install it") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestBrokenPrograms(t *testing.T) {
	const cutShort = `case $0 in
*cbc) echo 'Optimal - objective value 1' >solution.txt; echo 12345678 >values.bin;;
*highs) printf 'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 1\n# Columns 3\nv_x_1 1\n' >solution.txt;;
*) printf 's mip 1 3 o 1\nj 1 1\n' >solution.txt;;
esac`
	for script, want := range map[string]string{
		`echo 'out of luck'; kill -SEGV $$`: "signal: segmentation fault",
		`printf 'bad\033[2J\n' >&2; exit 3`: `(exit status 3) after saying "bad [2J"`,
		`yes | head -c 3000000`:             "wrote no solution file",
		`echo garbage >solution.txt`:        "cannot be read",
		cutShort:                            "cannot be read",
	} {
		for _, name := range solvers {
			t.Run(name, func(t *testing.T) {
				fake(t, name, script)
				answer, err := Solve(t.Context(), name, linearcases.Traps()[0].Model, lp.Request{}, nil)
				if err != nil || answer.Status != lp.Failed || answer.Point != nil || !strings.Contains(answer.Trouble, want) || len(answer.Trouble) > 300 {
					t.Errorf("after %s: got %+v, %v, want %q", script, answer, err, want)
				}
				if _, err := Version(t.Context(), name); err == nil {
					t.Errorf("after %s: there is a version", script)
				}
			})
		}
	}
}

func TestCrashKeepsTheSolutionThatWasLeft(t *testing.T) {
	const improving = `printf 'Objective -5\n# Columns 3\nv_x_1 1\nv_x_2 0\nv_x_3 0\n' >improving.txt; `
	for _, end := range []string{`kill -SEGV $$`, `echo garbage >solution.txt`, `printf 'Model status\nSolve error\n\n# Primal solution values\nNone\n\n' >solution.txt`} {
		fake(t, "highs", improving+end)
		answer, err := Solve(t.Context(), "highs", linearcases.Traps()[0].Model, lp.Request{}, nil)
		if err != nil || answer.Status != lp.Failed || !slices.Equal(answer.Point, []float64{1, 0, 0}) || !math.IsInf(answer.Bound, -1) {
			t.Errorf("after %s: got %+v, %v", end, answer, err)
		}
	}
}

func TestHangingProgramAndItsChildAreEnded(t *testing.T) {
	defer func(old time.Duration) { grace = old }(grace)
	grace = 50 * time.Millisecond
	for _, name := range solvers {
		for _, timed := range []bool{false, true} {
			t.Run(name, func(t *testing.T) {
				// The program and its child hold a pipe open for as long as either lives.
				pipe := filepath.Join(t.TempDir(), "pipe")
				if err := syscall.Mkfifo(pipe, 0o600); err != nil {
					t.Fatal(err)
				}
				fake(t, name, "trap '' INT TERM; exec 3>'"+pipe+"'; sleep 3600 & echo started >&3; wait")
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				if timed {
					ctx, cancel = context.WithTimeout(ctx, 500*time.Millisecond)
					defer cancel()
				}
				ended := make(chan error)
				go func() {
					file, err := os.Open(pipe)
					if err == nil {
						defer file.Close()
						if _, err = file.Read(make([]byte, 1)); !timed {
							cancel()
						}
						_, _ = io.ReadAll(file)
					}
					ended <- err
				}()
				answer, err := Solve(ctx, name, linearcases.Traps()[0].Model, lp.Request{}, nil)
				if err != nil || answer.Status != lp.Stopped || answer.Point != nil {
					t.Errorf("got %+v, %v", answer, err)
				}
				if err := <-ended; err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func TestCBCBoundAllowsForItsDigits(t *testing.T) {
	for _, format := range []string{"%.3f", "%.6g"} {
		for _, bound := range []float64{1234567.89, -1234564.9, 123456.51, 12345.651, 999999.6, 1e6 - 0.01, 99.99996, 12.34496, -0.00012345649, 1.9999996e-7, 0} {
			got := cbcBound(&job{log: fmt.Sprintf("Lower bound:                    "+format+"\nGap: 0.1\n", bound)})
			if got > bound || got < bound-max(1e-3, 1e-5*math.Abs(bound)) {
				t.Errorf("%v, printed with %s, gave %v", bound, format, got)
			}
		}
	}
}

// The bound of 1234567.89 is printed as 1.23457e+06, which passes the solution's 1234569.
func TestCBCDevelopmentBranch(t *testing.T) {
	m := testmodel.New([]model.Column{{Upper: 1, Integer: true}}, nil, linearcases.Goal(false, 0, 1234569))
	values, _ := binary.Append(nil, binary.NativeEndian, struct {
		Rows, Columns        int32
		Cost, Value, Reduced float64
	}{0, 1, 1234569, 1, 0})
	saved := filepath.Join(t.TempDir(), "values")
	if err := os.WriteFile(saved, values, 0o600); err != nil {
		t.Fatal(err)
	}
	fake(t, "cbc", `echo 'CBC devel (git:abc1234) -- COIN-OR Branch and Cut'; echo 'Lower bound:                    1.23457e+06'
echo 'Stopped on time - objective value 1234569.00000000' >solution.txt; cp '`+saved+`' values.bin`)
	if answer, err := Solve(t.Context(), "cbc", m, lp.Request{}, nil); err != nil || answer.Status != lp.Stopped || answer.Bound > 1234565 || answer.Bound < 1234560 {
		t.Errorf("got %+v, %v", answer, err)
	}
	if version, err := Version(t.Context(), "cbc"); version != "devel" {
		t.Errorf("the version is %q, %v", version, err)
	}
}

func TestOldHiGHSIsRefused(t *testing.T) {
	fake(t, "highs", `grep -q mip_improving_solution_save "$2" && echo 'ERROR:   getOptionIndex: Option "mip_improving_solution_save" is unknown'; exit 255`)
	if err := Find("highs"); err == nil || !strings.Contains(err.Error(), "needs HiGHS 1.5.3 or later") {
		t.Errorf("got %v", err)
	}
	fake(t, "highs", `echo 'ERROR:   File model.mps not found'; exit 255`)
	if err := Find("highs"); err != nil {
		t.Error(err)
	}
}

func TestHiGHSWithoutABoundProvesOnlyTheGap(t *testing.T) {
	fake(t, "highs", `printf 'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 100\n# Columns 1\nv_x_1 1\n' >solution.txt`)
	m := testmodel.New([]model.Column{{Upper: 1, Integer: true}}, nil, linearcases.Goal(false, 0, 100))
	if answer, err := Solve(t.Context(), "highs", m, lp.Request{Gap: 0.1}, nil); err != nil || answer.Status != lp.Optimal || math.Abs(answer.Bound-90) > 0.2 {
		t.Errorf("got %+v, %v", answer, err)
	}
}

func TestProgramIsToldToStopEarly(t *testing.T) {
	told := filepath.Join(t.TempDir(), "arguments")
	fake(t, "cbc", `while [ "$1" != seconds ]; do shift; done; echo "$2" >'`+told+`'`)
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	_, err := Solve(ctx, "cbc", linearcases.Traps()[0].Model, lp.Request{}, nil)
	text, _ := os.ReadFile(told)
	if seconds, _ := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err != nil || seconds < 3000 || seconds > 3595 {
		t.Errorf("got %q, %v", text, err)
	}
}
