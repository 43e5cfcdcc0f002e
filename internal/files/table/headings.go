package table

import (
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// Matrix holds what a statement says about the columns of a matrix.
type Matrix struct {
	// Under a header of several rows, Group is the name that the wanted columns
	// share. Without it, Name is tried: that of the parameter.
	Group, Name string
	// IsLabel reports whether a heading such as 7.0 is a member as it is written. It may be nil.
	IsLabel func(string) bool
}

// Heading is a column whose header cell serves as a key.
type Heading struct {
	Column int
	Key    Key
}

// Headings returns the columns of a matrix: all but those taken, and those
// without a name that are empty or stand before every name. No two keys are equal.
func (t *Table) Headings(taken []int, m Matrix) ([]Heading, error) {
	skip := make([]bool, len(t.Header))
	for _, column := range taken {
		skip[column] = true
	}
	row, err := t.headingRow(skip, m)
	if err != nil {
		return nil, err
	}
	header := Rows{t: t, s: *row}
	var headings []Heading
	seen := map[Key]int{}
	for column := range t.Header {
		name := columnName(row, column)
		if !skip[column] && name == "" && headings == nil {
			t.noteRowNumbers(column)
		}
		if skip[column] || name == "" {
			continue
		}
		key, err := header.Key(column)
		if m.IsLabel != nil && (err != nil || key.Text == "") && m.IsLabel(name) {
			key = Key{Text: name}
		} else if err != nil {
			return nil, err
		}
		if first, repeated := seen[key]; repeated {
			return nil, t.Errorf(t.HeaderLine, -1, "columns %d and %d are both named %s", first+1, column+1, suggest.Quote(name))
		}
		key.Text = strings.Clone(key.Text)
		seen[key] = column
		headings = append(headings, Heading{column, key})
	}
	return headings, t.checkNameless(skip)
}

// checkNameless refuses a value in a column that has no name and is not
// skipped, since a matrix would lose it.
func (t *Table) checkNameless(skip []bool) error {
	first := 0
	for first < len(t.Header) && t.Header[first] == "" {
		first++
	}
	nameless := func(column int) bool {
		return column >= len(t.Header) || t.Header[column] == "" && !skip[column]
	}
	possible := t.workbook
	for column := first; column < len(t.head.fields); column++ {
		possible = possible || nameless(column)
	}
	for rows := t.Rows(); possible && rows.Next(); {
		for column := first; column < len(rows.s.fields); column++ {
			if nameless(column) && !rows.Empty(column) {
				return rows.Errorf(column, "%s stands in a column that has no name in the header",
					suggest.Quote(rows.Text(column))).
					note("give the column a name; except(...) can then leave it out")
			}
		}
	}
	return nil
}
