//go:build unix

package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
)

// TestTutorialShowsRealOutput runs the commands of the tutorial's console blocks.
func TestTutorialShowsRealOutput(t *testing.T) {
	testmodel.Require(t, "cbc")
	const path = "../../docs/tutorial.md"
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	rerun := regexp.MustCompile("(?s)```console\n.*?```").ReplaceAllStringFunc(string(text), func(shown string) string {
		block := "```console\n"
		for line := range strings.Lines(shown) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				cmd := exec.Command("sh", "-c", command)
				cmd.Dir = dir
				output, _ := cmd.CombinedOutput() // some commands are shown failing
				block += line + string(output)
			}
		}
		if block += "```"; block != shown && !*update {
			t.Errorf("the tutorial shows\n%s\nbut today's output, which -update writes, is\n%s", shown, block)
		}
		return block
	})
	if *update {
		writeText(t, path, rerun)
	}
}

func TestManualNamesEveryFlag(t *testing.T) {
	text, err := os.ReadFile("../../docs/cli.md")
	if err != nil {
		t.Fatal(err)
	}
	app, err := newParser(newConsole(), commands())
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range app.Model.Children {
		if !strings.Contains(string(text), "\n## "+command.Name+"\n") || !strings.Contains(command.Detail, "Examples:") {
			t.Errorf("%s lacks its section, or examples in its help", command.Name)
		}
		for _, flag := range flagsOf(command) {
			if !strings.Contains(string(text), "--"+flag.Name) {
				t.Errorf("%s --%s is not described", command.Name, flag.Name)
			}
		}
	}
}
