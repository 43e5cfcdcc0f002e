package table

import "strings"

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
		note(`write key("") if it holds the keys, or name the key columns, as in key(%s)`, quote(t.Header[next]))
}

// startsSeries reports whether a column and the next are named alike but for
// their numbers, as s1 and s2 are.
func (t *Table) startsSeries(column int) bool {
	name := t.Header[column]
	return column+1 < len(t.Header) && stem(name) != name && stem(name) == stem(t.Header[column+1])
}

func stem(name string) string { return strings.TrimRight(name, "0123456789") }
