package main

import (
	"encoding/json"
	"errors"
	"flag"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/owac/owac/internal/testsupport/testmodel"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts, the tutorial and the cookbook")

// TestMain puts the command on PATH, for the scripts and the other tests.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"owac": main})
}

func TestScripts(t *testing.T) {
	examples, models := absolute(t, "../../examples"), absolute(t, "testdata/models")
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			env.Setenv("MODELS", models)
			env.Values[testingKey{}] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":   scriptExits,
			"field":   scriptField,
			"require": scriptRequire,
		},
	})
}

type testingKey struct{}

func absolute(t *testing.T, path string) string {
	t.Helper()
	absolute, err := filepath.Abs(path)
	if err != nil {
		t.Fatal(err)
	}
	return absolute
}

// scriptExits is "exits CODE PROGRAM ARG...", which asserts an exit code.
func scriptExits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code, err := exitCodeOf(ts.Exec(args[1], args[2:]...))
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func exitCodeOf(err error) (int, error) {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode(), nil
	}
	return 0, err
}

// scriptField is "field FILE PATH VALUE", which asserts one value in a JSON
// file. PATH is like outcomes.0.value, and VALUE is a string or JSON.
func scriptField(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 3 {
		ts.Fatalf("usage: field FILE PATH VALUE")
	}
	got := json.RawMessage(ts.ReadFile(args[0]))
	for step := range strings.SplitSeq(args[1], ".") {
		var list []json.RawMessage
		var object map[string]json.RawMessage
		if i, err := strconv.Atoi(step); err == nil && json.Unmarshal(got, &list) == nil && i < len(list) {
			got = list[i]
		} else if json.Unmarshal(got, &object) == nil && object[step] != nil {
			got = object[step]
		} else {
			ts.Fatalf("no field %q in %s", step, got)
		}
	}
	number, errGot := strconv.ParseFloat(string(got), 64)
	want, errWant := strconv.ParseFloat(args[2], 64)
	if errGot == nil && errWant == nil && math.Abs(number-want) <= 1e-6*max(1, math.Abs(want)) {
		return
	}
	if string(got) != args[2] && string(got) != strconv.Quote(args[2]) {
		ts.Fatalf("%s is %s, want %s", args[1], got, args[2])
	}
}

// scriptRequire is "require PROGRAM...", for solvers that the script needs.
func scriptRequire(ts *testscript.TestScript, _ bool, programs []string) {
	for _, program := range programs {
		testmodel.Require(ts.Value(testingKey{}).(testing.TB), program)
	}
}
