package table

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// Leading returns the n columns that hold the keys where a statement names
// none: the first ones, after any that are empty or only number the rows.
func (t *Table) Leading(n int) ([]int, error) {
	if t.rivals != nil && t.doubtful {
		return nil, t.Errorf(t.HeaderLine, -1, "%s may be the header, or a title above the header %s",
			suggest.Quote(t.Header[0]), suggest.Quote(t.rivals[0].cell(0))).
			note("name the header with key(%s) or key(%s)", suggest.Quote(t.Header[0]), suggest.Quote(t.rivals[0].cell(0)))
	}
	t.rivals = nil
	var columns []int
	for column := 0; column < len(t.Header) && len(columns) < n; column++ {
		if t.Header[column] == "" {
			idle, err := t.isIdle(column, len(columns) == 0)
			if err != nil {
				return nil, err
			}
			if idle {
				t.noteRowNumbers(column)
				continue
			}
		}
		columns = append(columns, column)
	}
	if len(columns) < n {
		return nil, t.noteSheets(t.Errorf(t.HeaderLine, -1, "%d key columns are needed, but the table has %d", n, len(columns)).
			note("the header has %s", suggest.List(t.Header)))
	}
	t.suspectKeys(columns[0])
	return columns, nil
}

// suspectKeys doubts a key column that holds fractions, like the column beside it.
// Fractions that are in order may be doses or versions, so those must be among
// the values of a matrix, and unevenly spaced.
func (t *Table) suspectKeys(column int) {
	name, next := t.Header[column], column+1
	if name == "" || next == len(t.Header) || !t.usual.numeric[column] || !t.usual.numeric[next] || namesKeys(name) ||
		isNumeral(name) != isNumeral(t.Header[next]) ||
		slices.ContainsFunc(t.options.Names, func(n string) bool { return suggest.Loose(n) == suggest.Loose(name) }) {
		return
	}
	rows := t.body.withRowsBelow()[1:]
	keys := rows.numbers(column)
	var values []float64
	for other := next; other < min(len(t.Header), next+compared); other++ {
		values = append(values, rows.numbers(other)...)
	}
	if areMultiples(keys, 1) || rows.mostly(column, isMonth) {
		return
	}
	likeValues := !areOrdered(keys) || t.options.Matrix && !areEvenlySpaced(keys) && areNear(keys, values)
	if likeValues && !areMultiples(values, 1) {
		t.doubt(DoubtKey, t.Errorf(t.HeaderLine, column,
			"the column is read as the keys, but holds fractions like the values beside it").
			note("add a first column that names the rows, or write key(%s) if these are their names", suggest.Quote(name)))
	} else if t.options.Matrix {
		t.suspect(false, DoubtKey, t.Errorf(t.HeaderLine, column,
			"its fractions are read as the keys").note("key(%s) says that they are", suggest.Quote(name)))
	}
}

// noteRowNumbers names a column without a name that is left out, unless it is empty.
func (t *Table) noteRowNumbers(column int) {
	if rows := t.body.withRowsBelow()[1:]; slices.ContainsFunc(rows,
		func(row scanner) bool { return row.cell(column) != "" }) {
		t.addNote(t.Errorf(t.HeaderLine, -1, "column %d has no name, and is left out as the numbers or names of the rows",
			column+1))
	}
}

// profile sums up the cells of a column.
type profile struct {
	filled, words, wholes int
	counts                bool // the cells start at 0 or 1, and each is at most 1 above all before it
	highest               int64
}

func (p *profile) add(cell string) {
	if cell == "" {
		return
	}
	p.filled++
	n, whole := plainInteger(strings.TrimSuffix(strings.TrimSuffix(cell, ".0"), ",0"))
	switch {
	case whole && n >= 0:
		p.wholes++
	case !isNumeral(cell) && !isMissing(cell):
		p.words++
	}
	p.counts = (p.counts || p.filled == 1) && whole && n >= 0 && n <= p.highest+1
	p.highest = max(p.highest, n)
}

// isIdle reports whether a column without a name holds no keys: it is empty, or
// it leads the table with the row numbers that pandas and R write. The same
// programs write a matrix with its keys there, so the next column must tell.
func (t *Table) isIdle(column int, leads bool) (bool, error) {
	next := column + 1
	for next < len(t.Header) && t.Header[next] == "" {
		next++
	}
	var own, neighbour profile
	rows := t.Rows()
	for rows.Next() {
		own.add(rows.Text(column))
		neighbour.add(rows.Text(next))
	}
	switch {
	case rows.Err() != nil || own.filled == 0:
		return true, rows.Err()
	case !leads || own.wholes < own.filled || next == len(t.Header) || isNumeral(t.Header[next]):
		return false, nil
	case 2*neighbour.words > neighbour.filled:
		return true, nil
	case neighbour.wholes < own.filled || t.startsSeries(next):
		return false, nil
	case own.counts && neighbour.counts && neighbour.highest > 1:
		return true, nil
	}
	return false, t.Errorf(t.HeaderLine, -1, "the first column has no name, and may hold the keys or only number the rows").
		note(`write key("") if it holds the keys, or name the key columns, as in key(%s)`, suggest.Quote(t.Header[next]))
}

// startsSeries reports whether a column and the next are named alike but for
// their numbers, as s1 and s2 are.
func (t *Table) startsSeries(column int) bool {
	name := t.Header[column]
	return column+1 < len(t.Header) && stem(name) != name && stem(name) == stem(t.Header[column+1])
}

func stem(name string) string { return strings.TrimRight(name, "0123456789") }
