//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// buildFolder holds a target that is newer than its input, and the rule between them.
type buildFolder struct {
	*testing.T
	dir string
}

func newBuildFolder(t *testing.T, target, input string) (buildFolder, error) {
	b := buildFolder{t, t.TempDir()}
	var rule strings.Builder
	if err := writeRule(&rule, []string{target}, []string{input, "last"}); err != nil {
		return b, err
	}
	writeText(t, filepath.Join(b.dir, "rule.d"), rule.String())
	b.touch(input, -2)
	b.touch("last", -2)
	b.touch(target, -1)
	return b, nil
}

func (b buildFolder) touch(name string, hours time.Duration) {
	writeText(b.T, filepath.Join(b.dir, name), "")
	if err := os.Chtimes(filepath.Join(b.dir, name), time.Time{}, time.Now().Add(hours*time.Hour)); err != nil {
		b.Fatal(err)
	}
}

func (b buildFolder) wantRebuild(want bool, when string, command ...string) {
	b.Helper()
	tool := exec.Command(command[0], command[1:]...)
	tool.Dir = b.dir
	if output, err := tool.CombinedOutput(); err != nil || strings.Contains(string(output), "rebuilt") != want {
		rule, _ := os.ReadFile(filepath.Join(b.dir, "rule.d"))
		b.Errorf("%s: %v\n%s%s", when, err, rule, output)
	}
}

func TestMakeReadsEveryNameOfARule(t *testing.T) {
	if _, err := exec.LookPath("make"); err != nil {
		t.Skip("make is not installed")
	}
	names := []string{`a\ b`, `a\#b`, `a\%b`, `a\|b`, `a\*b`, "a[1].csv", "a (1).csv", "50% of a|b &", "include", "export", "define"}
	for _, c := range " !\"#$%&'()*+,-:<>?@[\\]^_`{|}~é" {
		names = append(names, string(c)+"a", "a"+string(c)+"b", "a"+string(c))
	}
	for _, name := range names {
		for _, files := range [][2]string{{"out", name}, {name, "in"}} {
			b, err := newBuildFolder(t, files[0], files[1])
			if err != nil {
				if name != `a\` && name != "a " {
					t.Error(err)
				}
				continue
			}
			recipe := "include rule.d\n" + ruleHead(files[0]) + "\n\t@echo rebuilt\n"
			writeText(t, filepath.Join(b.dir, "Makefile"), recipe)
			command := []string{"make", "-r", "--", files[0]}
			b.wantRebuild(false, "at first", command...)
			b.touch(files[1], 0)
			b.wantRebuild(true, "after a change", command...)
			os.Remove(filepath.Join(b.dir, files[1]))
			b.wantRebuild(true, "without the input", command...)
		}
	}
}

func TestRuleRefusesWhatMakeCannotName(t *testing.T) {
	for _, name := range []string{"a;b", "a=b", "a\nb", "costs(2)", `a\`} {
		if _, err := newBuildFolder(t, "out", name); err == nil {
			t.Errorf("%q was written", name)
		}
	}
}

func TestNinjaReadsARule(t *testing.T) {
	if _, err := exec.LookPath("ninja"); err != nil {
		t.Skip("ninja is not installed")
	}
	for _, name := range []string{"my%20costs.csv", "my costs #1.csv", "a$b", "a:b", "a (1).csv"} {
		b, err := newBuildFolder(t, "out", name)
		if err != nil {
			t.Fatal(err)
		}
		writeText(t, filepath.Join(b.dir, "build.ninja"), "rule r\n command = cp rule.d out.d; touch out; echo rebuilt\n depfile = out.d\n deps = gcc\nbuild out: r\n")
		b.wantRebuild(true, "at first", "ninja")
		b.wantRebuild(false, "once more", "ninja")
		b.touch(name, 1)
		b.wantRebuild(true, "after a change", "ninja")
	}
}
