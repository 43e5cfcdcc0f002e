package external

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"time"
	"unicode"
)

// grace is how long a program may take to write its solution once its time is up.
var grace = 2 * time.Second

type command struct {
	path      string
	arguments []string
	folder    string
	// timed says that the program knows the deadline, and interruptible that
	// it ends in good order when interrupted.
	timed, interruptible bool
}

// run returns the end of the program's output, and how it exited. Neither the
// program nor a child of its own outlives the call.
func run(ctx context.Context, c command) (string, error) {
	// Linux ties a child to the thread that started it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	var log tail
	process := exec.Command(c.path, c.arguments...)
	process.Dir, process.Stdout, process.Stderr = c.folder, &log, &log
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
		if c.interruptible && family.interrupt() || c.timed && errors.Is(ctx.Err(), context.DeadlineExceeded) {
			patience = grace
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

// failure words a run that gave no answer, with the program's last lines.
func failure(d driver, cause, exit error, log string) error {
	const most, width = 5, 200
	var text strings.Builder
	if exit != nil {
		fmt.Fprintf(&text, " (%v)", exit)
	}
	lines := strings.FieldsFunc(strings.TrimSpace(log), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) > 0 {
		text.WriteString("; its last output was:")
	}
	for _, line := range lines[max(0, len(lines)-most):] {
		text.WriteString("\n  ")
		text.WriteString(strings.Map(func(r rune) rune {
			if unicode.IsPrint(r) {
				return r
			}
			return ' '
		}, line[:min(len(line), width)]))
	}
	return fmt.Errorf("%s failed: %w%s", d.program, cause, text.String())
}
