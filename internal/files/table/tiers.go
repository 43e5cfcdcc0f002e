package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/language/suggest"
)

// A header may have several rows: a share-price download has the kind of price,
// the ticker and the name of the dates, and a statistical office adds codes and units.

// headerRows returns how many of the rows are the header.
func (rows sample) headerRows() int {
	const most = 12
	if len(rows) > 1 && isRule(&rows[1]) &&
		(len(rows) == 2 || strings.Trim(rows[2].cell(0), ruleSigns) != "" || hasValues(&rows[2])) {
		return 2
	}
	end := 1
	for end < len(rows) && end <= most && !isNumeral(rows[end].cell(0)) && !literal.IsDate(rows[end].cell(0)) &&
		!hasValues(&rows[end]) {
		end++
	}
	if end == 1 || end == len(rows) || rows[0].filledWidth() < 2 || end > most {
		return 1
	}
	data, last := rows[end:], &rows[end-1]
	numeric := data.usualRow(rows[0].filledWidth()).numeric
	if !slices.Contains(numeric[1:], true) {
		return 1
	}
	worded := slices.ContainsFunc(rows[1:end], func(row scanner) bool { return namesNumbers(&row, numeric) })
	namesIndex := standsAlone(last) && namesPeriods(last.cell(0))
	// Without such a label, "opening,unknown" above the dates is a row of data.
	labelled := slices.ContainsFunc(rows[1:end], func(row scanner) bool {
		label := row.cell(0)
		return label == "" || strings.HasSuffix(label, ":") || namesTier(label) ||
			namesKeys(label) && data.mostly(0, literal.IsDate)
	})
	switch {
	case namesIndex && (worded || data.mostly(0, literal.IsDate)),
		worded && labelled && data.mostly(0, isPeriod),
		namesIndex && namesDates(last.cell(0)) && (data.mostly(0, isPeriod) || len(numeric) > 2 && data.holdsNumbers(0)),
		standsAlone(last) && strings.HasSuffix(last.cell(0), " (Labels)"):
		return end
	case rows[1].cell(0) == "" && data[0].cell(0) != "" &&
		filled(&rows[1]) == countCells(&rows[1], func(unit string) bool { return unit == "-" }):
		return 2
	case !namesNumbers(&rows[1], numeric):
	case rows[1].cell(0) == "" && data[0].cell(0) != "" && !rows[1:].startsWithLabel(numeric), repeatsName(&rows[0]) &&
		filled(&rows[1]) >= len(numeric)-1 && !slices.Contains(numeric[1:], false):
		return 2
	}
	return 1
}

// startsWithLabel reports whether the first row has a cell, and the next has one
// too, in a column of text. A row of units has none there.
func (rows sample) startsWithLabel(numeric []bool) bool {
	for column, isNumbers := range numeric {
		if cell := rows[0].cell(column); !isNumbers && cell != "" && cell != "-" && rows[1].cell(column) != "" {
			return true
		}
	}
	return false
}

// hasValues reports whether a row has a number after its first cell, which is
// no label such as "Multiplier:".
func hasValues(row *scanner) bool {
	for column := 1; column < len(row.fields); column++ {
		if isNumeral(row.cell(column)) {
			return !strings.HasSuffix(row.cell(0), ":")
		}
	}
	return false
}

// namesNumbers reports whether a row has a word, and no number, in the columns
// of numbers after the first.
func namesNumbers(row *scanner, numeric []bool) bool {
	words := 0
	for column := 1; column < len(numeric); column++ {
		switch cell := row.cell(column); {
		case !numeric[column] || isMissing(cell):
		case isNumeral(cell):
			return false
		default:
			words++
		}
	}
	return words > 0
}

const ruleSigns = "-=:+ "

// isRule reports whether a row is the line that databases and Markdown draw under a header.
func isRule(row *scanner) bool {
	return filled(row) == countCells(row, func(cell string) bool {
		return len(cell) > 2 && strings.ContainsAny(cell, "-=") && strings.Trim(cell, ruleSigns) == ""
	})
}

func repeatsName(row *scanner) bool {
	seen := map[string]bool{}
	for column := range row.filledWidth() {
		name := row.cell(column)
		if seen[name] && name != "" {
			return true
		}
		seen[name] = true
	}
	return false
}

