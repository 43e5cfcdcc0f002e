package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"strings"
	"time"
	"unicode"
)

// grace is how long a program may take to write its solution once its time is up.
// With the checks that follow, a time limit is kept to within a second.
var grace = 700 * time.Millisecond

// spareOf returns the part of a time limit that is kept for a program to wind
// down in. On a busy machine that outlasts the grace, and a kill loses the solution.
func spareOf(limit time.Duration) time.Duration { return max(0, min(limit/10, 5*time.Second)) }

type command struct {
	path      string
	arguments []string
	folder    string
	// timed says that the program knows the deadline, and interruptible that
	// it ends in good order when interrupted.
	timed, interruptible bool
	spare                time.Duration // how long before the real deadline the context ends
	watcher              io.Writer     // if not nil, it gets the output too
}

// run returns the end of the program's output, and how it exited. Neither the
// program nor a child of its own outlives the call.
func run(ctx context.Context, c command) (string, error) {
	// Linux ties a child to the thread that started it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	var log tail
	process := exec.Command(c.path, c.arguments...)
	var output io.Writer = &log
	if c.watcher != nil {
		output = io.MultiWriter(&log, c.watcher)
	}
	process.Dir, process.Stdout, process.Stderr = c.folder, output, output
	process.WaitDelay = 200 * time.Millisecond // a child of the program may hold the pipe open
	family, err := start(process)
	if err != nil {
		return "", err
	}
	defer family.kill()
	done := make(chan error, 1)
	go func() { done <- process.Wait() }()

	select {
	case err = <-done:
	case <-ctx.Done():
		var patience time.Duration
		if c.interruptible && family.interrupt() {
			patience = grace
		}
		if c.timed && errors.Is(ctx.Err(), context.DeadlineExceeded) {
			patience = c.spare + grace
		}
		select {
		case err = <-done:
		case <-time.After(patience):
			family.kill()
			err = <-done
		}
	}
	if errors.Is(err, exec.ErrWaitDelay) {
		err = nil
	}
	return string(log), err
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(data []byte) (int, error) {
	const keep = 64 << 10
	if *t = append(*t, data...); len(*t) > 2*keep {
		*t = append((*t)[:0], (*t)[len(*t)-keep:]...)
	}
	return len(data), nil
}

// crashed reports whether the exit was worse than a warning's code of 1.
func crashed(exit error) bool {
	var ended *exec.ExitError
	return exit != nil && !(errors.As(exit, &ended) && ended.ExitCode() == 1)
}

// trouble words a run that gave no verdict, with the last line of its log that
// speaks of an error, or else the very last.
func trouble(cause, exit error, log string) string {
	const width = 200
	text := cause.Error()
	if exit != nil {
		text += fmt.Sprintf(" (%v)", exit)
	}
	lines := strings.FieldsFunc(strings.TrimSpace(log), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return text
	}
	last := lines[len(lines)-1]
	for _, line := range lines {
		if lower := strings.ToLower(line); strings.Contains(lower, "error") && !strings.Contains(lower, " 0 errors") {
			last = line
		}
	}
	words := strings.FieldsFunc(last[:min(len(last), width)], func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	return text + ` after saying "` + strings.Join(words, " ") + `"`
}
