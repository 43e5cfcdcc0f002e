package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/solve"
)

// exitCode is the status of the process. As an error it ends a command that has
// already said all there is to say.
type exitCode int

const (
	exitDone exitCode = iota
	exitFault
	exitUsage
	exitNoOptimum // infeasible or unbounded
	exitStopped
)

func (c exitCode) Error() string { return fmt.Sprintf("exit status %d", int(c)) }

// usageError is a fault in the command line.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// resultExit returns the exit code that the result of a solve calls for, or nil for 0.
func resultExit(r *solve.Result) error {
	switch {
	case r.Status == solve.Infeasible || r.Status == solve.Unbounded:
		return exitNoOptimum
	case r.Status == solve.Optimal:
		return nil
	case r.Stopped != "":
		return exitStopped
	case r.Status == solve.Approximate:
		return nil
	}
	return exitFault // the solver gave up, and the result's notes say why
}

// conclude reports how a command ended, and returns the exit code.
func (con *console) conclude(err error) exitCode {
	if failure := con.stdout.err; failure != nil {
		if !isClosedPipe(failure) {
			err = fmt.Errorf("cannot write to standard output: %w", systemCause(failure))
		} else if errors.Is(err, failure) {
			return exitDone
		}
	}
	if code, ok := errors.AsType[exitCode](err); ok || err == nil {
		return code
	}
	if errors.Is(err, context.Canceled) {
		con.notef("interrupted")
		return exitStopped
	}
	faults := diagnosticsOf(err)
	con.diagnose(faults)
	if con.jsonErrors && !con.stdout.used {
		// The fault is already on standard error, so a failure here loses nothing.
		_ = writeJSON(con.stdout, failureJSON{Diagnostics: diagnosticsJSON(faults)})
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(con.stderr, "Run \"%s --help\" for usage.\n", con.command)
		return exitUsage
	}
	return faultExit(faults)
}

// failureJSON is what --json prints in place of a command's result.
type failureJSON struct {
	OK          bool             `json:"ok"`
	Diagnostics []diagnosticJSON `json:"diagnostics"`
}

// faultExit tells faults in the value of a flag from those in the model.
func faultExit(faults dsl.Diagnostics) exitCode {
	if slices.ContainsFunc(faults, func(d dsl.Diagnostic) bool { return !d.Warning && inFlag(d) }) {
		return exitUsage
	}
	return exitFault
}

// inFlag reports whether d points into the value of a flag, such as --weights.
func inFlag(d dsl.Diagnostic) bool {
	return d.Range.Source != nil && strings.HasPrefix(d.Range.Source.Name, "--")
}
