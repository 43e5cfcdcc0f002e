package expand

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
)

// load expands a model. Data files may follow it, each under a line "-- NAME --".
func load(t testing.TB, text string, o Options) (*Result, error) {
	t.Helper()
	archive := txtar.Parse([]byte(text))
	if len(archive.Files) > 0 {
		o.Dir = t.TempDir()
	}
	for _, file := range archive.Files {
		if err := os.WriteFile(filepath.Join(o.Dir, file.Name), file.Data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return expandText(t, archive.Comment, o)
}

func expandText(t testing.TB, text []byte, o Options) (*Result, error) {
	file, err := parser.Parse("test.owa", text, parser.Options{})
	if err != nil {
		return nil, err
	}
	return Expand(t.Context(), file, o)
}

func mustLoad(t testing.TB, text string, o Options) *model.Model {
	t.Helper()
	result, err := load(t, text, o)
	if err != nil {
		t.Fatalf("%v\nin:\n%.2000s", err, text)
	}
	checkInvariants(t, result.Model)
	return result.Model
}

// checkInvariants tests what package model promises of every model.
func checkInvariants(t testing.TB, m *model.Model) {
	t.Helper()
	linear := func(l model.Linear) {
		for i, col := range l.Cols {
			if coef := l.Coefs[i]; coef == 0 || !(math.Abs(coef) < 1e20) || i > 0 && col <= l.Cols[i-1] || int(col) >= len(m.Columns) {
				t.Fatalf("a malformed expression: %v", l)
			}
		}
		if len(l.Cols) != len(l.Coefs) || !(math.Abs(l.Constant) < 1e20) {
			t.Fatalf("a malformed expression: %v", l)
		}
	}
	for _, c := range m.Columns {
		if c.Name.String() == "" || math.IsNaN(c.Lower) || math.IsNaN(c.Upper) || c.Integer && (c.Lower != math.Trunc(c.Lower) || c.Upper != math.Trunc(c.Upper)) {
			t.Fatalf("a malformed column: %v", c)
		}
	}
	for _, row := range m.Rows {
		linear(row.Linear)
		if row.Name.String() == "" || row.Constant != 0 || row.Terms != nil && math.IsInf(row.Lower, 0) == math.IsInf(row.Upper, 0) {
			t.Fatalf("a malformed row: %v", row)
		}
	}
	linear(m.Objective.Linear)
	for _, term := range m.Terms() {
		if k := len(term.Outcomes); term.Criterion.Len() != k || len(term.Scenarios.Labels) != k*term.Scenarios.Arity {
			t.Fatalf("a malformed term: %v", term)
		}
		for _, outcome := range term.Outcomes {
			linear(outcome)
		}
	}
}

func showLinear(m *model.Model, l model.Linear) string {
	var parts []string
	for i, col := range l.Cols {
		parts = append(parts, fmt.Sprintf("%g %s", l.Coefs[i], m.Columns[col].Name))
	}
	if l.Constant != 0 || parts == nil {
		parts = append(parts, fmt.Sprint(l.Constant))
	}
	return strings.Join(parts, " + ")
}

func showExpression(m *model.Model, x model.Expression) string {
	text := showLinear(m, x.Linear)
	for _, term := range x.Terms {
		worst := "largest"
		if term.SmallestIsWorst {
			worst = "smallest"
		}
		text += fmt.Sprintf(" + %g %s(%s first; %s", term.Factor, term.Criterion, worst, term.Scenarios.Name)
		for i, outcome := range term.Outcomes {
			text += fmt.Sprintf("; %v %s", term.Scenarios.Index(i), showLinear(m, outcome))
		}
		if p := term.Criterion.Probabilities(); p != nil {
			text += fmt.Sprint("; p = ", p)
		}
		text += ")"
	}
	return text
}

// show prints a model, without the columns that are free and continuous.
func show(m *model.Model) string {
	var text strings.Builder
	for _, c := range m.Columns {
		if c.Integer {
			fmt.Fprintf(&text, "%s whole in %g..%g\n", c.Name, c.Lower, c.Upper)
		} else if !math.IsInf(c.Lower, 0) || !math.IsInf(c.Upper, 0) {
			fmt.Fprintf(&text, "%s in %g..%g\n", c.Name, c.Lower, c.Upper)
		}
	}
	for _, row := range m.Rows {
		fmt.Fprintf(&text, "%s: %s in %g..%g\n", row.Name, showExpression(m, row.Expression), row.Lower, row.Upper)
	}
	sense := "min"
	if m.Objective.Maximize {
		sense = "max"
	}
	fmt.Fprintf(&text, "%s %s: %s\n", sense, m.Objective.Name, showExpression(m, m.Objective.Expression))
	if a := m.Aggregation; a.Method != "" {
		fmt.Fprintf(&text, "aggregate %s %g\n", a.Method, a.Argument)
	}
	return text.String()
}

// chunks returns the small models of a file in testdata, which lines "---" separate.
func chunks(t testing.TB, name string) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n---\n")
}