// spanning returns the names in a header row, where an empty cell has the name to its left.
func (t *Table) spanning(row *scanner) []string {
	names, full := make([]string, len(t.Header)), t.spread(row)
	for column := range names {
		names[column] = columnName(full, column)
	}
	return names
}

// tierNames returns what the columns are called by another row of the header:
// by it alone, and joined with the main row in both orders.
func (t *Table) tierNames(tier *scanner) [3][]string {
	var names [3][]string
	main := t.spanning(&t.head)
	for column, other := range t.spanning(tier) {
		names[0] = append(names[0], columnName(tier, column))
		names[1] = append(names[1], trim(main[column]+" "+other))
		names[2] = append(names[2], trim(other+" "+main[column]))
	}
	return names
}

// headingRow returns the row of the header that gives a matrix its keys. If the
// columns fall into groups, it marks those of the other groups in skip.
func (t *Table) headingRow(skip []bool, m Matrix) (*scanner, error) {
	if t.tiers == nil || filled(&t.tiers[0]) < 2 || isRule(&t.tiers[0]) {
		if m.Group != "" {
			return nil, t.Errorf(t.HeaderLine, -1,
				"the header has only one row, so value(...) has no group of columns to choose").
				note("with `columns`, the values come from all columns but the keys and those in except(...)")
		}
		return &t.head, nil
	}
	upper, lower := &t.head, &t.tiers[0]
	if lower.line < upper.line {
		upper, lower = lower, upper
	}
	switch name := cmp.Or(m.Group, m.Name); {
	case m.Group == "" && !repeatsName(t.spread(&t.head)):
		return &t.head, nil
	case t.takeGroup(skip, upper, name):
		return lower, nil
	case t.takeGroup(skip, lower, name):
		return t.spread(upper), nil
	case m.Group != "":
		return nil, t.Errorf(t.HeaderLine, -1, "no columns have the name %s", suggest.Quote(name)).
			note("the header has %s", suggest.List(slices.Concat(t.groups(skip, upper), t.groups(skip, lower))))
	}
	groups := t.groups(skip, upper)
	if len(groups) > 1 && m.Name != "" {
		t.doubt(DoubtHeader, t.Errorf(upper.line, -1,
			"the header has %d rows, and only the columns under %s are read, the first of %s",
			len(t.tiers)+1, suggest.Quote(groups[0]), suggest.List(groups)).note("choose the columns with value(%s) after `columns`", suggest.Quote(groups[0])))
	}
	if groups != nil {
		t.takeGroup(skip, upper, groups[0])
	}
	return lower, nil
}

// spread returns a row whose empty cells repeat the cell to their left.
func (t *Table) spread(row *scanner) *scanner {
	full := row.fork()
	for column := 2; column < len(t.Header); column++ {
		if column >= len(full.fields) {
			full.fields = append(full.fields, full.fields[len(full.fields)-1])
		} else if full.cell(column) == "" {
			full.fields[column] = full.fields[column-1]
		}
	}
	return &full
}

// groups returns the different names that a header row has for the columns not skipped.
func (t *Table) groups(skip []bool, row *scanner) (groups []string) {
	seen := map[string]bool{"": true}
	for column, name := range t.spanning(row) {
		if !skip[column] && !seen[name] {
			seen[name], groups = true, append(groups, name)
		}
	}
	return groups
}

// takeGroup skips the columns that a header row does not call by a name, unless that is all.
func (t *Table) takeGroup(skip []bool, row *scanner, name string) bool {
	names, wanted := t.spanning(row), suggest.Loose(name)
	if wanted == "" || !slices.ContainsFunc(t.groups(skip, row),
		func(group string) bool { return suggest.Loose(group) == wanted }) {
		return false
	}
	others := slices.DeleteFunc(t.groups(skip, row), func(group string) bool { return suggest.Loose(group) == wanted })
	t.NoteColumns(others, "of the group "+suggest.Quote(name))
	for column := range names {
		skip[column] = skip[column] || suggest.Loose(names[column]) != wanted
	}
	return true
}

func isPeriod(cell string) bool { return literal.SpellsYear(cell) || literal.IsDate(cell) }
