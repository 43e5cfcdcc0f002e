package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"golang.org/x/term"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/files/infile"
	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/internal/system/limits"
)

const (
	stdPath   = "-" // stands for standard input or output
	stdinName = "<stdin>"
)

// console is what a command has of the process that it runs in.
type console struct {
	ctx    context.Context // cancelled by an interrupt
	stdout *checkedWriter
	stderr io.Writer

	command    string // such as "owac solve"
	jsonErrors bool

	// quitting makes a write to a file give up, and writing is held until it has.
	quitting atomic.Bool
	writing  sync.Mutex
}

func newConsole() *console {
	return &console{ctx: context.Background(), stdout: &checkedWriter{w: os.Stdout}, stderr: os.Stderr, command: "owac"}
}

// checkedWriter remembers its first failure, so that none goes unreported.
type checkedWriter struct {
	w          io.Writer
	used       bool
	onFirstUse func() // may be nil
	err        error
}

func (c *checkedWriter) Write(p []byte) (n int, err error) {
	if !c.used && c.onFirstUse != nil {
		c.onFirstUse()
	}
	if c.err == nil {
		c.used = true
		n, c.err = c.w.Write(p)
	}
	return n, c.err
}

// terminalWidth returns the width of standard error, or 0 if it is no terminal.
func (con *console) terminalWidth() int {
	file, ok := con.stderr.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// notef prints a line on standard error.
func (con *console) notef(format string, args ...any) {
	fmt.Fprintln(con.stderr, render.Printable(fmt.Sprintf(format, args...)))
}

// sourceName returns what messages call the input at path.
func sourceName(path string) string {
	if path == stdPath {
		return stdinName
	}
	return path
}

// read returns the name and contents of a file, or of standard input for "-".
func (con *console) read(path string, limit limits.Limit, set limits.Set) (name string, data []byte, err error) {
	if path == stdPath {
		data, err = infile.ReadFrom(os.Stdin, stdinName, limit, set)
	} else {
		data, err = infile.Read(path, limit, set)
	}
	return sourceName(path), data, err
}

// load reads a model and its data, and prints its warnings.
func (con *console) load(ctx context.Context, path string, flags modelFlags) (*owac.Problem, error) {
	problem, err := con.loadQuietly(ctx, path, flags)
	if err == nil {
		con.diagnose(problem.Warnings)
	}
	return problem, err
}

// loadQuietly returns as soon as ctx ends, even from a read that blocks.
func (con *console) loadQuietly(ctx context.Context, path string, flags modelFlags) (*owac.Problem, error) {
	var problem *owac.Problem
	done := make(chan error, 1)
	go func() {
		name, text, err := con.read(path, mipfile.SizeLimit(path), flags.limitSet())
		if err == nil {
			problem, err = owac.LoadText(ctx, name, text, flags.loadOptions())
		}
		done <- err
	}()
	select {
	case err := <-done:
		return problem, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
