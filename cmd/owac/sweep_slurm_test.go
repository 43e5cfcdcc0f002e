//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func newSlurmTrial(t *testing.T) *sweepTrial {
	if os.Getenv("OWAC_TEST_SLURM") == "" {
		t.Skip("make test-slurm runs this on a private Slurm")
	}
	t.Parallel()
	return newSweepTrial(t)
}

func (t *sweepTrial) slurm(program string, args ...string) string {
	t.Helper()
	output, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return strings.TrimSpace(string(output))
}

// startHeld submits a sweep whose shards wait to be released.
func (t *sweepTrial) startHeld(output string) (p *sweepProcess, job string) {
	p = t.start("--slurm", "3", "-o", output, "--", "--hold", "--comment", "from the user")
	t.await("the job", func() bool { return t.text(output+".shards/job") != "" })
	return p, strings.TrimSpace(t.text(output + ".shards/job"))
}

func (t *sweepTrial) wantTidy() {
	t.Helper()
	entries, err := os.ReadDir(t.dir)
	t.must(err)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".shards" {
			t.Errorf("%s is left behind", entry.Name())
		}
	}
}

func TestSlurmGivesThePlainRows(t *testing.T) {
	trial := newSlurmTrial(t)
	trial.finish(trial.start("--shard", "1/2", "-o", "rows.jsonl"), 0)
	resumed := trial.finish(trial.start("--slurm", "3", "-o", "rows.jsonl", "--json"), 0, "24 of 48 runs, in 3 of 3 shards")
	fileless := trial.finish(trial.start("--slurm", "2", "--json"), 0)
	trial.wantPlainRows(resumed, trial.text("rows.jsonl"), fileless)
	trial.wantTidy()
	// With nothing missing, not even a bad option reaches sbatch.
	trial.finish(trial.start("--slurm", "3", "-o", "rows.jsonl", "--", "--partition=nowhere"), 0)
}

func TestSlurmNamesAFailedShardAndRedoesIt(t *testing.T) {
	trial := newSlurmTrial(t)
	p, job := trial.startHeld("rows.csv")
	if got := trial.slurm("squeue", "--noheader", "--format=%k", "--jobs="+job); got != "from the user" {
		t.Errorf("the job's comment is %q", got)
	}
	trial.slurm("scancel", job+"_2")
	trial.slurm("scontrol", "release", job+"_1,"+job+"_3")
	trial.finish(p, 1, "1 of 3 shards failed", "shard 2/3 failed", "16 of its runs")
	kept := trial.text("rows.csv")
	trial.finish(trial.start("--slurm", "3", "-o", "rows.csv"), 0, "16 of 48 runs, in 1 of 3 shards")
	if text := trial.text("rows.csv"); !strings.HasPrefix(text, kept) || strings.Count(text, "\n") != 1+sweepTrialRuns {
		t.Errorf("the rerun turned\n%s\ninto\n%s", kept, text)
	}
	trial.wantTidy()
}

func TestSlurmReportsFailedRuns(t *testing.T) {
	trial := newSlurmTrial(t)
	trial.args = []string{"sweep", "model.owa", "--over", "costs=uniform,wrong", "--slurm", "2", "-o", "rows.csv"}
	table := trial.finish(trial.start(), 1, "costs must be", "shard 2/2 failed (FAILED)", "shard-2.log")
	if !strings.Contains(table, "optimal") || !strings.Contains(trial.text("rows.csv.shards/shard-2.log"), "costs must be") {
		t.Errorf("the table or the log is incomplete:\n%s", table)
	}
}

func TestSlurmPassesOnARefusal(t *testing.T) {
	trial := newSlurmTrial(t)
	trial.finish(trial.start("--slurm", "2", "--", "--partition=nowhere"), 1, "invalid partition")
	trial.wantTidy()
}

func TestSlurmInterruptCancelsTheArray(t *testing.T) {
	trial := newSlurmTrial(t)
	p, job := trial.startHeld("rows.jsonl")
	trial.slurm("scontrol", "release", job+"_1")
	trial.await("the first shard", func() bool { return strings.Count(trial.text("rows.jsonl.shards/shard-1.jsonl"), "\n") == 16 })
	trial.must(p.Process.Signal(os.Interrupt))
	trial.finish(p, 4, fmt.Sprint("cancelled Slurm job ", job), "32 runs to go")
	if left := trial.slurm("squeue", "--noheader", "--states=pending", "--jobs="+job); left != "" {
		t.Errorf("still queued: %s", left)
	}
	trial.finish(trial.start("--slurm", "5", "-o", "rows.jsonl"), 0, "32 of 48 runs")
	trial.wantPlainRows(trial.text("rows.jsonl"))
	trial.wantTidy()
}

func TestSlurmJobOutlivesAKilledSubmitter(t *testing.T) {
	trial := newSlurmTrial(t)
	p, job := trial.startHeld("rows.jsonl")
	trial.must(p.Process.Kill())
	trial.finish(p, -1)
	p = trial.start("--slurm", "3", "-o", "rows.jsonl", "--", "--partition=nowhere")
	trial.slurm("scontrol", "release", job)
	trial.finish(p, 0, "waiting for the earlier Slurm job "+job)
	trial.wantPlainRows(trial.text("rows.jsonl"))
	trial.wantTidy()
}
