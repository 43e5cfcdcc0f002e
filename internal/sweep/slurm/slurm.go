// Package slurm submits, follows and cancels job arrays through Slurm's own
// programs: sbatch, squeue and scancel.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// TaskID is the shell word that gives a task its number.
const TaskID = `"$SLURM_ARRAY_TASK_ID"`

// Array describes a job array.
type Array struct {
	Name   string
	Tasks  []int  // in rising order
	Script string // for sh
	// Each task prints to LogPrefix, followed by its number and ".log".
	LogPrefix string
	// Options are given to sbatch as they are, and may replace the name and the logs.
	Options []string
}

// Job is a submitted array, as sbatch names it: "ID" or "ID;CLUSTER".
type Job string

// ID returns the job's number.
func (j Job) ID() string {
	id, _, _ := strings.Cut(string(j), ";")
	return id
}

// ParseJob reads a Job from the last line of text that names one. A site's
// wrapper may print more, or leave out --parsable.
func ParseJob(text string) (Job, bool) {
	for _, line := range slices.Backward(strings.Split(text, "\n")) {
		line = strings.TrimPrefix(strings.TrimSpace(line), "Submitted batch job ")
		job := Job(strings.Replace(line, " on cluster ", ";", 1))
		if _, err := strconv.ParseUint(job.ID(), 10, 64); err == nil {
			return job, true
		}
	}
	return "", false
}

// Quote returns word as sh must be given it.
func Quote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }

// ranges writes numbers such as 1, 2, 3 and 7 as "1-3,7".
func ranges(numbers []int) string {
	var parts []string
	for start, end := 0, 1; start < len(numbers); start, end = end, end+1 {
		for end < len(numbers) && numbers[end] == numbers[end-1]+1 {
			end++
		}
		part := strconv.Itoa(numbers[start])
		if end-start > 1 {
			part += "-" + strconv.Itoa(numbers[end-1])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}

// State is that of a task, in Slurm's words, such as "RUNNING" or "TIMEOUT".
type State string

// Ended reports whether a task in this state will not run again.
func (s State) Ended() bool {
	switch s {
	case "COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED", "REVOKED":
		return true
	}
	return false
}

// states returns those of the tasks that Slurm still remembers.
func (j Job) states(ctx context.Context) (map[int]State, error) {
	output, err := run(ctx, "", "squeue", j.onCluster("--noheader", "--all", "--array", "--states=all", "--format=%K %T", "--jobs="+j.ID())...)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") {
		return nil, err
	}
	states := map[int]State{}
	for line := range strings.Lines(output) {
		first, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		// Tasks not yet told apart have no number, and count as task 0.
		if task, err := strconv.Atoi(first); err == nil || state != "" && !State(state).Ended() && !strings.HasPrefix(first, "CLUSTER") {
			states[task] = State(state)
		}
	}
	return states, nil
}

const (
	// Polls start often, for short jobs, and thin out to spare the controller.
	firstPause, longestPause = 500 * time.Millisecond, 30 * time.Second
	// patience outlasts a restart of the controller.
	patience = 10 * time.Minute
)

// Wait returns the last known state of each task, once all have ended. It calls
// polled whenever it has asked.
func (j Job) Wait(ctx context.Context, polled func()) (map[int]State, error) {
	known := map[int]State{}
	answered := time.Now()
	for pause := firstPause; ; pause = min(pause+pause/4, longestPause) {
		states, err := j.states(ctx)
		busy := err != nil
		if err == nil {
			answered = time.Now()
		} else if errors.Is(err, exec.ErrNotFound) || time.Since(answered) > patience {
			return known, err
		}
		for task, state := range states {
			known[task], busy = state, busy || !state.Ended()
		}
		if !busy {
			return known, nil
		}
		polled()
		select {
		case <-ctx.Done():
			return known, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// Cancel ends the tasks that wait or run.
func (j Job) Cancel() error {
	_, err := run(context.Background(), "", "scancel", j.onCluster(j.ID())...)
	return err
}

func (j Job) onCluster(args ...string) []string {
	if _, cluster, named := strings.Cut(string(j), ";"); named {
		return append([]string{"--clusters=" + cluster}, args...)
	}
	return args
}

// run returns what the program printed, also if it failed.
func run(ctx context.Context, input, program string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, program, args...)
	// A user's standing filters could hide the job, or make scancel ask. Told to
	// wait, sbatch would pass off a task's failure as its own.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "SQUEUE_") || strings.HasPrefix(entry, "SCANCEL_") || strings.HasPrefix(entry, "SBATCH_WAIT=")
	})
	var complaint bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &complaint
	output, err := command.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("cannot run Slurm's %s: %w", program, exec.ErrNotFound)
	case err != nil:
		return string(output), fmt.Errorf("%s failed (%w)\n%s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(output), nil
}
