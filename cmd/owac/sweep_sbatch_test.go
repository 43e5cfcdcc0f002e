//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// newMockedTrial puts programs on PATH in place of Slurm's. Its sbatch runs the
// tasks at once, of which the second fails, and then ends as told.
func newMockedTrial(t *testing.T, ending, queue string) *sweepTrial {
	folder := t.TempDir()
	for program, script := range map[string]string{
		"sbatch": `cat >"$MOCK/script"
for word; do case $word in --quiet|-Q) quiet=1;; --comment=*) echo "${word#*=}" >"$MOCK/comment";; esac; done
SLURM_ARRAY_TASK_ID=1 sh "$MOCK/script" >/dev/null 2>&1
` + ending,
		"squeue": `case "$*" in *--jobs=77*) printf '1 COMPLETED\n2 FAILED\n';; *) ` + queue + `;; esac`,
	} {
		if err := os.WriteFile(filepath.Join(folder, program), []byte("#!/bin/sh\n"+script+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("MOCK", folder)
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	trial := newSweepTrial(t)
	trial.args = []string{"sweep", "model.owa", "--set", "n=5", "--over", "seed=1..6", "--slurm", "2", "-o", "rows.jsonl"}
	return trial
}

func TestNoArrayIsOrphanedAndNoRowLost(t *testing.T) {
	const followed, marked = "shard 2/2 failed (FAILED)", `echo "76 other"; echo "77 $(cat "$MOCK/comment")"`
	for _, c := range []struct{ name, ending, queue, want string }{
		{"quiet", `[ "$quiet" ] || echo 77`, ":", followed},
		{"told to wait", `[ -z "$SBATCH_WAIT" ] && echo 77`, ":", followed},
		{"a number and a failure", "echo 77; exit 1", ":", followed},
		{"a wrapper's words", "echo Submitted batch job 77; echo Goodbye", ":", followed},
		{"silent", ":", marked, followed},
		{"no answer in time", "echo Socket timed out >&2; exit 1", marked, followed},
		{"a failure after some runs", "echo broken >&2; exit 1", ":", "broken"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Setenv("SBATCH_WAIT", "1")
			trial := newMockedTrial(t, c.ending, c.queue)
			trial.finish(trial.start("--", "--quiet", "-Q"), 1, c.want)
			if rows := strings.Count(trial.text("rows.jsonl"), "\n"); rows != 3 {
				t.Errorf("%d rows of the first shard were kept", rows)
			}
		})
	}
}

func TestUnconfirmedArrayKeepsItsFiles(t *testing.T) {
	trial := newMockedTrial(t, ":", ":")
	trial.finish(trial.start(), 1, "may be queued all the same")
	trial.finish(trial.start(), 1, "may be queued all the same")
	if rows := strings.Count(trial.text("rows.jsonl"), "\n"); rows != 3 {
		t.Errorf("the second command merged %d rows of the first", rows)
	}
}
