package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// termWriter writes OWA terms in the new columns.
type termWriter struct {
	images    []Image
	columns   int
	unchanged bool // every column is its own image
	merging   bool // columns may share an image, or have it out of order

	// Outcomes mostly have the same columns, and so share a plan and its result.
	planned, cols []int32
	moved         []move
	offset        []int32 // the places of the columns that add to the constant
}

// move takes the entry at a place in the old outcome to a new column.
type move struct {
	from, to int32
	ratio    float64
}

func (p *problem) newTermWriter(r *Reduction) *termWriter {
	return &termWriter{
		images: r.images, columns: len(r.Kept), merging: p.counts.aggregated > 0,
		unchanged: len(r.Kept) == len(p.columns) && len(p.stack) == 0,
	}
}

// rewrite returns the new terms, and the rounding that their sum gained.
func (w *termWriter) rewrite(terms []*model.Term) (written []*model.Term, rounding float64) {
	if w.unchanged {
		return terms, 0
	}
	for _, source := range terms {
		term := *source
		term.Outcomes = make([]model.Linear, len(source.Outcomes))
		nonzeros := 0
		for k := range source.Outcomes {
			nonzeros += min(len(source.Outcomes[k].Cols), w.columns)
		}
		coefs, worst := make([]float64, nonzeros), 0.0
		for k := range source.Outcomes {
			from, to := &source.Outcomes[k], &term.Outcomes[k]
			w.plan(from.Cols)
			to.Cols, to.Coefs, coefs = w.cols, coefs[:len(w.cols):len(w.cols)], coefs[len(w.cols):]
			w.gather(from, to)
			constant := w.constant(from)
			to.Constant, worst = constant.value, max(worst, constant.rounding)
		}
		written, rounding = append(written, &term), rounding+math.Abs(term.Factor)*worst
	}
	return written, rounding
}

// plan works out where the entries of an outcome with these columns go.
func (w *termWriter) plan(cols []int32) {
	if len(cols) == len(w.planned) && (len(cols) == 0 || &cols[0] == &w.planned[0] || slices.Equal(cols, w.planned)) {
		return
	}
	w.planned, w.moved, w.offset = cols, w.moved[:0], w.offset[:0]
	for at, j := range cols {
		if w.images[j].Offset != 0 {
			w.offset = append(w.offset, int32(at))
		}
		if image := &w.images[j]; image.Ratio != 0 {
			w.moved = append(w.moved, move{int32(at), image.Col, image.Ratio})
		}
	}
	if w.merging {
		slices.SortFunc(w.moved, func(a, b move) int { return cmp.Compare(a.to, b.to) })
	}
	w.cols = make([]int32, len(w.moved))
	for at, m := range w.moved {
		w.cols[at] = m.to
	}
	w.cols = slices.Clip(slices.Compact(w.cols))
}

// gather fills in the new outcome's coefficients.
func (w *termWriter) gather(from, to *model.Linear) {
	if len(w.moved) == len(w.cols) {
		for at, m := range w.moved {
			to.Coefs[at] = m.ratio * from.Coefs[m.from]
		}
		return
	}
	rest := w.moved
	for at, col := range w.cols {
		var merged sum
		for ; len(rest) > 0 && rest[0].to == col; rest = rest[1:] {
			merged.add(from.Coefs[rest[0].from], exactly(rest[0].ratio))
		}
		to.Coefs[at] = merged.significant()
	}
	if slices.Contains(to.Coefs, 0) {
		kept := newPool(len(to.Cols))
		for at, coef := range to.Coefs {
			if coef != 0 {
				kept.add(to.Cols[at], coef)
			}
		}
		*to = kept.take()
	}
}

func (w *termWriter) constant(outcome *model.Linear) number {
	if len(w.offset) == 0 {
		return exactly(outcome.Constant)
	}
	var constant sum
	constant.add(1, exactly(outcome.Constant))
	for _, at := range w.offset {
		image := &w.images[outcome.Cols[at]]
		constant.add(outcome.Coefs[at], number{image.Offset, image.rounding})
	}
	return constant.number()
}
