package main

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/solve"
)

const (
	redrawInterval = 200 * time.Millisecond
	logInterval    = 3 * time.Second
)

// progressLine shows the state of a solve on standard error: as a line of the log now and
// then, or else on the terminal's last line. It is nil where there is neither.
type progressLine struct {
	con            *console
	started        time.Time
	maximize       bool
	latest         atomic.Pointer[solve.Progress]
	writing        sync.Mutex
	quit, finished chan struct{}
}

func startProgress(con *console, started time.Time, maximize, verbose bool) *progressLine {
	if con.terminalWidth() == 0 && !verbose {
		return nil
	}
	line := &progressLine{con: con, started: started, maximize: maximize, quit: make(chan struct{}), finished: make(chan struct{})}
	go func() {
		defer close(line.finished)
		if verbose {
			line.every(logInterval, line.log)
		} else {
			line.redraw()
		}
	}()
	return line
}

func (l *progressLine) log(text string) {
	l.writing.Lock()
	defer l.writing.Unlock()
	fmt.Fprintln(l.con.stderr, text)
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

func (l *progressLine) redraw() {
	drawn := 0
	l.every(redrawInterval, func(text string) {
		width := max(0, l.con.terminalWidth()-1)
		drawn = min(width, max(drawn, len(text)))
		fmt.Fprintf(l.con.stderr, "\r%-*.*s", drawn, drawn, text)
	})
	if drawn > 0 {
		fmt.Fprintf(l.con.stderr, "\r%s\r", strings.Repeat(" ", drawn+len("^C")))
	}
}

// every shows the progress at intervals, until the line is stopped.
func (l *progressLine) every(interval time.Duration, show func(text string)) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			show(describeProgress(time.Since(l.started), l.latest.Load(), l.maximize))
		case <-l.quit:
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
