// Package supervise turns the crash of a process that runs out of memory into an
// error. Go cannot recover from a failed allocation, so under a cap on memory the
// program runs a second time, as a worker, and the first process watches it.
package supervise

import (
	"bytes"
	"slices"
)

// Outcome is how a worker ended.
type Outcome struct {
	// Code is its exit code, or 128 and the number of the signal that ended it.
	Code int
	// Exceeded is the cap that it ran into, such as "ulimit -v", or "".
	Exceeded string
	// Printed is set if it had begun to write to standard output.
	Printed bool
	// Crash is what the Go runtime or a C library wrote to standard error.
	Crash []byte
}

// printedMark tells the supervisor that the worker has used standard output.
const printedMark = "\x00"

// isShortage reports whether a crash is in the words with which the Go runtime
// or the C library gives up on an allocation, or on the stack of a new thread.
func isShortage(crash []byte) bool {
	cause, _, _ := bytes.Cut(bytes.ToLower(crash), []byte("\ngoroutine "))
	words := []string{"out of memory", "cannot allocate memory", "pthread_create failed", "failed to create new os thread"}
	return slices.ContainsFunc(words, func(w string) bool { return bytes.Contains(cause, []byte(w)) })
}
