//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func start(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { cmd.Process.Kill() })
}

func wantExit(t *testing.T, cmd *exec.Cmd, want exitCode) {
	t.Helper()
	if code, err := exitCodeOf(cmd.Wait()); err != nil || code != int(want) {
		t.Fatalf("%v: exit code %d (%v), want %d", cmd, code, err, want)
	}
}

// startLoaded starts owac on the generator, and returns once it is loaded.
func startLoaded(t *testing.T, stdout io.Writer, command string, flags ...string) *exec.Cmd {
	t.Helper()
	text, err := os.ReadFile("../../examples/generator.owa")
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("owac", append([]string{command, "-"}, flags...)...)
	cmd.Stdin, cmd.Stdout = strings.NewReader(string(text)+"param unused = 0;"), stdout
	stderr, err := cmd.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	start(t, cmd)
	if line, _ := bufio.NewReader(stderr).ReadString('\n'); !strings.Contains(line, "warning") {
		t.Fatalf("expected the warning that follows loading, not %q", line)
	}
	return cmd
}

func TestSignalPrintsTheBestSolution(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			var stdout strings.Builder
			saved := filepath.Join(t.TempDir(), "best.json")
			cmd := startLoaded(t, &stdout, "solve", "--set", "n=200", "--set", "K=200", "--gap", "0", "--threads", "1", "--json", "-o", saved)
			time.Sleep(2 * time.Second) // ample for a first solution, and far too short for a proof
			cmd.Process.Signal(signal)
			cmd.Process.Signal(signal) // as the program timeout does
			wantExit(t, cmd, exitStopped)
			if result := decodeResult(t, stdout.String()); result.Status != "feasible" || result.Stopped != "interrupt" {
				t.Errorf("status %q, stopped by %q", result.Status, result.Stopped)
			}
			if text, _ := os.ReadFile(saved); string(text) != stdout.String() {
				t.Errorf("the file holds %q", text)
			}
		})
	}
}

func TestSecondSignalEndsAStuckCommand(t *testing.T) {
	t.Parallel()
	unread := filepath.Join(t.TempDir(), "report.html")
	if err := syscall.Mkfifo(unread, 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := startLoaded(t, nil, "solve", "--report", unread)
	cmd.Process.Signal(syscall.SIGINT)
	time.Sleep(5 * echoWindow)
	cmd.Process.Signal(syscall.SIGINT)
	wantExit(t, cmd, exitStopped)
}

func TestSignalDuringAWriteLeavesTheOldFile(t *testing.T) {
	for signal, want := range map[syscall.Signal]exitCode{syscall.SIGTERM: exitStopped, syscall.SIGKILL: -1} {
		dir := t.TempDir()
		output := writeText(t, filepath.Join(dir, "m.mps"), "old")
		cmd := startLoaded(t, nil, "compile", "--set", "K=2000", "--limit", "formulation=1e7", "-o", output)
		time.Sleep(100 * time.Millisecond) // of the seconds that four million rows take
		cmd.Process.Signal(signal)
		wantExit(t, cmd, want)
		if text, _ := os.ReadFile(output); string(text) != "old" {
			t.Errorf("%v: the file has %d bytes", signal, len(text))
		}
		if entries, _ := os.ReadDir(dir); signal == syscall.SIGTERM && len(entries) != 1 {
			t.Errorf("%v left %v", signal, entries)
		}
	}
}

func TestTimeLimitEndsABlockedRead(t *testing.T) {
	cmd := exec.Command("owac", "solve", "-", "--time-limit", "50ms")
	if _, err := cmd.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	start(t, cmd)
	wantExit(t, cmd, exitStopped)
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	const model = "testdata/models/pick.owa"
	for line, want := range map[string]exitCode{
		"compile " + model: exitDone, "solve " + model: exitDone, "check --json " + model: exitDone, "fmt " + model: exitDone,
		"solve --set wanted=4 " + model: exitNoOptimum, "weights gini -k 9": exitDone, "--help": exitDone,
	} {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		reader.Close()
		var stderr strings.Builder
		cmd := exec.Command("owac", strings.Fields(line)...)
		cmd.Stdout, cmd.Stderr = writer, &stderr
		start(t, cmd)
		writer.Close()
		wantExit(t, cmd, want)
		if stderr.Len() > 0 {
			t.Errorf("%s printed %q", line, &stderr)
		}
	}
}
