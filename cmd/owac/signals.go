package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

const (
	// echoWindow is how soon a second signal counts as the same one. Programs
	// such as timeout signal both their child and its process group.
	echoWindow = 200 * time.Millisecond
	// cleanupGrace is how long an abandoned write has to remove its temporary file.
	cleanupGrace = 2 * time.Second
)

// surviveClosedPipes makes a write to a closed pipe fail instead of killing the
// process, which may have files to finish.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// watchSignals makes Ctrl-C and SIGTERM end the process without leaving a
// temporary file. If windsDown is set, the first of them only cancels con.ctx.
func (con *console) watchSignals(windsDown bool) {
	var cancel context.CancelFunc
	con.ctx, cancel = context.WithCancel(con.ctx)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		if windsDown {
			cancel()
			for first := time.Now(); time.Since(first) < echoWindow; {
				<-signals
			}
		}
		con.quit(cancel)
	}()
}

// quit abandons any write in progress and ends the process.
func (con *console) quit(cancel context.CancelFunc) {
	time.AfterFunc(cleanupGrace, func() { os.Exit(int(exitStopped)) })
	con.quitting.Store(true)
	if !con.writing.TryLock() {
		cancel() // the writer may be computing what to write
		con.writing.Lock()
	}
	con.notef("interrupted")
	os.Exit(int(exitStopped))
}
