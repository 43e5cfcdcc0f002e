package main

import (
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/supervise"
)

// adopt ends the command as its worker ended, but with an error in place of a
// crash for lack of memory.
func (con *console) adopt(worker supervise.Outcome) error {
	if worker.Exceeded == "" {
		_, _ = con.stderr.Write(worker.Crash) // there is nowhere to report a failure
		return exitCode(worker.Code)
	}
	con.stdout.used = worker.Printed
	if con.terminalWidth() > 0 {
		con.notef("") // below any line of progress
	}
	return dsl.Diagnostics{{
		Code:    "limit",
		Message: "the model needs more memory than this process may take; raise the cap with " + worker.Exceeded,
		Notes:   []string{"if it has many scenarios, --aggregate makes it smaller"},
	}}
}
