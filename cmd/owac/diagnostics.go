package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/present/render"
)

const (
	maxShown = 20 // errors, and as many warnings, printed for one model
	// The bytes of a long line that are shown before, of and after the fault.
	shownBefore, shownMarked, shownAfter = 70, 70, 40
	maxShownLine                         = 140
	maxShownMessage                      = 2000
)

// diagnosticsOf returns the diagnostics in err, or err as one without a place.
func diagnosticsOf(err error) dsl.Diagnostics {
	if ds, ok := errors.AsType[dsl.Diagnostics](err); ok {
		return ds
	}
	if d, ok := errors.AsType[dsl.Diagnostic](err); ok {
		return dsl.Diagnostics{d}
	}
	lines := strings.Split(strings.TrimSpace(err.Error()), "\n")
	return dsl.Diagnostics{{Message: lines[0], Notes: lines[1:]}}
}

func severity(d dsl.Diagnostic) string {
	if d.Warning {
		return "warning"
	}
	return "error"
}

// diagnose prints diagnostics on standard error.
func (con *console) diagnose(ds dsl.Diagnostics) {
	if len(ds) == 0 {
		return
	}
	paint := painter(os.Getenv("NO_COLOR") == "" && con.terminalWidth() > 0)
	var text strings.Builder
	seen := map[string]int{}
	for _, d := range ds {
		if seen[severity(d)]++; seen[severity(d)] <= maxShown {
			paint.diagnostic(&text, d)
		}
	}
	for _, kind := range []string{"error", "warning"} {
		if hidden := seen[kind] - maxShown; hidden > 0 {
			fmt.Fprintf(&text, "... and %s\n", counted(hidden, "more "+kind))
		}
	}
	io.WriteString(con.stderr, text.String())
}

// warn prints warnings that have no place in a model.
func (con *console) warn(messages ...string) {
	warnings := make(dsl.Diagnostics, len(messages))
	for i, message := range messages {
		warnings[i] = dsl.Diagnostic{Warning: true, Message: message}
	}
	con.diagnose(warnings)
}

// painter colours text if it is true.
type painter bool

const (
	bold   = "1"
	red    = "1;31"
	yellow = "1;33"
	blue   = "34"
)

func (p painter) in(colour, text string) string {
	if !p {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

func (p painter) diagnostic(w io.Writer, d dsl.Diagnostic) {
	colour, place := red, "owac"
	if d.Warning {
		colour = yellow
	}
	if d.Range.Source != nil {
		place = render.Printable(d.Range.String())
	}
	fmt.Fprintf(w, "%s %s %s", p.in(bold, place+":"), p.in(colour, severity(d)+":"), p.in(bold, render.Printable(head(d.Message, maxShownMessage))))
	if d.Code != "" {
		fmt.Fprintf(w, " [%s]", d.Code)
	}
	fmt.Fprintln(w)
	gutter := " "
	if d.Range.Source != nil {
		line, _ := d.Range.Position()
		number := " " + strconv.Itoa(line)
		gutter = strings.Repeat(" ", len(number))
		before, marked, after := excerpt(d.Range)
		marker := "^" + strings.Repeat("~", max(0, render.Width(marked)-1))
		fmt.Fprintln(w, p.in(blue, number+" |"), before+marked+after)
		fmt.Fprintln(w, p.in(blue, gutter+" |"), strings.Repeat(" ", render.Width(before))+p.in(colour, marker))
	}
	for _, note := range d.Notes {
		fmt.Fprintln(w, p.in(blue, gutter+" ="), render.Printable(head(note, maxShownMessage)))
	}
}

// excerpt splits the line on which r starts around r, ready for a terminal.
func excerpt(r dsl.Range) (before, marked, after string) {
	line := r.Line()
	lineStart := strings.LastIndexByte(r.Source.Text[:r.Start], '\n') + 1
	start := min(r.Start-lineStart, len(line))
	end := max(start, min(r.End-lineStart, len(line)))
	before, marked, after = line[:start], line[start:end], line[end:]
	if len(line) > maxShownLine {
		if len(marked) > shownMarked {
			after = ""
		}
		before, marked, after = tail(before, shownBefore), head(marked, shownMarked), head(after, shownAfter)
	}
	show := func(text string) string { return render.Printable(strings.ReplaceAll(text, "\t", "    ")) }
	return show(before), show(marked), show(after)
}

// head shortens text to about its first n bytes.
func head(text string, n int) string {
	if len(text) <= n {
		return text
	}
	for n > 0 && !utf8.RuneStart(text[n]) {
		n--
	}
	return text[:n] + "..."
}

// tail shortens text to about its last n bytes.
func tail(text string, n int) string {
	if len(text) <= n {
		return text
	}
	for n > 0 && !utf8.RuneStart(text[len(text)-n]) {
		n--
	}
	return "..." + text[len(text)-n:]
}

// diagnosticJSON is a diagnostic as --json prints it. The end is exclusive.
type diagnosticJSON struct {
	Severity  string   `json:"severity"`
	Code      string   `json:"code,omitempty"`
	Message   string   `json:"message"`
	Notes     []string `json:"notes,omitempty"`
	File      string   `json:"file,omitempty"`
	Line      int      `json:"line,omitempty"`
	Column    int      `json:"column,omitempty"`
	EndLine   int      `json:"end_line,omitempty"`
	EndColumn int      `json:"end_column,omitempty"`
}

func diagnosticsJSON(ds dsl.Diagnostics) []diagnosticJSON {
	list := make([]diagnosticJSON, len(ds))
	for i, d := range ds {
		entry := diagnosticJSON{Severity: severity(d), Code: d.Code, Message: d.Message, Notes: d.Notes}
		if source := d.Range.Source; source != nil {
			entry.File = source.Name
			entry.Line, entry.Column = d.Range.Position()
			entry.EndLine, entry.EndColumn = dsl.Range{Source: source, Start: max(d.Range.Start, d.Range.End)}.Position()
		}
		list[i] = entry
	}
	return list
}
