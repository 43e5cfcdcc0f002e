package expand

import (
	"fmt"
	"slices"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/suggest"
)

func (r *paramReader) chooseMatrixColumns() {
	at := len(r.index) - 1
	r.keys = r.keyColumns(r.file, r.clause, at)
	last := r.shape[len(r.shape)-1]
	r.guessIn(r.shape[:len(r.shape)-1])
	r.ragged = last.width > 1
	wanted := last.set
	if r.ragged {
		wanted = &set{arity: 1}
		for p := range last.size {
			wanted.add([]float64{last.component(p, last.width-1)})
		}
	}
	present := make([]bool, wanted.size)
	matrix := table.Matrix{Name: r.symbol.Name, IsLabel: func(text string) bool { return r.isLabel(at, text) }}
	var others []table.Heading
	take := func(heading table.Heading, key []float64) bool {
		p := wanted.find(key)
		if p < 0 || present[p] {
			return false
		}
		r.cells, present[p] = append(r.cells, valueCell{heading.Column, key[0], p}), true
		return true
	}
	for _, heading := range r.headings(r.file, r.clause, r.keys, matrix) {
		if !take(heading, []float64{r.keyValue(heading.Key)}) {
			others = append(others, heading)
		}
	}
	for _, heading := range others {
		key := []float64{r.keyValue(heading.Key)}
		if label := r.label(key[0]); len(r.cells) == wanted.size || !r.respell(key, at) || !take(heading, key) {
			r.spare = append(r.spare, label)
		}
	}
	r.file.NoteColumns(r.spare, fmt.Sprintf("of `%s`, for lack of such a member", r.symbol.Name))
	var words []string
	for _, label := range r.spare {
		if isText(r.intern(label)) {
			words = append(words, label)
		}
	}
	for p, found := range present {
		if !found {
			r.absentColumn(wanted.component(p, 0), words)
		}
	}
}

// absentColumn lets the default stand for a whole column, unless a heading that
// is no member looks like a slip for it.
func (r *paramReader) absentColumn(member float64, spare []string) {
	// Slips are sought only so long; warnOfGaps still tells of the other absent columns.
	const mostComparisons = 50_000
	near, misspelt := "", false
	if r.comparisons <= mostComparisons {
		r.comparisons += len(spare)
		r.spend(len(spare))
		near, misspelt = suggest.Nearest(r.label(member), spare)
	}
	if r.allowsGaps() && !misspelt {
		return
	}
	var notes []string
	if note := headingDateNote(r.label(member), r.spare); note != "" {
		notes = []string{note}
	} else if slices.ContainsFunc(r.keys, func(k int) bool { return k >= 0 && r.file.Header[k] == r.label(member) }) {
		notes = []string{"the column of that name is read as a key here; if it is no member, leave it out of the set with `except(...)`"}
	} else if misspelt {
		notes = []string{fmt.Sprintf("did you mean the column %q? If not, list it in `except(...)`", near)}
	}
	r.failData("data-missing", r.clause.File, r.file.Errorf(r.file.HeaderLine, -1, "there is no column %s for `%s`", r.show(member), r.symbol.Name), notes...)
}
