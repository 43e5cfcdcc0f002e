//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/owac/owac/internal/sweep"
)

// sweepTrial is a folder with the generator, and a sweep of it that takes a moment.
type sweepTrial struct {
	*testing.T
	dir  string
	args []string
}

const sweepTrialRuns = 48

func newSweepTrial(t *testing.T) *sweepTrial {
	trial := &sweepTrial{T: t, dir: filepath.Join(t.TempDir(), "it's 100%a mine"), args: []string{
		"sweep", "model.owa", "--set", "n=25", "--time-limit", "10m", "--gap", "1e-7", "--threads", "1", "--over", "seed=1..8",
		"--over", "weights=gini,cvar(0.9)", "--over", "aggregate=none,similar(5),kmeans(10)",
	}}
	text, err := os.ReadFile("../../examples/generator.owa")
	trial.must(err)
	trial.must(os.Mkdir(trial.dir, 0o755))
	trial.must(os.WriteFile(trial.path("model.owa"), text, 0o644))
	return trial
}

func (t *sweepTrial) must(err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (t *sweepTrial) path(name string) string { return filepath.Join(t.dir, name) }

func (t *sweepTrial) text(name string) string {
	text, _ := os.ReadFile(t.path(name)) // it may not be there yet
	return string(text)
}

type sweepProcess struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func (t *sweepTrial) start(args ...string) *sweepProcess {
	p := &sweepProcess{Cmd: exec.CommandContext(t.Context(), "owac", slices.Concat(t.args, args)...)}
	p.Dir, p.Stdout, p.Stderr = t.dir, &p.stdout, &p.stderr
	t.must(p.Start())
	return p
}

// finish waits for p, which must exit with the code and print the notes.
func (t *sweepTrial) finish(p *sweepProcess, code int, notes ...string) (stdout string) {
	t.Helper()
	got, err := exitCodeOf(p.Wait())
	t.must(err)
	if got != code || slices.ContainsFunc(notes, func(note string) bool { return !strings.Contains(p.stderr.String(), note) }) {
		t.Fatalf("got exit code %d and\n%s\nwant %d and %q", got, &p.stderr, code, notes)
	}
	return p.stdout.String()
}

func (t *sweepTrial) await(what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// timeless returns lines of JSON in order and without their times.
func (t *sweepTrial) timeless(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		var row sweep.Row
		t.must(json.Unmarshal([]byte(line), &row))
		row.Seconds = 0
		again, err := json.Marshal(row)
		t.must(err)
		lines = append(lines, string(again))
	}
	slices.Sort(lines)
	return lines
}

func (t *sweepTrial) wantPlainRows(texts ...string) {
	t.Helper()
	plain := t.timeless(t.finish(t.start("--json", "--threads", "3"), 0))
	for _, text := range texts {
		if got := t.timeless(text); len(got) != sweepTrialRuns || !slices.Equal(got, plain) {
			t.Errorf("these %d rows differ from the %d of a plain sweep:\n%s", len(got), len(plain), head(text, 2000))
		}
	}
}

func TestSweepKilledAndResumed(t *testing.T) {
	trial := newSweepTrial(t)
	for _, signal := range []os.Signal{os.Kill, os.Interrupt, os.Kill} {
		// Nobody reads the pipe, so the sweep cannot end before the signal.
		unread, pipe, err := os.Pipe()
		trial.must(err)
		before := strings.Count(trial.text("rows.jsonl"), "\n")
		p := exec.CommandContext(t.Context(), "owac", append(trial.args, "--json", "-o", "rows.jsonl")...)
		p.Dir, p.Stdout = trial.dir, pipe
		trial.must(p.Start())
		trial.await("a new row", func() bool { return strings.Count(trial.text("rows.jsonl"), "\n") > before })
		trial.must(p.Process.Signal(signal))
		unread.Close()
		pipe.Close()
		p.Wait() // which reports the signal
	}
	printed := trial.finish(trial.start("--json", "-o", "rows.jsonl"), 0, "resuming")
	trial.wantPlainRows(printed, trial.text("rows.jsonl"))
}

func TestSweepInShards(t *testing.T) {
	trial, joined := newSweepTrial(t), ""
	for shard := 1; shard <= 5; shard++ {
		joined += trial.finish(trial.start("--json", "--shard", fmt.Sprint(shard, "/5")), 0)
	}
	trial.wantPlainRows(joined)
}

func TestSweepPassesItsFlagsToTheShards(t *testing.T) {
	parse := func(args []string) *sweepCmd {
		c := &sweepCmd{}
		app, err := newParser(newConsole(), []command{{name: "sweep", runner: c}})
		if err == nil {
			_, err = app.Parse(args)
		}
		if err != nil {
			t.Fatalf("%q: %v", args, err)
		}
		return c
	}
	for _, flags := range []string{
		"",
		"--set a=-1 --set b= --weights cvar(0.9) --aggregate groups(2) --seed=-3 --limit work=1e9 " +
			"--solver cbc --method mip --formulation tails --time-limit 0.25 --gap 0.3% --threads 3",
	} {
		submitter := parse(strings.Fields("sweep m.owa --over n=1..3,7 K=5 " + flags))
		line, err := submitter.shardCommand()
		if err != nil {
			t.Fatal(err)
		}
		if shard := parse(line[1:]); !reflect.DeepEqual(shard, submitter) {
			t.Errorf("%q gives\n%+v\nnot\n%+v", line, shard, submitter)
		}
	}
}
