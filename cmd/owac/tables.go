package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/owac/owac/internal/present/tables"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// layOutTables prepares the workbook and the folder of --tables, and returns the files of the latter.
func (d *destination) layOutTables(m *model.Model) (paths []string, err error) {
	if d.saved == ".xlsx" {
		if d.workbook, err = tables.Sheets(m); err != nil {
			return nil, fmt.Errorf("cannot write %s: %w", d.Output, err)
		}
	}
	if d.Tables == "" {
		return nil, nil
	}
	if err := os.MkdirAll(d.Tables, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder %s: %w", d.Tables, systemCause(err))
	}
	d.files = tables.Files(m)
	return d.tablePaths(), nil
}

func (d *destination) tablePaths() (paths []string) {
	for _, table := range d.files {
		paths = append(paths, d.pathOf(table))
	}
	return paths
}

func (d *destination) pathOf(table *tables.Table) string {
	return filepath.Clean(d.Tables) + string(filepath.Separator) + table.Title + ".csv"
}

func (d *destination) writeTables(con *console, r *solve.Result) error {
	if r.Point == nil {
		return con.withhold("no table was written to "+d.Tables, d.tablePaths()...)
	}
	var files []outputFile
	for _, table := range d.files {
		files = append(files, outputFile{d.pathOf(table), func(w io.Writer) error { return table.WriteCSV(w, r) }})
	}
	noteRenamed(con, d.files, "the file %s.csv")
	return con.writeFiles(files...)
}

func (d *destination) writeWorkbook(con *console, r *solve.Result) error {
	noteRenamed(con, d.workbook, "the sheet %s")
	return con.writeFile(d.Output, func(w io.Writer) error { return d.workbook.Write(w, r) })
}

func noteRenamed(con *console, all []*tables.Table, place string) {
	for _, table := range all {
		if table.Title != table.Name {
			con.notef("%s goes to "+place+", as its own name is taken, too long or not allowed", table.Name, table.Title)
		}
	}
}
