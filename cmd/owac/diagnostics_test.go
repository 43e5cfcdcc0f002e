package main

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/dsl"
)

func rendered(ds ...dsl.Diagnostic) string {
	var text strings.Builder
	(&console{stderr: &text}).diagnose(ds)
	return text.String()
}

// marking returns an error at the part of text that stands between « and ».
func marking(text string) dsl.Diagnostic {
	start, end := strings.Index(text, "«"), strings.Index(text, "»")-len("«")
	source := &dsl.Source{Name: "m.owa", Text: strings.NewReplacer("«", "", "»", "").Replace(text)}
	return dsl.Diagnostic{Message: "wrong", Range: dsl.Range{Source: source, Start: start, End: end}}
}

func TestMarkerStandsUnderTheFault(t *testing.T) {
	long := strings.Repeat("a + ", 1000)
	for _, c := range []struct{ name, source, line, marker string }{
		{"plain", "var «xy»;", "var xy;", "    ^~"},
		{"tab", "\tvar\t«x»;", "    var    x;", "           ^"},
		{"wide", "名前 + «値段»", "名前 + 値段", "       ^~~~"},
		{"combining", "e\u0301 + «x»", "e\u0301 + x", "    ^"},
		{"control", "\x1b[2J\u202e «x»", `\x1b[2J\u202e x`, "              ^"},
		{"several lines", "a «b\r\nc» d", "a b", "  ^"},
		{"end of a CRLF line", "ab\r«»\n", "ab", "  ^"},
		{"end of the text", "ab«»", "ab", "  ^"},
		{"long line", long + "«x» + " + long, "..." + long[len(long)-70:] + "x + " + long[:37] + "...", strings.Repeat(" ", 73) + "^"},
		{"long fault", "«" + long + "»;", long[:70] + "...", "^" + strings.Repeat("~", 72)},
	} {
		_, got, _ := strings.Cut(rendered(marking(c.source)), "\n")
		if want := " 1 | " + c.line + "\n   | " + c.marker + "\n"; got != want {
			t.Errorf("%s: got\n%swant\n%s", c.name, got, want)
		}
	}
}

func TestDiagnosticLayout(t *testing.T) {
	d := marking(strings.Repeat("\n", 11) + "var «x»;")
	d.Code, d.Notes = "some-code", []string{"at s = \a", "advice"}
	want := `m.owa:12:5: error: wrong [some-code]
 12 | var x;
    |     ^
    = at s = \a
    = advice
`
	if got := rendered(d); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestWarningsDoNotCrowdOutErrors(t *testing.T) {
	warnings := slices.Repeat(dsl.Diagnostics{{Warning: true, Message: "odd"}}, maxShown+5)
	got := rendered(append(warnings, dsl.Diagnostic{Message: "wrong"})...)
	if want := strings.Repeat("owac: warning: odd\n", maxShown) + "owac: error: wrong\n... and 5 more warnings\n"; got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestJSONHoldsNoControlCharacters(t *testing.T) {
	const label = "<é>\x1b\x7f\u009b\u202e."
	var text bytes.Buffer
	if err := writeJSON(&text, label); err != nil {
		t.Fatal(err)
	}
	var back string
	if err := json.Unmarshal(text.Bytes(), &back); err != nil || back != label || text.String() != `"<é>\u001b\u007f\u009b\u202e."`+"\n" {
		t.Errorf("wrote %q, which reads as %q (%v)", &text, back, err)
	}
}
