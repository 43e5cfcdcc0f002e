package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/owac/owac/internal/testsupport/testmodel"
)

// TestNeovim sets up a real editor with the lines that editors/README.md gives.
func TestNeovim(t *testing.T) {
	testmodel.Require(t, "nvim")
	_, rest, _ := strings.Cut(readText(t, "../../editors/README.md"), "```lua\n")
	lines, _, found := strings.Cut(rest, "```")
	if !found {
		t.Fatal("the README has no lines for Neovim")
	}
	home, work := t.TempDir(), t.TempDir()
	config := filepath.Join(home, "init.lua")
	writeText(t, config, lines)
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "nvim", "--headless", "-n", "-i", "NONE", "-u", config, "-c", "lua dofile(vim.env.SCRIPT)")
	cmd.Dir = work
	cmd.Env = append(os.Environ(), "SCRIPT="+absolute(t, "../../editors/testdata/neovim.lua"))
	for _, kind := range []string{"CONFIG", "DATA", "STATE", "CACHE"} {
		cmd.Env = append(cmd.Env, "XDG_"+kind+"_HOME="+home)
	}
	if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), "all answered") {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestLanguageServerExitCodes(t *testing.T) {
	const (
		initialize = "Content-Length: 58\r\n\r\n" + `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`
		shutdown   = "Content-Length: 44\r\n\r\n" + `{"jsonrpc":"2.0","id":2,"method":"shutdown"}`
		exit       = "Content-Length: 33\r\n\r\n" + `{"jsonrpc":"2.0","method":"exit"}`
	)
	for input, want := range map[string]int{initialize + shutdown + exit: 0, initialize + shutdown: 0, initialize + exit: 1, initialize: 1} {
		cmd := exec.Command("owac", "lsp", "--stdio")
		cmd.Stdin = strings.NewReader(input)
		output, _ := cmd.Output()
		if got := cmd.ProcessState.ExitCode(); got != want || !strings.Contains(string(output), "hoverProvider") {
			t.Errorf("%q: exit code %d, want %d; output %q", input, got, want, output)
		}
	}
}
