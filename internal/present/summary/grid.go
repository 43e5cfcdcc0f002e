package summary

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/model"
)

// These bound a grid anywhere, and on a terminal.
const (
	maxCells, maxColumns = 3000, 40
	maxLines, lineWidth  = 30, 76
)

// Grid holds the members of a name with two indices.
type Grid struct {
	Columns []string
	Rows    []GridRow
	Lines   []string // for a terminal; empty if the grid does not fit
}

// GridRow is one row of a grid.
type GridRow struct {
	Label string
	Cells []Cell
}

// Cell is one place in a grid. It prints as its value, as a dot for 0, and as
// nothing where the name has no such member.
type Cell struct {
	Value   float64
	Present bool
}

func (c Cell) String() string {
	switch {
	case !c.Present:
		return ""
	case c.Value == 0:
		return "."
	}
	return number.Text(c.Value)
}

// newGrid lays out a family, with its first index down the side unless that is
// too wide. It returns nil where the members leave half the cells empty, as arcs do.
func newGrid(family *model.Family, value func(member int) float64) *Grid {
	members := len(family.Labels) / 2
	if family.Arity != 2 || members > maxCells {
		return nil
	}
	rows, columns := axes(family)
	if min(len(rows), len(columns)) < 2 || min(len(rows), len(columns)) > maxColumns || 2*members <= len(rows)*len(columns) {
		return nil
	}
	g := emptyGrid(rows, columns)
	turned := emptyGrid(columns, rows)
	for member := range members {
		index, cell := family.Index(member), Cell{value(member), true}
		i, j := slices.Index(rows, index[0]), slices.Index(columns, index[1])
		g.Rows[i].Cells[j], turned.Rows[j].Cells[i] = cell, cell
	}
	if len(columns) > maxColumns {
		g, turned = turned, g
	}
	if g.Lines = g.lines(); g.Lines == nil {
		g.Lines = turned.lines()
	}
	return g
}

// readsBetterThanList judges the grid of a variable. A list is shorter where
// nearly all are 0, or where each label has but one partner, as in an assignment.
func (g *Grid) readsBetterThanList(nonzero int) bool {
	return nonzero > max(len(g.Rows), len(g.Columns)) && 6*nonzero >= len(g.Rows)*len(g.Columns)
}

func emptyGrid(rows, columns []string) *Grid {
	g := &Grid{Columns: columns}
	for _, label := range rows {
		g.Rows = append(g.Rows, GridRow{label, make([]Cell, len(columns))})
	}
	return g
}

// axes returns the labels of each index. A column that the first rows lack, as
// where i != j, takes its place from a row that has it.
func axes(family *model.Family) (rows, columns []string) {
	next := 0 // where the row's next new column belongs, judged from its end
	for member := len(family.Labels)/2 - 1; member >= 0; member-- {
		index := family.Index(member)
		if len(rows) == 0 || rows[len(rows)-1] != index[0] {
			rows, next = append(rows, index[0]), len(columns)
		}
		if known := slices.Index(columns, index[1]); known >= 0 {
			next = known
		} else {
			columns = slices.Insert(columns, next, index[1])
		}
	}
	slices.Reverse(rows)
	seen := map[string]bool{}
	return slices.DeleteFunc(rows, func(label string) (again bool) {
		again, seen[label] = seen[label], true
		return again
	}), columns
}

func (g *Grid) lines() []string {
	if len(g.Rows) > maxLines {
		return nil
	}
	texts := [][]string{{""}}
	for _, column := range g.Columns {
		texts[0] = append(texts[0], label([]string{column}))
	}
	for _, row := range g.Rows {
		line := []string{label([]string{row.Label})}
		for _, cell := range row.Cells {
			line = append(line, cell.String())
		}
		texts = append(texts, line)
	}
	lines := aligned(texts)
	if slices.ContainsFunc(lines, func(line string) bool { return render.Width(line) > lineWidth }) {
		return nil
	}
	return lines
}

// aligned joins rows of equal length, with the first column to the left and the others to the right.
func aligned(rows [][]string) []string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, text := range row {
			widths[i] = max(widths[i], render.Width(text))
		}
	}
	lines := make([]string, len(rows))
	for n, row := range rows {
		var line strings.Builder
		for i, text := range row {
			if padding := strings.Repeat(" ", widths[i]-render.Width(text)); i == 0 {
				line.WriteString(text + padding)
			} else {
				line.WriteString("  " + padding + text)
			}
		}
		lines[n] = strings.TrimRight(line.String(), " ")
	}
	return lines
}
