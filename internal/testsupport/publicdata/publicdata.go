// Package publicdata lists the public instances with known optima that tests
// and benchmarks use. They are kept outside the project, in ../shared/data.
package publicdata

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Case is one model with one choice of parameters and weights.
type Case struct {
	Name    string
	Model   string // its path
	Set     map[string]string
	Weights string
	Optimum float64
}

// Cases reads expected.csv from the data folder beside the given checkout.
func Cases(checkout string) ([]Case, error) { return read(checkout, "expected.csv") }

// HardCases reads hard.csv, whose instances are for benchmarks.
func HardCases(checkout string) ([]Case, error) { return read(checkout, "hard.csv") }

func read(checkout, file string) ([]Case, error) {
	folder := filepath.Join(checkout, "..", "shared", "data")
	text, err := os.ReadFile(filepath.Join(folder, file))
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 || len(rows[0]) < 4 {
		return nil, fmt.Errorf("%s is not a table of model, set, weights and optimum: %v", file, err)
	}
	var cases []Case
	for _, row := range rows[1:] {
		c := Case{Name: filepath.Dir(row[0]), Model: filepath.Join(folder, row[0]), Set: map[string]string{}, Weights: row[2]}
		for setting := range strings.FieldsSeq(row[1]) {
			name, value, _ := strings.Cut(setting, "=")
			if filepath.Ext(value) == ".csv" {
				c.Name, value = strings.TrimSuffix(value, ".csv"), filepath.Join(folder, value)
			}
			c.Set[name] = value
		}
		c.Name += " " + c.Weights
		if c.Optimum, err = strconv.ParseFloat(row[3], 64); err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	return cases, nil
}
