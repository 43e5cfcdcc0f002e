package expand

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/suggest"
)

// A gap is a value that a table does not give: its cell is empty or holds a mark
// such as NA, or its row or column is absent.

const defaultAdvice = "end the statement with `default 0` if a missing value means zero, or use the values only where `known(...)` holds"

// refuseUnlessGap takes a cell that could not be read.
func (r *paramReader) refuseUnlessGap(column int, err error) {
	if !r.rows.Missing(column) {
		notes := []string{"for " + r.element()}
		if fault, ok := errors.AsType[*table.Error](err); ok && fault.IsText && r.clause.Columns && !r.rows.IsOdd() && !r.file.HoldsNumbers(column) {
			notes = append(notes, fmt.Sprintf("if the column holds no values, name it in except(%q) or key(...) wherever `columns` reads this file", suggest.Shorten(r.file.Header[column])))
		}
		r.failData("data-value", r.clause.File, err, notes...)
	}
	if r.allowsGaps() {
		return
	}
	fault := r.rows.Errorf(column, "the cell for %s is empty", r.element())
	if !r.rows.Empty(column) {
		fault = r.rows.Errorf(column, "the cell for %s holds %q, which marks a missing value", r.element(), r.rows.Text(column))
	}
	if r.rows.IsOdd() {
		r.failData("data-missing", r.clause.File, fault) // a default would hide the mistake
	}
	r.failData("data-missing", r.clause.File, fault, defaultAdvice)
}

func (r *paramReader) storeGap(offset int) {
	if r.sparse != nil {
		r.sparse[offset] = r.fallback
	} else {
		r.values[offset] = math.Float64frombits(missingBits)
	}
}

// settleMarks decides about NA and its like in a parameter whose use does not
// tell its kind. Among other words they are labels, as NA is for Namibia.
func (r *paramReader) settleMarks() {
	if r.numbers <= r.labels && (r.labels > 0 || !r.symbol.Asked) {
		r.labels += len(r.marks)
		return
	}
	for _, offset := range r.marks {
		r.storeGap(offset)
	}
	r.given -= len(r.marks)
}

func isGap(v float64) bool {
	bits := math.Float64bits(v)
	return bits == unsetBits || bits == missingBits
}

func (r *paramReader) fillAbsent() {
	if r.sparse != nil && r.allowsGaps() || float64(r.given) == r.shape.size() {
		return
	}
	for offset := range int(r.shape.size()) {
		if r.sparse == nil && !isGap(r.values[offset]) || r.sparse != nil && r.isSet(offset) {
			continue
		}
		if !r.allowsGaps() {
			r.shape.load(offset, r.index)
			r.failData("data-missing", r.clause.File, r.file.Errorf(0, -1, "there is no row for %s", r.showElement(r.symbol.Name, r.index)), defaultAdvice)
		}
		r.values[offset] = r.fallback
	}
}

// warnOfGaps points out a table that gives no value at all, and a member that
// has none in a table that is otherwise well filled.
func (r *paramReader) warnOfGaps() {
	size := r.shape.size()
	switch {
	case !r.allowsGaps() || r.clause.Sparse || float64(r.given) == size || size < 2:
	case r.given == 0:
		r.warnOfDefault(fmt.Sprintf("%s gives no value for `%s`", r.file.Name, r.symbol.Name), len(r.shape)-1, 0)
	case r.sparse == nil && len(r.shape) > 1 && !r.symbol.Asked:
		r.warnOfEmptyMembers()
	}
}

func (r *paramReader) warnOfEmptyMembers() {
	// In a triangular or sparse matrix an empty row is no surprise.
	const wellFilled = 2.0 / 3
	n := r.shape[0].size
	triangular := len(r.shape) == 2 && n > 2 && r.shape[1].size == n && r.given == n*(n-1)/2
	empty, rest := r.emptyMembers(), 1.0
	for i, d := range r.shape {
		rest *= float64(d.size - len(empty[i]))
	}
	for i, d := range r.shape {
		// An absent column beside a spare one is suspect in any matrix. Otherwise,
		// a member with a single cell is only an empty cell.
		mismatched := i == len(r.shape)-1 && r.spare != nil && len(r.cells) < d.size
		if !mismatched && (triangular && len(empty[0]) == len(empty[1]) || float64(r.given) <= wellFilled*rest || float64(d.size) == r.shape.size()) {
			continue
		}
		member := make([]float64, d.width)
		positions := slices.DeleteFunc(empty[i], func(p int) bool {
			d.load(p, member)
			return slices.ContainsFunc(member, func(v float64) bool { return r.kept[r.label(v)] })
		})
		if len(positions) == 0 {
			continue
		}
		d.load(positions[0], member)
		message := fmt.Sprintf("%s gives `%s` no value for %s of %s", r.file.Name, r.symbol.Name, r.showMember(member), d.name)
		if len(positions) > 1 {
			message += fmt.Sprintf(", nor for %d more", len(positions)-1)
		}
		r.warnOfDefault(message, i, positions[0])
	}
}

// emptyMembers returns, for each dimension, the positions that have only gaps.
func (r *paramReader) emptyMembers() [][]int {
	empty, stride := make([][]int, len(r.shape)), len(r.values)
	for i, d := range r.shape {
		outer := stride
		stride /= d.size
		for p := range d.size {
			filled := false
			for start := p * stride; !filled && start < len(r.values); start += outer {
				filled = slices.ContainsFunc(r.values[start:start+stride], func(v float64) bool { return !isGap(v) })
			}
			if !filled {
				empty[i] = append(empty[i], p)
			}
		}
	}
	return empty
}

// warnOfDefault takes the dimension and the position of a member without values.
// That is only worth a note, unless a column that is not read stands in its place.
func (r *paramReader) warnOfDefault(message string, dimension, position int) {
	const advice = "add `sparse` to the statement if that is meant"
	if r.clause.Default != nil {
		message += ", so the default stands throughout"
	}
	d := r.shape[dimension]
	if r.spare == nil || dimension < len(r.shape)-1 || len(r.cells) == d.size {
		r.noteTable(r.clause, message+"; "+advice+".")
		return
	}
	notes := []string{fmt.Sprintf("the column %q is no member, and is not read", suggest.Shorten(r.spare[0]))}
	if note := headingDateNote(r.label(d.component(position, d.width-1)), r.spare); note != "" {
		notes = append(notes, note)
	}
	r.warn("only-default", r.clause.File, message, append(notes, advice)...)
}
