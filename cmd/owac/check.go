package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/model"
)

type checkCmd struct {
	Models []string `arg:"" name:"model" help:"The .owa, .mps or .lp files, or - for standard input."`
	Format string   `placeholder:"NAME" enum:"text,json,github" default:"text" help:"text (default), json, or github for annotations in GitHub Actions."`
	Strict bool     `help:"Fail on warnings too."`
	jsonFlag
	modelFlags
}

func (*checkCmd) Help() string {
	return `Every model is loaded with its data, and nothing is solved.

Examples:

	owac check model.owa
	owac check --strict --format github models/*.owa`
}

// checkedModel is the verdict on one model. Size is nil if it did not load.
type checkedModel struct {
	File        string           `json:"file"`
	OK          bool             `json:"ok"`
	Size        *model.Size      `json:"size"`
	Diagnostics []diagnosticJSON `json:"diagnostics"`
	Notes       []string         `json:"notes,omitempty"`
}

type checkJSON struct {
	OK     bool           `json:"ok"`
	Models []checkedModel `json:"models"`
}

func (c *checkCmd) run(con *console) error {
	if c.JSON {
		if c.Format == "github" {
			return usagef("--json and --format github cannot be used together")
		}
		c.Format = "json"
	}
	var checked []checkedModel
	code := exitDone
	for _, path := range c.Models {
		verdict, found := c.check(con, path)
		checked = append(checked, verdict)
		if !verdict.OK {
			code = max(code, faultExit(found))
		}
		switch c.Format {
		case "json":
			continue
		case "github":
			annotate(con.stdout, verdict)
			// The runner would obey the name of a file, or a cell, that looks like one of its commands.
			defuse := strings.NewReplacer("::", "%3A%3A", "##[", "%23%23[").Replace
			verdict.File = defuse(verdict.File)
			for i, note := range verdict.Notes {
				verdict.Notes[i] = defuse(note)
			}
		default:
			con.diagnose(found)
		}
		if verdict.Size != nil {
			summarize(con.stdout, verdict)
		}
	}
	if c.Format == "json" {
		if err := writeJSON(con.stdout, checkJSON{OK: code == exitDone, Models: checked}); err != nil && !isClosedPipe(err) {
			return err
		}
	}
	return code
}

func (c *checkCmd) check(con *console, path string) (checkedModel, dsl.Diagnostics) {
	verdict := checkedModel{File: sourceName(path)}
	var found dsl.Diagnostics
	if problem, err := con.loadQuietly(con.ctx, path, c.modelFlags); err != nil {
		found = diagnosticsOf(err)
		for i, d := range found {
			if inFlag(d) && len(c.Models) > 1 {
				found[i].Notes = append(d.Notes, "while checking "+verdict.File)
			}
		}
	} else {
		found = problem.Warnings
		verdict.OK = !c.Strict || len(found) == 0
		verdict.Notes = problem.Model.Notes
		verdict.Size = new(problem.Model.Size())
	}
	verdict.Diagnostics = diagnosticsJSON(found)
	return verdict, found
}

// summarize prints a line on a model that loaded.
func summarize(w io.Writer, m checkedModel) {
	verdict := "ok"
	if !m.OK {
		verdict = "failed under --strict"
	}
	if warnings := len(m.Diagnostics); warnings > 0 {
		verdict += ", with " + counted(warnings, "warning")
	}
	fmt.Fprintf(w, "%s: %s: %s\n", render.Printable(m.File), verdict, describeSize(*m.Size))
	for _, note := range m.Notes {
		fmt.Fprintln(w, "note:", render.Printable(note))
	}
}

func describeSize(size model.Size) string {
	parts := []string{
		fmt.Sprintf("%s (%d integer)", counted(size.Columns, "variable"), size.Integers),
		counted(size.Rows, "constraint"),
		counted(size.Nonzeros, "nonzero"),
	}
	if size.Terms > 0 {
		parts = slices.Insert(parts, 2, counted(size.Outcomes, "outcome")+" in "+counted(size.Terms, "owa term"))
	}
	return strings.Join(parts, ", ")
}

// annotate prints diagnostics as workflow commands of GitHub Actions.
func annotate(w io.Writer, m checkedModel) {
	for _, d := range m.Diagnostics {
		properties := "file=" + escapeProperty(filepath.ToSlash(filepath.Clean(m.File)))
		if d.File == m.File {
			properties += fmt.Sprintf(",line=%d,col=%d,endLine=%d", d.Line, d.Column, d.EndLine)
			if d.EndLine == d.Line {
				properties += fmt.Sprintf(",endColumn=%d", max(d.Column, d.EndColumn-1))
			}
		} else if d.File != "" {
			d.Message = fmt.Sprintf("%s:%d:%d: %s", d.File, d.Line, d.Column, d.Message)
		}
		if d.Code != "" {
			properties += ",title=" + escapeProperty(d.Code)
		}
		message := strings.Join(append([]string{d.Message}, d.Notes...), "\n")
		fmt.Fprintf(w, "::%s %s::%s\n", d.Severity, properties, escapeData(message))
	}
}

func escapeData(text string) string {
	return render.Printable(strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A").Replace(text))
}

func escapeProperty(text string) string {
	return strings.NewReplacer(":", "%3A", ",", "%2C").Replace(escapeData(text))
}
