package sweep

import (
	"maps"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/solve"
)

// Column is a number that each run shows: a scalar's value, or a constraint's slack or dual.
type Column struct {
	Name string
	Part Part
}

// Part is which of a shown scalar's numbers is meant, as the ending of its heading.
type Part string

// The parts.
const (
	Value Part = ""
	Slack Part = ".slack"
	Dual  Part = ".dual"
)

func (c Column) String() string { return c.Name + string(c.Part) }

func columnsOf(shown []expand.Showable) (columns []Column) {
	for _, s := range shown {
		if !s.IsScalar() {
			continue
		}
		columns = append(columns, Column{s.Name, Value})
		if _, isConstraint := s.Syntax.(*dsl.Constraint); isConstraint {
			columns = append(columns, Column{s.Name, Slack}, Column{s.Name, Dual})
		}
	}
	return columns
}

// Of returns the column's number in a row, or nil if it has none.
func (c Column) Of(row Row) *float64 {
	members := row.Shown[c.Name]
	switch {
	case len(members) != 1:
		return nil
	case c.Part == Slack:
		return members[0].Slack
	case c.Part == Dual:
		return members[0].Dual
	}
	return &members[0].Value
}

func (c Column) set(row *Row, value float64) {
	if row.Shown == nil {
		row.Shown = map[string][]solve.ShownValue{}
	}
	if row.Shown[c.Name] == nil {
		row.Shown[c.Name] = []solve.ShownValue{{Index: []string{}}}
	}
	switch member := &row.Shown[c.Name][0]; c.Part {
	case Slack:
		member.Slack = &value
	case Dual:
		member.Dual = &value
	default:
		member.Value = value
	}
}

// Heading returns the column's name in a table, which no setting or result has.
func (c Column) Heading(grid Grid) string {
	if slices.Contains(resultColumns, c.Name) || slices.Contains(grid.Names(), c.Name) || c.Name == "settings" || c.Name == "shown" {
		return "shown." + c.String()
	}
	return c.String()
}

// onlyScalars returns the shown values that have no index.
func onlyScalars(shown map[string][]solve.ShownValue) map[string][]solve.ShownValue {
	shown = maps.Clone(shown)
	maps.DeleteFunc(shown, func(_ string, members []solve.ShownValue) bool { return len(members) != 1 || len(members[0].Index) > 0 })
	return shown
}
