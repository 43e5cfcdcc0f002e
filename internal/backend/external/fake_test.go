//go:build unix

package external

import (
	"context"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/testsupport/linearcases"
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
