package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// requireRoundTrip solves a model, whose columns all have different values, and
// evaluates each saved file. No CSV file may hold a cell that a spreadsheet runs.
func requireRoundTrip(t *testing.T, dir, model string, more ...string) {
	owac := func(args ...string) float64 {
		cmd := exec.Command("owac", append(args, "--json")...)
		cmd.Dir = dir
		return *decodeResult(t, succeed(t, cmd)).Objective
	}
	var want float64
	saved := []string{"out.json", "out.csv", "out.csv.gz", "out.xlsx"}
	for _, file := range saved {
		want = owac("solve", model, "-o", file, "--tables", ".")
	}
	for _, file := range append(saved, more...) {
		t.Run(file, func(t *testing.T) {
			cmd := exec.Command("owac", "eval", model, "--solution", file, "--json")
			cmd.Dir = dir
			if got := *decodeResult(t, succeed(t, cmd)).Objective; got != want {
				t.Errorf("the value is %v, and was %v", got, want)
			}
		})
	}
	written, _ := filepath.Glob(filepath.Join(dir, "*.csv"))
	for _, path := range written {
		rows, err := csv.NewReader(strings.NewReader(readText(t, path))).ReadAll()
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for _, row := range rows {
			for _, cell := range row {
				if _, err := strconv.ParseFloat(cell, 64); err != nil && strings.IndexAny(cell, "=+-@\t\r") == 0 {
					t.Errorf("%s holds the formula %q", path, cell)
				}
			}
		}
	}
}

func TestEveryLabelComesBackToEval(t *testing.T) {
	for name, labels := range map[string][]string{
		"invisible": {"a\nb", "a b", "a\r\nb", "a\rb", "ab", "a\tb", "a\u00a0b", "c\n", "\td", "", "e\u200b", "e", "f\x01"},
		"visible": {
			"value", "=1+1", "-y", "@z", " =1+1", " a", "a ", "a", " ", "007", "7.0", "1e3", "1,5", "a;=b", `"`, `a\nb`,
			"_x0041_", "#N/A", "NaN", "x[1]", "'q", "TRUE", "2024-01-02", "a - objective value", "Source: us", "Total",
		},
	} {
		t.Run(name, func(t *testing.T) {
			var data strings.Builder
			for i, label := range labels {
				fmt.Fprintf(&data, "subject to c%d: x[%s] >= %d;\n", i, strconv.Quote(label), i+1)
				labels[i] = strconv.Quote(label)
			}
			dir := t.TempDir()
			writeText(t, filepath.Join(dir, "m.owa"), "set I = {"+strings.Join(labels, ", ")+"};\n"+
				"var x[I] >= 0;\nminimize z: sum(i in I) x[i];\n"+data.String())
			requireRoundTrip(t, dir, "m.owa")
		})
	}
}

func TestEveryColumnNameComesBackToEval(t *testing.T) {
	names := []string{
		"=1+1", "-y", "+z", "@a", "-1", "'=b", "a;=b", "a,b", `"c`, `d"e"`, "#f", "007", "7", "1.0", "NA", "#N/A", "name",
		"value", "x[1,2]", `x["a"]`, "x[a]", "v_name", "_x0041_", "Source:", "Total",
	}
	var columns, bounds strings.Builder
	for i, name := range names {
		fmt.Fprintf(&columns, " %s o 1\n", name)
		fmt.Fprintf(&bounds, " LO b %s %d\n", name, i+1)
	}
	dir := t.TempDir()
	writeText(t, filepath.Join(dir, "m.mps"), "NAME\nROWS\n N o\nCOLUMNS\n"+columns.String()+"BOUNDS\n"+bounds.String()+"ENDATA\n")
	requireRoundTrip(t, dir, "m.mps", "columns.csv")
}

func TestJSONIsLaidOutAsByTheLibrary(t *testing.T) {
	const text = `{"a":[],"b":{},"c":[{"d\\":"[\"{,:é"},[1,-2.5e-7,null],[[]]],"e":"\n"}`
	var got, want bytes.Buffer
	if err := json.Indent(&want, []byte(text+"\n"), "", "  "); err != nil {
		t.Fatal(err)
	}
	if err := writeJSON(&got, json.RawMessage(text)); err != nil || got.String() != want.String() {
		t.Errorf("got %s (%v)\nwant %s", &got, err, &want)
	}
}
