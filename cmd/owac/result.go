package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/present/report"
	"github.com/owac/owac/internal/present/summary"
	"github.com/owac/owac/internal/present/tables"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// resultFlags say where the result of solve or eval goes.
type resultFlags struct {
	Output   string `short:"o" placeholder:"FILE" help:"Also save the result as .json or .xlsx, or the solution as .csv. Any other file takes the output of --template."`
	Tables   string `placeholder:"DIR" help:"Also write a CSV file for the summary, the outcomes, each variable and each name shown."`
	Template string `placeholder:"FILE" help:"Write the result through a Go template: a file, or the built-in markdown or text."`
	Report   string `placeholder:"FILE" help:"Also write a self-contained HTML page."`
	jsonFlag
}

// destination is resultFlags once they are checked, with the template parsed.
type destination struct {
	resultFlags
	template *summary.Writer
	saved    string // what Output takes: ".json", ".csv", ".xlsx" or savedTemplate
	workbook tables.Workbook
	files    []*tables.Table // of Tables
}

const savedTemplate = "template"

func (f resultFlags) destination(con *console, allowed limits.Set) (*destination, error) {
	d := &destination{resultFlags: f, saved: extension(f.Output)}
	switch {
	case f.Output == stdPath || f.Report == stdPath || f.Tables == stdPath:
		return nil, usagef("standard output takes the result already; choose its form with --json or --template")
	case f.Output == "" || d.saved == ".json" || d.saved == ".csv" || d.saved == ".xlsx":
		if f.JSON && f.Template != "" {
			return nil, usagef("--json and --template cannot share standard output; send one to a file with -o")
		}
	case f.Template != "":
		d.saved = savedTemplate
	default:
		return nil, usagef("-o takes a .json, .csv or .xlsx file, or any file with --template, not %q", f.Output)
	}
	if f.Template == "" {
		return d, nil
	}
	template, err := con.readTemplate(f.Template, allowed)
	if err == nil {
		d.template, err = summary.Parse(template)
	}
	return d, err
}

// check finds the faults of the output files before any time is spent.
func (d *destination) check(m *model.Model, inputs ...string) error {
	paths, err := d.layOutTables(m)
	if err != nil {
		return err
	}
	return checkOutputs(append(templateFiles(d.Template), inputs...), append(paths, d.Output, d.Report)...)
}

// deliver writes the result everywhere, even if one place fails.
func (d *destination) deliver(con *console, m *model.Model, r *solve.Result) error {
	// The interrupt that ended the solve must not also end its output.
	ctx := context.WithoutCancel(con.ctx)
	asJSON := func(w io.Writer) error { return writeJSON(w, r) }
	asText := func(w io.Writer) error { return summary.Text(w, m, r) }
	asTemplate := func(w io.Writer) error { return d.template.Write(ctx, w, m, r) }

	var faults []error
	switch {
	case d.saved == ".json":
		faults = append(faults, con.writeFile(d.Output, asJSON))
	case d.saved == savedTemplate:
		faults = append(faults, con.writeFile(d.Output, asTemplate))
	case d.Output != "" && r.Point == nil:
		faults = append(faults, con.withhold(d.Output+" was not written", d.Output))
	case d.saved == ".xlsx":
		faults = append(faults, d.writeWorkbook(con, r))
	case d.saved == ".csv":
		faults = append(faults, con.writeFile(d.Output, func(w io.Writer) error { return solution.WriteCSV(w, m, r.Point) }))
	}
	if d.Tables != "" {
		faults = append(faults, d.writeTables(con, r))
	}
	if d.Report != "" {
		faults = append(faults, con.writeFile(d.Report, func(w io.Writer) error { return report.Solution(w, m, r) }))
	}
	show := asText
	if d.JSON {
		show = asJSON
	} else if d.template != nil && d.saved != savedTemplate {
		show = asTemplate
	}
	if err := show(con.stdout); err != nil && con.stdout.err == nil {
		// A faulty template must not cost the result.
		faults = append(faults, err, asText(con.stderr))
	}
	return errors.Join(faults...)
}

// readTemplate returns the built-in template of that name, or else the file.
func (con *console) readTemplate(name string, allowed limits.Set) (emit.Template, error) {
	template, builtin := emit.BuiltinTemplate(name)
	if !builtin {
		shown, data, err := con.read(name, limits.Source, allowed)
		if errors.Is(err, fs.ErrNotExist) {
			return template, fmt.Errorf("%w\nthe built-in templates are latex, for compile, and markdown and text, for solve and eval", err)
		} else if err != nil {
			return template, err
		}
		template.Name = shown
		if template.Text, err = textenc.Decode(data); err != nil {
			return template, fmt.Errorf("%s: %w", shown, err)
		}
	}
	template.MaxBytes = allowed.Of(limits.Template)
	return template, nil
}

// templateFiles returns the file that the value of --template names, if any.
func templateFiles(name string) []string {
	if _, builtin := emit.BuiltinTemplate(name); builtin || name == "" {
		return nil
	}
	return []string{name}
}
