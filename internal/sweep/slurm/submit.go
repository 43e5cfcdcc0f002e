package slurm

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// ErrUnconfirmed says that an array may have been queued, under a number that is not known.
var ErrUnconfirmed = errors.New("the array may be queued all the same; look for it with squeue, and cancel it before repeating the command")

// CheckOptions refuses the options of sbatch that would undo the array.
func CheckOptions(options []string) error {
	if len(options) > 0 && !strings.HasPrefix(options[0], "-") {
		return fmt.Errorf("expected an option of sbatch, not %q", options[0])
	}
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		switches, next := shortOptions(option)
		if abbreviates(name, "--array", "--ar") || abbreviates(name, "--wrap", "--wr") || name == "--wait" ||
			abbreviates(name, "--test-only", "--te") || strings.Contains(switches, "W") || strings.HasPrefix(next, "a") {
			return fmt.Errorf("%s cannot be passed to sbatch: owac defines the array and waits for it", name)
		}
	}
	return nil
}

// abbreviates reports whether sbatch takes name for an option, of which least is the shortest form.
func abbreviates(name, option, least string) bool {
	return strings.HasPrefix(name, least) && strings.HasPrefix(option, name)
}

// shortOptions splits a word such as -HQc4 into the letters that take no value, and the rest.
func shortOptions(word string) (switches, rest string) {
	if !strings.HasPrefix(word, "-") || strings.HasPrefix(word, "--") {
		return "", ""
	}
	rest = strings.TrimLeft(word[1:], "HOQsvW")
	return word[1 : len(word)-len(rest)], rest
}

// withoutQuiet drops the options that keep sbatch from printing the job's number.
// Nothing is lost, as the user never sees what it prints.
func withoutQuiet(options []string) (kept []string) {
	for _, option := range options {
		if switches, rest := shortOptions(option); strings.Contains(switches, "Q") {
			if option = "-" + strings.ReplaceAll(switches, "Q", "") + rest; option == "-" {
				continue
			}
		}
		if !abbreviates(option, "--quiet", "--qu") {
			kept = append(kept, option)
		}
	}
	return kept
}

// Submit queues the array. It returns the job whenever there is one, however sbatch ended.
func Submit(a Array) (Job, error) {
	mark := a.Name + "-" + rand.Text()
	args := []string{"--job-name=" + a.Name, "--comment=" + mark, "--output=" + strings.ReplaceAll(a.LogPrefix, "%", "%%") + "%a.log"}
	args = append(append(args, withoutQuiet(a.Options)...), "--parsable", "--array="+ranges(a.Tasks))
	// Never cancelled: that could leave a job whose number nobody knows.
	output, err := run(context.Background(), "#!/bin/sh\n"+a.Script+"\n", "sbatch", args...)
	if job, ok := ParseJob(output); ok {
		return job, nil
	}
	if errors.Is(err, exec.ErrNotFound) {
		return "", err
	}
	// A busy controller may queue the array after sbatch has given up on its answer.
	if job, ok := findMarked(mark); ok {
		return job, nil
	}
	if err == nil {
		return "", fmt.Errorf("sbatch gave no job number; %w\n%s", ErrUnconfirmed, output)
	}
	if strings.Contains(err.Error(), "timed out") {
		return "", errors.Join(err, ErrUnconfirmed)
	}
	return "", err
}

// findMarked looks for the user's job with a comment.
func findMarked(comment string) (Job, bool) {
	output, _ := run(context.Background(), "", "squeue", "--noheader", "--all", "--states=all", fmt.Sprint("--user=", os.Getuid()), "--format=%F %k")
	for line := range strings.Lines(output) {
		if id, marked := strings.CutSuffix(strings.TrimSpace(line), " "+comment); marked {
			return ParseJob(id)
		}
	}
	return "", false
}
