package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

// process is one timed run of a program.
type process struct {
	seconds   float64
	megabytes float64 // peak resident memory
	exit      int
	output    []byte
	errors    string
}

// timed runs a program, and kills it if it is still running well after limit.
// A run of under a second is repeated, and the median one returned.
func timed(folder string, limit time.Duration, program string, args ...string) (process, error) {
	var runs []process
	for spent := 0.0; len(runs) < 9 && (spent < 1 || len(runs)%2 == 0); spent += runs[len(runs)-1].seconds {
		ctx, cancel := context.WithTimeout(context.Background(), limit+limit/10+time.Second)
		var output, messages bytes.Buffer
		command := exec.CommandContext(ctx, program, args...)
		command.Dir, command.Stdout, command.Stderr = folder, &output, &messages
		began := time.Now()
		err := command.Run()
		seconds := time.Since(began).Seconds()
		cancel()
		if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
			return process{}, err
		}
		state := command.ProcessState
		runs = append(runs, process{seconds, peakMegabytes(state), state.ExitCode(), output.Bytes(), messages.String()})
	}
	slices.SortFunc(runs, func(a, b process) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2], nil
}

// succeed is timed, for a program that must exit with 0.
func succeed(program string, args ...string) (process, error) {
	p, err := timed("", time.Hour, program, args...)
	if err == nil && p.exit != 0 {
		err = fmt.Errorf("%s %s: exit %d: %s", program, strings.Join(args, " "), p.exit, p.errors)
	}
	return p, err
}

// solved is what one solver made of one instance.
type solved struct {
	seconds   float64 // the limit, if nothing was proved
	proved    bool
	objective float64 // NaN if there is no solution
	bound     float64 // NaN if there is none
	gap       float64
	plan      string
	megabytes float64
	digest    [sha256.Size]byte // of all that owac printed, but for the time
}

// notRun stands for a run that was left out. Its cells in a table are empty.
func notRun() solved {
	return solved{seconds: math.NaN(), objective: math.NaN(), bound: math.NaN()}
}

func (s solved) ran() bool { return !math.IsNaN(s.seconds) }

func timedOut(limit time.Duration, plan string) solved {
	return solved{seconds: limit.Seconds(), objective: math.NaN(), bound: math.NaN(), gap: math.Inf(1), plan: plan}
}

var secondsField = regexp.MustCompile(`"seconds": *[-+.e\d]+`)

func (b *bench) solve(limit time.Duration, args ...string) (solved, error) {
	args = append([]string{"solve", "--json", "--time-limit", limit.String()}, args...)
	if b.oneThread {
		args = append(args, "--threads", "1")
	}
	p, err := timed("", limit, b.owac, args...)
	if err != nil {
		return solved{}, err
	}
	result := struct {
		Status, Solver, Method string
		Objective, Bound, Gap  float64
	}{Objective: math.NaN(), Bound: math.NaN(), Gap: math.Inf(1)}
	const stoppedByLimit, killed = 4, -1
	if p.exit != killed && (p.exit != 0 && p.exit != stoppedByLimit || json.Unmarshal(p.output, &result) != nil) {
		return solved{}, fmt.Errorf("owac %s: exit %d: %s", strings.Join(args, " "), p.exit, p.errors)
	}
	s := solved{
		seconds:   p.seconds,
		proved:    result.Status == "optimal",
		objective: result.Objective,
		bound:     result.Bound,
		gap:       result.Gap,
		plan:      result.Solver + " " + result.Method,
		megabytes: p.megabytes,
		digest:    sha256.Sum256(secondsField.ReplaceAll(p.output, nil)),
	}
	if !s.proved {
		s.seconds = limit.Seconds()
	}
	return s, nil
}

// agreement is how far two optima may differ, relative to their size: both gaps, and some rounding.
const agreement = 3e-6

// interval is a range in which an optimum lies. An end that is NaN says nothing.
type interval struct{ lower, upper float64 }

func exactly(value float64) interval { return interval{value, value} }

func (i interval) String() string {
	if i.lower == i.upper {
		return fmt.Sprint(i.lower)
	}
	return fmt.Sprintf("from %v to %v", i.lower, i.upper)
}

// allows checks that the optimum can lie between the run's bound and its solution.
func allows(instance []string, run solved, optimum interval) error {
	lower, upper := min(run.bound, run.objective), max(run.bound, run.objective)
	if optimum.upper < lower-agreement*math.Abs(lower) || optimum.lower > upper+agreement*math.Abs(upper) {
		return fmt.Errorf("%v: %s found %v with the bound %v, but the optimum is said to be %v",
			instance, run.plan, run.objective, run.bound, optimum)
	}
	return nil
}

// agree checks that two solvers' proved optima are the same.
func agree(instance []string, a, b solved) error {
	if a.proved && b.proved && !(math.Abs(a.objective-b.objective) <= agreement*math.Abs(a.objective)) {
		return fmt.Errorf("%v: %s proved %v, but %s proved %v", instance, a.plan, a.objective, b.plan, b.objective)
	}
	return nil
}
