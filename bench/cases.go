package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// suiteCase is a row of a suite.csv.
type suiteCase struct {
	name        string
	args        []string // the model and its flags
	formulation string   // for HiGHS
	optimum     interval // what is known of it, for seed 1
	base        string   // the row that this one is an edit of
}

func (c suiteCase) instance(seed int) []string {
	return slices.Concat(c.args, []string{"--seed", strconv.Itoa(seed)})
}

func (c suiteCase) builtin(seed int) []string {
	return append(c.instance(seed), "--solver", "builtin")
}

func (c suiteCase) formulationFor(p peer) string {
	if p.program == "highs" {
		return c.formulation
	}
	return "tails"
}

// readCases returns the rows of the given names from a folder's suite.csv, or all if there are no names.
func readCases(folder string, names []string) ([]suiteCase, error) {
	path := filepath.Join(folder, "suite.csv")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	first := []string{"name", "model", "flags", "formulation"}
	if len(rows) < 2 || len(rows[0]) != len(first)+1 || !slices.Equal(rows[0][:len(first)], first) {
		return nil, fmt.Errorf("%s is not a table of name, model, flags, formulation, and optimum or base", path)
	}
	for _, name := range names {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[0] == name }) {
			return nil, fmt.Errorf("%s has no row %q", path, name)
		}
	}
	var cases []suiteCase
	for _, row := range rows[1:] {
		model := filepath.Join(folder, row[1])
		c := suiteCase{name: row[0], args: append([]string{model}, strings.Fields(row[2])...), formulation: row[3]}
		last := map[string]string{rows[0][4]: row[4]}
		c.base = last["base"]
		c.optimum, err = parseOptimum(last["optimum"])
		if err != nil {
			return nil, fmt.Errorf("%s: the optimum of %s: %w", path, c.name, err)
		}
		if len(names) > 0 && !slices.Contains(names, c.name) {
			continue
		}
		if _, err := os.Stat(model); err != nil {
			fmt.Printf("Leaving out %s: %v\n", c.name, err)
			continue
		}
		cases = append(cases, c)
	}
	return cases, nil
}

// parseOptimum reads a number, a number after <= or >=, or nothing.
func parseOptimum(text string) (interval, error) {
	limit, atMost := strings.CutPrefix(text, "<=")
	limit, atLeast := strings.CutPrefix(limit, ">=")
	value, err := strconv.ParseFloat(cmp.Or(limit, "NaN"), 64)
	known := exactly(value)
	if atMost {
		known.lower = math.Inf(-1)
	}
	if atLeast {
		known.upper = math.Inf(1)
	}
	return known, err
}
