package emit

import "slices"

// transposer hands out the matrix column by column. It gathers a block of
// columns at a time, so its memory grows with the rows and not the nonzeros.
type transposer struct {
	*layout
	taken  []int32 // how many entries of each row earlier blocks took
	column int     // the next one to hand out
	first  int     // the block's first column
	ends   []int   // where each of the block's columns ends in rowOf and coefs
	rowOf  []int32
	coefs  []float64
}

func newTransposer(l *layout) *transposer {
	return &transposer{layout: l, taken: make([]int32, len(l.rows))}
}

// next returns the entries of the next column, which are valid until the next call.
func (t *transposer) next() (rows []int32, coefs []float64) {
	if t.column == t.first+len(t.ends) {
		t.gather()
	}
	end := t.ends[t.column-t.first]
	start := end - t.columns[t.column].entries
	t.column++
	return t.rowOf[start:end], t.coefs[start:end]
}

func (t *transposer) gather() {
	// Each block visits every row. Taking a few cache lines from each keeps the time linear.
	budget := max(1<<16, 24*len(t.rows))
	t.first, t.ends = t.column, t.ends[:0]
	size := 0
	for j := t.first; j < len(t.columns) && size+t.columns[j].entries <= budget; j++ {
		t.ends = append(t.ends, size) // a start, until the column is filled
		size += t.columns[j].entries
	}
	t.rowOf = slices.Grow(t.rowOf[:0], size)[:size]
	t.coefs = slices.Grow(t.coefs[:0], size)[:size]
	first, ends := t.first, t.ends
	for i := range t.rows {
		r, k := &t.rows[i], int(t.taken[i])
		for ; k < len(r.cols) && int(r.cols[k])-first < len(ends); k++ {
			at := &ends[int(r.cols[k])-first]
			t.rowOf[*at], t.coefs[*at] = int32(i), r.coefs[k]
			*at++
		}
		t.taken[i] = int32(k)
	}
}
