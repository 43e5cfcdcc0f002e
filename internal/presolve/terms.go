package presolve

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// termWriter writes OWA terms in the new columns.
type termWriter struct {
	images    []image
	columns   int
	unchanged bool // every column is its own image
	merging   bool // columns may share an image, or have it out of order

	merged  []sum // scratch, by new column
	touched []int32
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
		pool, worst := newPool(nonzeros), 0.0
		for k := range source.Outcomes {
			constant := w.writeOutcome(&source.Outcomes[k], &pool)
			term.Outcomes[k] = pool.take()
			term.Outcomes[k].Constant = constant.value()
			worst = max(worst, constant.rounding)
		}
		written, rounding = append(written, &term), rounding+math.Abs(term.Factor)*worst
	}
	return written, rounding
}

// writeOutcome adds the outcome's entries to the pool, and returns its constant.
func (w *termWriter) writeOutcome(outcome *model.Linear, pool *pool) (constant sum) {
	if w.merging && w.merged == nil {
		w.merged = make([]sum, w.columns)
	}
	constant.add(1, exactly(outcome.Constant))
	for at, j := range outcome.Cols {
		image, coef := &w.images[j], outcome.Coefs[at]
		if image.offset.value != 0 {
			constant.add(coef, image.offset)
		}
		switch {
		case image.col == gone:
		case !w.merging:
			pool.add(image.col, coef)
		default:
			if w.merged[image.col].size == 0 {
				w.touched = append(w.touched, image.col)
			}
			w.merged[image.col].add(coef, exactly(image.ratio))
		}
	}
	slices.Sort(w.touched)
	for _, col := range w.touched {
		if coef := w.merged[col].significant(); coef != 0 {
			pool.add(col, coef)
		}
		w.merged[col] = sum{}
	}
	w.touched = w.touched[:0]
	return constant
}
