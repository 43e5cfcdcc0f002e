package main

import (
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/solve"
)

const redrawInterval = 200 * time.Millisecond

// progressLine keeps the state of a solve on the terminal's last line. It is
// nil where standard error is no terminal.
type progressLine struct {
	latest         atomic.Pointer[solve.Progress]
	maximize       bool
	quit, finished chan struct{}
}

func startProgress(con *console, started time.Time, maximize bool) *progressLine {
	if con.terminalWidth() == 0 {
		return nil
	}
	line := &progressLine{maximize: maximize, quit: make(chan struct{}), finished: make(chan struct{})}
	go line.redraw(con, started)
	return line
}

func (l *progressLine) observer() func(solve.Progress) {
	if l == nil {
		return nil
	}
	return func(p solve.Progress) { l.latest.Store(&p) }
}

// stop erases the line.
func (l *progressLine) stop() {
	if l != nil {
		close(l.quit)
		<-l.finished
	}
}

func (l *progressLine) redraw(con *console, started time.Time) {
	defer close(l.finished)
	ticker := time.NewTicker(redrawInterval)
	defer ticker.Stop()
	drawn := 0
	for {
		select {
		case <-ticker.C:
			text := describeProgress(time.Since(started), l.latest.Load(), l.maximize)
			width := max(0, con.terminalWidth()-1)
			drawn = min(width, max(drawn, len(text)))
			fmt.Fprintf(con.stderr, "\r%-*.*s", drawn, drawn, text)
		case <-l.quit:
			if drawn > 0 {
				fmt.Fprintf(con.stderr, "\r%s\r", strings.Repeat(" ", drawn+len("^C")))
			}
			return
		}
	}
}

func describeProgress(elapsed time.Duration, p *solve.Progress, maximize bool) string {
	if p == nil {
		return fmt.Sprintf("%s s  solving", number.Fixed(1, elapsed.Seconds()))
	}
	known := func(format func(float64) string, value float64) string {
		if math.IsInf(value, 0) || math.IsNaN(value) {
			return "-"
		}
		return format(value)
	}
	bound := func(value float64) string { return number.Bound(maximize, value) }
	return fmt.Sprintf("%s s  incumbent %s  bound %s  gap %s  nodes %d",
		number.Fixed(1, elapsed.Seconds()), known(number.Text, p.Incumbent), known(bound, p.Bound), known(number.Gap, p.Gap), p.Nodes)
}
