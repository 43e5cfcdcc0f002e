package main

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// startFlags give a solve a solution to begin from.
type startFlags struct {
	Start string   `placeholder:"FILE" help:"Warm-start from this solution, which may be partial, in any format that eval reads."`
	Fix   nameList `placeholder:"NAME" help:"Hold these variables at their values in --start, and optimise the rest."`
}

func (f startFlags) checkStart(modelPath string) error {
	switch {
	case f.Start == "" && len(f.Fix) > 0:
		return usagef("--fix needs --start FILE, which gives the values")
	case f.Start == stdPath && modelPath == stdPath:
		return usagef("the model and the start cannot both come from standard input")
	}
	return nil
}

// readStart returns nil if there is no start.
func (f startFlags) readStart(con *console, m *model.Model, allowed limits.Set) (*solve.Start, error) {
	if f.Start == "" {
		return nil, nil
	}
	var variables, fix []string
	for _, family := range m.Variables {
		variables = append(variables, family.Name)
	}
	for _, name := range f.Fix {
		if name = norm.NFC.String(strings.TrimSpace(name)); !slices.Contains(variables, name) {
			advice := append(suggest.Notes(name, variables), "it takes whole variables, such as "+strings.Join(variables[:min(5, len(variables))], ", "))
			return nil, usagef("--fix: the model has no variable %q; %s", suggest.Shorten(name), advice[0])
		}
		fix = append(fix, name)
	}
	name, data, err := con.readSolution(f.Start, allowed)
	if err != nil {
		return nil, err
	}
	point, err := solution.ReadStart(name, data, m, fix, allowed)
	if err != nil {
		return nil, err
	}
	con.warn(point.Warnings...)
	return &solve.Start{Values: point.Values, Precision: point.Precision, Fix: fix}, nil
}
