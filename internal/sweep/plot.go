package sweep

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Measure is a number that runs are plotted by.
type Measure struct {
	Name string
	Of   func(Row) *float64 // nil for a run that lacks it
}

const objective = "objective"

// ShowPlotted has the runs show whatever the given measures need. Check comes after it.
func (s *Spec) ShowPlotted(measures []string) {
	for _, measure := range measures {
		name, _, _ := strings.Cut(measure, ".")
		if measure != objective && !slices.Contains(s.Grid.Names(), measure) && !slices.Contains(s.Load.Show, name) {
			s.Load.Show = append(slices.Clip(s.Load.Show), name)
		}
	}
}

// Measure returns the column, the setting or the objective of that name.
func (s *Spec) Measure(name string) (Measure, error) {
	if i := slices.IndexFunc(s.Columns, func(c Column) bool { return c.String() == name }); i >= 0 {
		return Measure{name, s.Columns[i].Of}, nil
	}
	i := slices.Index(s.Grid.Names(), name)
	switch {
	case i >= 0 && s.Grid[i].Numeric():
		return Measure{name, func(row Row) *float64 { return numberIn(row.Settings[name]) }}, nil
	case i >= 0:
		return Measure{}, fmt.Errorf("the values of %s are not numbers", name)
	case name == objective:
		return Measure{name, func(row Row) *float64 { return row.Objective }}, nil
	}
	return Measure{}, fmt.Errorf("%s is not one number: give a name without an index, a setting or objective; a constraint also has NAME.slack and NAME.dual", name)
}

// Numeric reports whether all the values are numbers.
func (a Axis) Numeric() bool {
	return !slices.ContainsFunc(a.Values, func(value string) bool { return numberIn(value) == nil })
}

func numberIn(text string) *float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}
