package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"

	"github.com/owac/owac/internal/files/atomicfile"
	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/solve"
)

// withhold says that there is no solution to write, and removes what an earlier
// run left at these paths, which would pass for the result of this one.
func (con *console) withhold(consequence string, paths ...string) error {
	count := 0
	for _, path := range paths {
		removed, err := atomicfile.Remove(path)
		if err != nil {
			return err
		}
		if removed {
			count++
		}
	}
	if count > 0 {
		consequence += "; removed " + counted(count, "older file")
	}
	con.warn("there is no solution, so " + consequence)
	return nil
}

// retractUnloaded deals with the older outputs of a run whose model did not load.
// Its data files are unknown then, so a file goes only if it is plainly a result.
func (d *destination) retractUnloaded(con *console, r *solve.Result, inputs []string, allowed limits.Set) error {
	paths := []string{d.Output, d.Report}
	if d.Tables != "" {
		paths = append(paths, filepath.Join(d.Tables, "summary.csv"))
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() || refuseInput(inputs, path) != nil {
			continue
		}
		switch {
		case path == d.Output && d.saved == ".json":
			err = con.writeFile(path, func(w io.Writer) error { return writeJSON(w, r) })
		case path == d.Report || con.holdsVerdict(path, allowed):
			err = con.withhold(path+" was not written", path)
		default:
			con.warn("there is no solution, so " + path + " was left as it is")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// holdsVerdict reports whether a file is the summary of a result, or a text that claims an optimum.
func (con *console) holdsVerdict(path string, allowed limits.Set) bool {
	_, data, err := con.readSolution(path, allowed)
	if err != nil {
		return false
	}
	if kind := extension(path); kind == ".csv" || kind == ".xlsx" {
		return solution.IsSummary(data, allowed)
	}
	return bytes.Contains(data, []byte(solve.Optimal))
}
