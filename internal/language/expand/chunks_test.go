package expand

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/limits"
)

var faultFiles = []string{"syntax.txt", "check.txt", "values.txt", "data.txt", "warnings.txt"}

// TestModels compares each chunk's model with its lines that start with "#>".
func TestModels(t *testing.T) {
	for _, chunk := range chunks(t, "models.txt") {
		want := ""
		for line := range strings.Lines(chunk + "\n") {
			if rest, found := strings.CutPrefix(line, "#> "); found {
				want += rest
			}
		}
		if got := show(mustLoad(t, chunk, Options{})); got != want {
			t.Errorf("%s\ngives:\n%s", chunk, got)
		}
	}
}

// annotation is "### CODE @MARKED TEXT@ part of the message" on the line at fault.
var annotation = regexp.MustCompile(`### (\S+) @(.*?)@ ?(.*)`)

// TestDiagnostics fails on a missing diagnostic and on a surplus one.
func TestDiagnostics(t *testing.T) {
	for _, name := range faultFiles {
		for _, chunk := range chunks(t, name) {
			result, err := load(t, chunk, Options{})
			found, _ := err.(dsl.Diagnostics)
			if err == nil {
				found = result.Warnings
			}
			lines := strings.Split(chunk, "\n")
			for _, d := range found {
				line, _ := d.Range.Position()
				want := annotation.FindStringSubmatch(lines[line-1])
				marked := d.Range.Source.Text[d.Range.Start:d.Range.End]
				if want == nil || want[1] != d.Code || want[2] != marked || !strings.Contains(d.Error(), want[3]) || d.Warning != (name == "warnings.txt") {
					t.Errorf("%s: %s\n\tgives %s @%s@ %v", name, lines[line-1], d.Code, marked, d)
				}
				lines[line-1] = ""
			}
			for _, line := range lines {
				if annotation.MatchString(line) {
					t.Errorf("%s: %s\n\tgives nothing", name, line)
				}
			}
		}
	}
}

// TestCodes keeps the codes in the source, the reference and the test cases in step.
func TestCodes(t *testing.T) {
	read := func(patterns ...string) (all string) {
		for _, pattern := range patterns {
			paths, _ := filepath.Glob(pattern)
			for _, path := range paths {
				text, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				all += string(text)
			}
		}
		return all
	}
	reference, cases := read("../../../docs/language.md"), read("testdata/*.txt", "options_test.go", "layouts_test.go", "../../../cmd/owac/testdata/script/*.txtar")
	raised := regexp.MustCompile(`(?:\.fail|\.failData|\.warn|\.warnOnce)\("([a-z-]+)"`).FindAllStringSubmatch(read("*.go", "../check/*.go", "../../../parser/*.go"), -1)
	if len(raised) < 50 {
		t.Fatalf("found only %d diagnostics in the source", len(raised))
	}
	for _, match := range raised {
		code := match[1]
		if !strings.Contains(reference, "`"+code+"`") {
			t.Errorf("docs/language.md does not list %s", code)
		}
		if !strings.Contains(cases, "### "+code+" ") && !strings.Contains(cases, fmt.Sprintf("%q", code)) && !strings.Contains(cases, `\[`+code+`\]`) {
			t.Errorf("no test raises %s", code)
		}
	}
}

func FuzzExpand(f *testing.F) {
	for _, name := range append(faultFiles, "models.txt") {
		for _, chunk := range chunks(f, name) {
			text, data, _ := strings.Cut(chunk, "-- a.csv --\n")
			f.Add(regexp.MustCompile(` *#.*`).ReplaceAllString(text, ""), data)
		}
	}
	o := Options{Dir: f.TempDir()}
	o.Limits[limits.SetSize], o.Limits[limits.ModelSize], o.Limits[limits.Work] = 2000, 100_000, 100_000
	f.Fuzz(func(t *testing.T, text, data string) {
		// The fuzzer may read no file but its own.
		if strings.Contains(text, "from") && (strings.ContainsAny(text, `/\`) || strings.Contains(text, `.."`)) {
			t.Skip()
		}
		if strings.Contains(text, "from") {
			if err := os.WriteFile(filepath.Join(o.Dir, "a.csv"), []byte(data), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		result, err := expandText(t, []byte(text), o)
		if err == nil {
			checkInvariants(t, result.Model)
		} else if faults := err.(dsl.Diagnostics); faults[0].Code == "" || faults.Error() == "" {
			t.Fatalf("an empty error: %#v", err)
		}
	})
}
