package clique

// Walker finds neighbours in a table, for one goroutine.
type Walker struct {
	*Table
	// Steps counts the literals that were looked at.
	Steps int

	seen  []int64 // the last visit at which each literal was met
	visit int64
}

// NewWalker returns a walker over the table.
func NewWalker(t *Table) *Walker { return &Walker{Table: t, seen: make([]int64, t.Literals())} }

// Neighbours appends the literals that conflict with l to list, each once.
func (w *Walker) Neighbours(list []Literal, l Literal) []Literal {
	w.visit++
	w.seen[l] = w.visit
	for _, c := range w.Holding(l) {
		members := w.Members(c)
		w.Steps += len(members)
		for _, other := range members {
			if w.seen[other] != w.visit {
				w.seen[other] = w.visit
				list = append(list, other)
			}
		}
	}
	return list
}

// Keep drops the candidates that do not conflict with l, and l itself.
func (w *Walker) Keep(candidates []Literal, l Literal) []Literal {
	w.visit++
	for _, c := range w.Holding(l) {
		members := w.Members(c)
		w.Steps += len(members)
		for _, other := range members {
			w.seen[other] = w.visit
		}
	}
	w.Steps += len(candidates)
	kept := candidates[:0]
	for _, other := range candidates {
		if w.seen[other] == w.visit && other != l {
			kept = append(kept, other)
		}
	}
	return kept
}

// Common returns the literals that conflict with every member of a clique. It overwrites buffer.
func (w *Walker) Common(buffer, members []Literal) []Literal {
	buffer = w.Neighbours(buffer[:0], members[0])
	// Members are left out at once, as a long clique would else take the square of its length.
	w.visit++
	for _, l := range members {
		w.seen[l] = w.visit
	}
	common := buffer[:0]
	for _, other := range buffer {
		if w.seen[other] != w.visit {
			common = append(common, other)
		}
	}
	for at := 1; at < len(members) && len(common) > 0; at++ {
		common = w.Keep(common, members[at])
	}
	return common
}
