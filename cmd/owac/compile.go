package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac"
	"github.com/owac/owac/emit"
)

type compileCmd struct {
	Model       string `arg:"" help:"The .owa, .mps or .lp file, or - for standard input."`
	Output      string `short:"o" placeholder:"FILE" xor:"target" help:"Write to this file instead of standard output. The extension .mps or .lp sets the format, and .gz after it compresses."`
	Format      string `placeholder:"NAME" enum:"auto,mps,lp,lpsolve" default:"auto" help:"mps (free MPS), lp (the CPLEX dialect) or lpsolve. The default, auto, follows the extension and is otherwise mps."`
	Formulation string `placeholder:"NAME" enum:"auto,tails,assignment" default:"auto" help:"The MILP formulation of owa: auto (default), tails or assignment."`
	Objective   string `placeholder:"NAME" help:"Of several objectives, write this one alone."`
	Template    string `placeholder:"FILE" xor:"form" help:"Write the model through a Go template: a file, or the built-in latex."`
	Split       string `placeholder:"DIR" xor:"target,form" help:"For Hurwicz weights, write a convex file for each outcome into this folder."`
	Depfile     string `placeholder:"FILE" help:"Also write a Make rule that lists the model and its data files."`
	jsonFlag
	modelFlags
}

func (*compileCmd) Help() string {
	return `The same model always gives the same bytes. An MPS file always minimises, so a maximising model is negated in it. "owac eval" reads a solver's answer back.

Examples:

	owac compile model.owa -o model.mps
	owac compile model.owa --aggregate 'groups(5)' -o small.lp.gz
	owac compile model.owa --format lpsolve | lp_solve
	owac compile model.owa --template latex -o model.tex`
}

type compileJSON struct {
	Files  []string `json:"files"`
	Format string   `json:"format"`
	*owac.Compiled
}

func (c *compileCmd) run(con *console) error {
	c.Output = cmp.Or(c.Output, stdPath)
	options, err := c.options(con)
	if err != nil {
		return err
	}
	options.Objective = c.Objective
	problem, err := con.load(con.ctx, c.Model, c.modelFlags)
	if err != nil {
		return err
	}
	inputs := slices.Concat([]string{c.Model}, templateFiles(c.Template), problem.DataFiles)
	if err := checkOutputs(inputs, c.Output, c.Depfile); err != nil {
		return err
	}
	written := compileJSON{Files: []string{c.Output}, Format: string(options.Format)}
	if c.Split != "" {
		written.Files, written.Compiled, err = c.writeParts(con, problem, options, inputs)
	} else {
		err = con.writeFile(c.Output, func(w io.Writer) (err error) {
			written.Compiled, err = problem.Compile(con.ctx, w, options)
			return err
		})
	}
	if err != nil {
		return err
	}
	if c.Depfile != "" {
		if err := con.writeFile(c.Depfile, func(w io.Writer) error { return writeRule(w, written.Files, inputs) }); err != nil {
			return err
		}
	}
	return c.announce(con, written)
}

func (c *compileCmd) options(con *console) (o owac.CompileOptions, err error) {
	toStdout := c.Output == stdPath && c.Split == ""
	switch {
	case c.JSON && toStdout:
		return o, usagef("--json needs -o or --split, as the model would share standard output with it")
	case c.Depfile != "" && toStdout:
		return o, usagef("--depfile needs -o or --split, to name the rule's target")
	case c.Template != "" && (c.Format != "auto" || c.Formulation != "auto"):
		return o, usagef("--template cannot be used with --format or --formulation")
	case c.Template != "":
		template, err := con.readTemplate(c.Template, c.limitSet())
		return owac.CompileOptions{Format: "template", Template: &template}, err
	case c.Format != "auto":
		o.Format = emit.Format(c.Format)
	case extension(c.Output) == ".lp":
		o.Format = emit.LP
	default:
		o.Format = emit.MPS
	}
	o.Formulation = c.Formulation
	return o, nil
}

func (c *compileCmd) announce(con *console, written compileJSON) error {
	for _, note := range written.Notes {
		con.notef("%s", note)
	}
	if written.Reduction != nil {
		con.notef("Size: %s.", describeSize(written.Size))
	}
	if c.Split != "" {
		con.notef("Wrote %s to %s. The best of their optima is the model's.", counted(len(written.Files), "file"), c.Split)
	}
	if c.JSON {
		return writeJSON(con.stdout, written)
	}
	return nil
}

// writeParts writes the files of --split, and returns their paths.
func (c *compileCmd) writeParts(con *console, problem *owac.Problem, o owac.CompileOptions, inputs []string) ([]string, *owac.Compiled, error) {
	const prefix = "part-"
	suffix := ".lp"
	if o.Format == emit.MPS {
		suffix = ".mps"
	}
	var paths []string
	compiled, err := problem.CompileSplit(con.ctx, o, func(part, parts int, fill func(io.Writer) error) error {
		path := filepath.Join(c.Split, fmt.Sprintf("%s%0*d%s", prefix, len(strconv.Itoa(parts)), part, suffix))
		paths = append(paths, path)
		if err := cmp.Or(os.MkdirAll(c.Split, 0o777), refuseInput(inputs, path)); err != nil {
			return err
		}
		return con.writeFile(path, fill)
	})
	if err != nil {
		return nil, nil, err
	}
	entries, _ := os.ReadDir(c.Split) // only a warning depends on it
	for _, entry := range entries {
		path := filepath.Join(c.Split, entry.Name())
		if _, ours := slices.BinarySearch(paths, path); !ours && strings.HasPrefix(entry.Name(), prefix) && strings.HasSuffix(path, suffix) {
			con.warn(path + " is not a part of this model; remove the files of earlier runs before solving the folder")
			break
		}
	}
	return paths, compiled, nil
}
