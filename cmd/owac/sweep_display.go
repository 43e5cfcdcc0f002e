package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/internal/sweep"
)

// sweepWatch tells of a sweep on standard error: a progress bar if that is a
// terminal, and each distinct warning or failure once.
type sweepWatch struct {
	con  *console
	grid sweep.Grid
	told map[string]bool

	began      time.Time
	doneBefore int
	drawn      int // the width of the bar on the screen
}

func newSweepWatch(con *console, grid sweep.Grid) *sweepWatch {
	return &sweepWatch{con: con, grid: grid, told: map[string]bool{}}
}

func (w *sweepWatch) Progress(done, total int) {
	if w.began.IsZero() {
		w.began, w.doneBefore = time.Now(), done
	}
	columns := w.con.terminalWidth() - 1
	if columns <= 0 || total == 0 {
		return
	}
	text := fmt.Sprintf(" %d of %d runs", done, total)
	if fresh := done - w.doneBefore; fresh > 0 {
		left := time.Since(w.began) / time.Duration(fresh) * time.Duration(total-done)
		text += fmt.Sprintf(", about %v left", left.Round(time.Second))
	}
	const length = 30
	filled := length * done / total
	text = "[" + strings.Repeat("=", filled) + strings.Repeat(" ", length-filled) + "]" + text
	w.drawn = min(columns, max(w.drawn, len(text)))
	fmt.Fprintf(w.con.stderr, "\r%-*.*s", w.drawn, w.drawn, text)
}

func (w *sweepWatch) erase() {
	if w.drawn > 0 {
		fmt.Fprintf(w.con.stderr, "\r%s\r", strings.Repeat(" ", min(w.drawn+len("^C"), w.con.terminalWidth())))
		w.drawn = 0
	}
}

// isNews reports whether text is still to be told, and makes room for it.
func (w *sweepWatch) isNews(text string) bool {
	if w.told[text] || len(w.told) == 2*maxShown {
		return false
	}
	w.told[text] = true
	w.erase()
	return true
}

func (w *sweepWatch) Warned(warnings dsl.Diagnostics) {
	// The numbers in a warning may differ from run to run.
	w.con.diagnose(slices.DeleteFunc(warnings, func(d dsl.Diagnostic) bool { return !w.isNews(fmt.Sprint(d.Code, d.Range.Start)) }))
}

func (w *sweepWatch) Failed(settings sweep.Settings, err error) {
	if w.isNews(err.Error()) {
		faults := slices.Clone(diagnosticsOf(err))
		faults[0].Notes = append(slices.Clip(faults[0].Notes), "in the run "+w.grid.Describe(settings))
		w.con.diagnose(faults)
	}
}

func (w *sweepWatch) Note(text string) {
	w.erase()
	w.con.notef("%s", text)
}

// printSweep prints a line for each run, leaving out columns that are all empty.
func printSweep(w io.Writer, grid sweep.Grid, shown []sweep.Column, rows []sweep.Row) {
	if len(rows) == 0 {
		return
	}
	lines := make([]string, 1+len(rows))
	add := func(name string, numeric bool, cell func(sweep.Row) string) {
		cells, width := []string{name}, 0
		for _, row := range rows {
			cells = append(cells, render.Printable(cell(row)))
			width = max(width, render.Width(cells[len(cells)-1]))
		}
		for i := 0; width > 0 && i < len(cells); i++ {
			if padding := strings.Repeat(" ", max(width, render.Width(name))-render.Width(cells[i])); numeric {
				lines[i] += padding + cells[i] + "  "
			} else {
				lines[i] += cells[i] + padding + "  "
			}
		}
	}
	for _, name := range grid.Names() {
		add(name, false, func(r sweep.Row) string { return r.Settings[name] })
	}
	add("status", false, sweep.Row.Verdict)
	add("objective", true, func(r sweep.Row) string { return ifKnown(r.Objective, number.Text) })
	add("bound", true, sweepBound)
	add("gap", true, func(r sweep.Row) string { return ifKnown(r.Gap, number.Gap) })
	add("guarantee", true, func(r sweep.Row) string { return ifKnown(r.Guarantee, number.Guarantee) })
	for _, column := range shown {
		add(column.Heading(grid), true, func(r sweep.Row) string { return ifKnown(column.Of(r), number.Text) })
	}
	add("time", true, func(r sweep.Row) string { return number.Duration(r.Seconds) })
	add("note", false, func(r sweep.Row) string { return head(r.Stopped+r.Error, maxShownLine) })
	for _, line := range lines {
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

// sweepBound rounds a bound away from the objective, since a row does not hold the sense.
func sweepBound(r sweep.Row) string {
	switch {
	case r.Bound == nil || r.Objective == nil:
		return ifKnown(r.Bound, number.Exact)
	case *r.Bound == *r.Objective:
		return number.Text(*r.Bound)
	}
	return number.Bound(*r.Bound > *r.Objective, *r.Bound)
}

func ifKnown(value *float64, format func(float64) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}
