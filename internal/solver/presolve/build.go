package presolve

import (
	"cmp"
	"slices"

	"github.com/owac/owac/model"
)

// reduction writes out what is left of the problem.
func (p *problem) reduction() *Reduction {
	p.removeFixed()
	reduced := *p.source
	r := &Reduction{Model: &reduced, source: p.source, fixed: make([]float64, len(p.columns)), stack: p.stack, counts: p.counts}
	r.Kept = make([]int32, 0, len(p.columns))
	for j := range p.columns {
		if c := &p.columns[j]; c.removed {
			r.fixed[j] = c.bounds[stated][lower].value
		} else {
			r.Kept = append(r.Kept, int32(j))
		}
	}
	r.images, reduced.Columns = p.images(r.Kept), make([]model.Column, len(r.Kept))
	for at, j := range r.Kept {
		column, bounds := &reduced.Columns[at], &p.columns[j].bounds[stated]
		*column = p.source.Columns[j]
		column.Lower, column.Upper = bounds[lower].value+0, bounds[upper].value+0
	}
	terms := p.newTermWriter(r)
	reduced.Objective.Linear = p.objective(r.Kept)
	reduced.Objective.Terms, _ = terms.rewrite(p.source.Objective.Terms)
	reduced.Rows = p.remainingRows(terms)
	return r
}

func (p *problem) objective(kept []int32) model.Linear {
	sign, size := p.source.Objective.Sign(), min(len(kept), len(p.source.Objective.Cols))
	l := model.Linear{Cols: make([]int32, 0, size), Coefs: make([]float64, 0, size), Constant: sign*p.constant.value() + 0}
	for at, j := range kept {
		if cost := p.columns[j].cost.value; cost != 0 {
			l.Cols, l.Coefs = append(l.Cols, int32(at)), append(l.Coefs, sign*cost)
		}
	}
	return l
}

func (p *problem) remainingRows(terms *termWriter) []model.Row {
	renumbered := terms.columns < len(p.columns)
	count, nonzeros := 0, 0
	for i := range p.rows {
		if r := &p.rows[i]; !r.removed {
			count++
			if renumbered || r.rewritten {
				nonzeros += int(r.length)
			}
		}
	}
	rows, pool := make([]model.Row, 0, count), newPool(nonzeros)
	for i := range p.rows {
		r := &p.rows[i]
		if r.removed {
			continue
		}
		r.settle()
		written := p.source.Rows[i]
		if renumbered || r.rewritten {
			if r.rewritten && p.counts.aggregated > 0 {
				slices.SortFunc(r.entries, func(a, b entry) int { return cmp.Compare(a.col, b.col) })
			}
			for e := range r.all() {
				pool.add(terms.images[e.col].Col, e.coef)
			}
			written.Linear = pool.take()
		}
		written.Terms, written.Rounding = terms.rewrite(written.Terms)
		written.Lower, written.Upper, written.Rounding = r.sides[lower], r.sides[upper], written.Rounding+r.rounding
		rows = append(rows, written)
	}
	return rows
}

// pool cuts many linear expressions from one allocation.
type pool struct {
	cols  []int32
	coefs []float64
}

func newPool(size int) pool { return pool{make([]int32, 0, size), make([]float64, 0, size)} }

func (p *pool) add(col int32, coef float64) {
	p.cols, p.coefs = append(p.cols, col), append(p.coefs, coef)
}

// take returns what was added since the last call.
func (p *pool) take() model.Linear {
	l := model.Linear{Cols: slices.Clip(p.cols), Coefs: slices.Clip(p.coefs)}
	p.cols, p.coefs = p.cols[len(p.cols):], p.coefs[len(p.coefs):]
	return l
}
