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

// watchSignals makes Ctrl-C and SIGTERM end the process without leaving a
// temporary file. If windsDown is set, the first of them only cancels con.ctx.
func (con *console) watchSignals(windsDown bool) {
	var cancel context.CancelFunc
	con.ctx, cancel = context.WithCancel(con.ctx)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	// With SIGPIPE caught, a write to a closed pipe fails instead of killing us.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		<-signals
		if windsDown {
			cancel()
			for first := time.Now(); time.Since(first) < echoWindow; {
				<-signals
			}
		}
		con.quit()
	}()
}

// quit abandons any write in progress and ends the process.
func (con *console) quit() {
	time.AfterFunc(cleanupGrace, func() { os.Exit(int(exitStopped)) })
	con.quitting.Store(true)
	con.writing.Lock()
	con.notef("interrupted")
	os.Exit(int(exitStopped))
}
