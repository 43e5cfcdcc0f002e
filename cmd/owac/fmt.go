package main

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/parser"
)

type fmtCmd struct {
	Files []string    `arg:"" name:"file" help:"The .owa files, or - for standard input."`
	Check bool        `xor:"mode" help:"Change nothing: list the files whose layout differs, and exit 1 if there are any."`
	Write bool        `xor:"mode" short:"w" help:"Rewrite the files instead of printing them."`
	Limit limitValues `placeholder:"NAME=N" help:"Change the size limit source or nesting. Repeatable."`
}

func (*fmtCmd) Help() string {
	return `Comments are kept, and the model means the same afterwards.

Examples:

	owac fmt -w model.owa
	owac fmt --check models/*.owa`
}

func (c *fmtCmd) run(con *console) error {
	if c.Write && slices.Contains(c.Files, stdPath) {
		return usagef("--write cannot rewrite standard input")
	}
	code := exitDone
	for _, path := range c.Files {
		changed, err := c.format(con, path)
		if err != nil {
			con.diagnose(diagnosticsOf(err))
		}
		if err != nil || changed && c.Check {
			code = exitFault
		}
	}
	return code
}

func (c *fmtCmd) format(con *console, path string) (changed bool, err error) {
	allowed := c.Limit.set()
	name, text, err := con.read(path, mipfile.SizeLimit(path), allowed)
	if err != nil {
		return false, err
	}
	if mipfile.Holds(name, text) {
		return false, fmt.Errorf("%s is an MPS or LP file, and fmt lays out only .owa models", name)
	}
	file, err := parser.Parse(name, text, parser.Options{MaxBytes: allowed.Of(limits.Source), MaxNesting: allowed.Of(limits.Nesting)})
	if err != nil {
		return false, err
	}
	formatted := dsl.Format(file)
	changed = !bytes.Equal(text, formatted)
	switch {
	case c.Check && changed:
		fmt.Fprintln(con.stdout, render.Printable(name))
	case c.Write && changed:
		err = con.writeFile(path, func(w io.Writer) error {
			_, err := w.Write(formatted)
			return err
		})
	case !c.Check && !c.Write:
		con.stdout.Write(formatted)
	}
	return changed, err
}
