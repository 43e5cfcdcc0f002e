//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestTutorialShowsRealOutput(t *testing.T) {
	testmodel.Require(t, "cbc")
	rerunPage(t, "../../docs/tutorial.md", "../../examples")
}

func TestCookbookShowsRealFilesAndOutput(t *testing.T) {
	testmodel.Require(t, "python3")
	const page, folder = "../../docs/cookbook.md", "../../examples/cookbook"
	text := readText(t, page)
	for _, pattern := range []string{"*.owa", "*.py"} {
		files, _ := filepath.Glob(filepath.Join(folder, pattern))
		if len(files) == 0 {
			t.Errorf("%s has no %s", folder, pattern)
		}
		for _, file := range files {
			if !strings.Contains(text, "\n"+readText(t, file)+"```\n") {
				t.Errorf("the cookbook does not show %s as it is", file)
			}
		}
	}
	rerunPage(t, page, folder)
}

// rerunPage runs the commands of a page's console blocks in a copy of the folder.
func rerunPage(t *testing.T, path, folder string) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	rerun := regexp.MustCompile("(?s)```console\n.*?```").ReplaceAllStringFunc(readText(t, path), func(shown string) string {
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
			t.Errorf("the page shows\n%s\nbut today's output, which -update writes, is\n%s", shown, block)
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
