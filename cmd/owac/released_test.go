package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Each folder here was written by a release, and is never updated.
const releases = "testdata/released"

func forEachRelease(t *testing.T, test func(t *testing.T, folder string)) {
	folders, err := filepath.Glob(releases + "/v*")
	if err != nil || len(folders) == 0 {
		t.Fatalf("no releases in %s: %v", releases, err)
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) { test(t, folder) })
	}
}

func flagLines(t *testing.T) (lines []string) {
	app, err := newParser(newConsole(), commands())
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range app.Model.Children {
		for _, flag := range flagsOf(command) {
			for _, spelling := range spellings(flag) {
				line := command.Name + " " + spelling
				if !flag.IsBool() {
					line += " VALUE"
				}
				lines = append(lines, line)
				for value := range strings.FieldsSeq(strings.ReplaceAll(flag.Enum, ",", " ")) {
					lines = append(lines, line+" "+value)
				}
			}
		}
	}
	return lines
}

func TestReleasedFlagsRemain(t *testing.T) {
	today := flagLines(t)
	forEachRelease(t, func(t *testing.T, folder string) {
		for line := range strings.Lines(readText(t, folder+"/flags.txt")) {
			if !slices.Contains(today, strings.TrimSpace(line)) {
				t.Errorf("gone: owac %s", line)
			}
		}
	})
}

// TestReleasedCommandsGiveTheSame repeats each line of commands.txt, which names
// the file of what the release printed, its exit code and its arguments.
func TestReleasedCommandsGiveTheSame(t *testing.T) {
	forEachRelease(t, func(t *testing.T, folder string) {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(folder)); err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(readText(t, folder+"/commands.txt")) {
			words := strings.Fields(line)
			t.Run(words[0], func(t *testing.T) {
				cmd := exec.Command("owac", words[2:]...)
				cmd.Dir = dir
				got, err := cmd.Output()
				if code, err := exitCodeOf(err); err != nil || strconv.Itoa(code) != words[1] {
					t.Errorf("the exit code is %d (%v), and was %s", code, err, words[1])
				}
				want := readText(t, filepath.Join(folder, "printed", words[0]))
				// These depend on the build, the machine or the wording.
				mayChange := []string{"seconds", "solver", "method", "structure", "notes", "message", "description", "version", "go", "platform", "found"}
				if words[2] == "solve" {
					mayChange = append(mayChange, "variables", "outcomes") // optima may tie; eval holds these fields
				}
				if filepath.Ext(words[0]) != ".txt" {
					compareJSON(t, "", asList(t, got), asList(t, []byte(want)), mayChange)
				} else if string(got) != want {
					t.Errorf("the output is\n%s\nand was\n%s", got, want)
				}
			})
		}
		// A sweep that resumes a complete file has nothing to do again.
		for _, name := range []string{"runs.csv", "runs.jsonl"} {
			if got := readText(t, filepath.Join(dir, name)); got != readText(t, filepath.Join(folder, name)) {
				t.Errorf("%s became\n%s", name, got)
			}
		}
	})
}

// asList joins a stream of JSON values into one array.
func asList(t *testing.T, stream []byte) json.RawMessage {
	var values []string
	for decoder := json.NewDecoder(bytes.NewReader(stream)); decoder.More(); {
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			t.Fatalf("%v in %s", err, stream)
		}
		values = append(values, string(value))
	}
	return json.RawMessage("[" + strings.Join(values, ",") + "]")
}

// compareJSON requires every field of want in got, which may have more.
func compareJSON(t *testing.T, path string, got, want json.RawMessage, mayChange []string) {
	var gotFields, wantFields map[string]json.RawMessage
	var gotItems, wantItems []json.RawMessage
	switch {
	case got == nil:
		t.Errorf("%s is gone", path)
	case slices.Contains(mayChange, strings.TrimPrefix(filepath.Ext(path), ".")):
	case want[0] == '{' && json.Unmarshal(want, &wantFields) == nil && json.Unmarshal(got, &gotFields) == nil:
		for name, value := range wantFields {
			compareJSON(t, path+"."+name, gotFields[name], value, mayChange)
		}
	case want[0] == '[' && json.Unmarshal(want, &wantItems) == nil && json.Unmarshal(got, &gotItems) == nil && len(gotItems) == len(wantItems):
		for i := range wantItems {
			compareJSON(t, fmt.Sprintf("%s.%d", path, i), gotItems[i], wantItems[i], mayChange)
		}
	case !bytes.Equal(got, want):
		is, errIs := strconv.ParseFloat(string(got), 64)
		was, errWas := strconv.ParseFloat(string(want), 64)
		if errIs != nil || errWas != nil || math.Abs(is-was) > 2e-6*max(1, math.Abs(was)) {
			t.Errorf("%s is %s, and was %s", path, got, want)
		}
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
