// Package grid arranges a model's variables by their indices, so that a heuristic
// can speak of "two nurses" or "three days".
package grid

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/owac/owac/model"
)

// Grid is the columns of one variable.
type Grid struct {
	Cols []int32
	Axes []Axis
}

// Axis is one position of a variable's index.
type Axis struct {
	// Set names the set that the labels come from, or is "".
	Set string
	// Labels holds each once: numbers by size, and others as they first occur.
	Labels []string
	// Places holds, for each of the grid's columns, the place of its label.
	Places []int32
}

// Of returns the grids of the modeller's indexed variables.
func Of(m *model.Model) (grids []*Grid) {
	byFamily := map[*model.Family]*Grid{}
	for j := range m.Columns {
		family := m.Columns[j].Name.Family
		if family == nil || family.Auxiliary || family.Arity == 0 {
			continue
		}
		if byFamily[family] == nil {
			byFamily[family] = &Grid{}
			grids = append(grids, byFamily[family])
		}
		byFamily[family].Cols = append(byFamily[family].Cols, int32(j))
	}
	for _, g := range grids {
		for position := range m.Columns[g.Cols[0]].Name.Family.Arity {
			g.Axes = append(g.Axes, axisOf(m, g.Cols, position))
		}
	}
	return grids
}

func axisOf(m *model.Model, cols []int32, position int) (axis Axis) {
	if sets := m.Columns[cols[0]].Name.Family.Sets; position < len(sets) {
		axis.Set = sets[position]
	}
	placeOf := map[string]int32{}
	for _, col := range cols {
		label := m.Columns[col].Name.Index()[position]
		if _, seen := placeOf[label]; !seen {
			placeOf[label] = 0
			axis.Labels = append(axis.Labels, label)
		}
	}
	slices.SortStableFunc(axis.Labels, func(a, b string) int { return cmp.Compare(number(a), number(b)) })
	for place, label := range axis.Labels {
		placeOf[label] = int32(place)
	}
	for _, col := range cols {
		axis.Places = append(axis.Places, placeOf[m.Columns[col].Name.Index()[position]])
	}
	return axis
}

// number returns 0 for a label that is none.
func number(label string) int {
	value, _ := strconv.Atoi(label)
	return value
}
