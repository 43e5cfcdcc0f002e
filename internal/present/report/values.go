package report

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/present/summary"
)

// values holds the nonzero values of a variable, or all those of a shown name.
type values struct {
	Name           string
	Scalar         bool
	Nonzero, Total int
	AllOnes        bool // so that the labels say it all
	Grid           *grid
	Open           []member
	Folded         capped[member]
	// Rows takes the place of Open and Folded for a constraint.
	Rows     *capped[summary.ShownValue]
	HasDuals bool
}

type member struct{ Label, Value string }

// grid shades each cell by its size.
type grid struct {
	*summary.Grid
	largest float64
}

// shades is how many the style sheet has.
const shades = 4

func newGrid(g *summary.Grid) *grid {
	if g == nil {
		return nil
	}
	shaded := &grid{Grid: g}
	for _, row := range g.Rows {
		for _, cell := range row.Cells {
			if !math.IsInf(cell.Value, 0) {
				shaded.largest = max(shaded.largest, math.Abs(cell.Value))
			}
		}
	}
	return shaded
}

// Shade is 0 for 0, and rises to shades for the largest value.
func (g *grid) Shade(cell summary.Cell) int {
	if !(g.largest > 0) {
		return 0
	}
	return int(math.Ceil(shades * min(1, math.Abs(cell.Value)/g.largest)))
}

// list gives v the first of count members, as many as its share of the page allows.
func (v *values) list(count, names int, at func(int) ([]string, float64)) {
	listed := min(count, max(maxOpenValues, maxValues/names))
	for i := range listed {
		index, value := at(i)
		v.Open = append(v.Open, member{label(index), number.Text(value)})
	}
	if listed > maxOpenValues {
		v.Open, v.Folded.Shown = v.Open[:maxOpenValues], v.Open[maxOpenValues:]
	}
	v.Folded.Omitted = count - listed
}

func variables(all []summary.Variable) (list []values) {
	for _, variable := range all {
		if variable.Shown {
			continue
		}
		v := values{Name: variable.Name, Scalar: variable.Scalar, Nonzero: len(variable.Values), Total: variable.Size, Grid: newGrid(variable.Grid)}
		v.AllOnes = !slices.ContainsFunc(variable.Values, func(v summary.Value) bool { return v.Value != 1 })
		v.list(v.Nonzero, len(all), func(i int) ([]string, float64) { return variable.Values[i].Index, variable.Values[i].Value })
		list = append(list, v)
	}
	return list
}

func shown(all []summary.Shown) (list []values) {
	for _, s := range all {
		v := values{Name: s.Name, Scalar: s.Scalar, Grid: newGrid(s.Grid), HasDuals: s.HasDuals}
		if s.Constraint {
			v.Rows = new(firstOf(s.Values, maxFaults))
		} else {
			v.list(len(s.Values), len(all), func(i int) ([]string, float64) { return s.Values[i].Index, s.Values[i].Value })
		}
		list = append(list, v)
	}
	return list
}
