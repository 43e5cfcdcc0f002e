package main

import (
	"os"
	"time"

	"github.com/owac/owac/internal/lsp"
)

type lspCmd struct {
	Stdio     bool        `help:"Use standard input and output, as is always done. Some editors add this flag."`
	TimeLimit timeLimit   `placeholder:"TIME" default:"30s" help:"Give up loading a model's data after this long (default 30s)."`
	Limit     limitValues `placeholder:"NAME=N" help:"Change a size limit, as named by the message that reports it. Repeatable."`
}

func (*lspCmd) Help() string {
	return `An editor starts this command and speaks the Language Server Protocol to it, for diagnostics, hover, go to definition, completion and formatting. It never solves a model and never writes a file.

Examples:

	owac lsp
	owac lsp --time-limit 2m --limit model-size=100000000`
}

func (c *lspCmd) run(con *console) error {
	return lsp.Serve(con.ctx, os.Stdin, con.stdout, lsp.Options{Limits: c.Limit.set(), TimeLimit: time.Duration(c.TimeLimit)})
}
