package solution

import (
	"bufio"
	"io"
	"strings"

	"github.com/owac/owac/internal/files/csvcell"
	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/model"
)

// WriteCSV writes the name and value of each of the modeller's columns.
func WriteCSV(w io.Writer, m *model.Model, x []float64) error {
	out := bufio.NewWriter(w) // Flush reports a failure
	out.WriteString("name,value\n")
	for j := range m.Columns {
		if name := m.Columns[j].Name; !name.Family.Auxiliary {
			out.WriteString(csvcell.Name(name.String()) + "," + number.Exact(x[j]) + "\n")
		}
	}
	return out.Flush()
}

func parseTable(file table.Options, raw string) (*listing, error) {
	t, err := table.Parse(raw, file)
	if err != nil {
		return nil, err
	}
	return listTable(t)
}

func listTable(t *table.Table) (*listing, error) {
	nameColumn, valueColumn, err := findColumns(t)
	if err != nil {
		return nil, err
	}
	l := &listing{}
	// Unless it is plainly a header, the first row is data: to skip it would lose a value.
	if first := t.Header[valueColumn]; !strings.EqualFold(first, "value") {
		if l.add(t.Header[nameColumn], first, t.HeaderLine) != nil {
			return nil, faultf(t.HeaderLine, `%s is no plain number, so the table needs a header of "name" and "value"`, quote(first))
		}
	}
	rows := t.Rows()
	for rows.Next() {
		value, err := rows.Number(valueColumn)
		if err == nil {
			err = l.addValue(entry{rows.Text(nameColumn), value, rows.Text(valueColumn), rows.Line()})
		}
		if err != nil {
			return nil, err
		}
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	if len(l.entries) == 0 {
		return nil, faultf(0, "the file holds no values")
	}
	return l, nil
}

// findColumns goes by the headings, or else takes a table of just two columns.
func findColumns(t *table.Table) (name, value int, err error) {
	find := func(headings ...string) int {
		for _, heading := range headings {
			if column, err := t.Column(heading); err == nil {
				return column
			}
		}
		return -1
	}
	if name, value = find("name", "variable"), find("value"); name >= 0 && value >= 0 {
		return name, value, nil
	}
	var named []int
	for column, heading := range t.Header {
		if heading != "" {
			named = append(named, column)
		}
	}
	switch {
	case len(named) == 1 && named[0] == 1 && value == 1: // pandas leaves the index unnamed
		return 0, 1, nil
	case len(named) == 2:
		return named[0], named[1], nil
	}
	return 0, 0, faultf(t.HeaderLine, `a table of a solution needs the columns "name" and "value"`)
}
