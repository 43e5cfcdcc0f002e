package lpsolve

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// elastic finds the proofs of infeasibility that the library does not give. It
// is an engine for the least amount by which every row must be eased for a point
// to exist. If that is positive, its duals are a dual ray.
type elastic struct {
	*engine
	sources []int32 // for each of its rows, the problem's own
}

// newElastic states the problem of minimising one more column, which eases every row.
func newElastic(e *engine) *elastic {
	p, inf := e.data, math.Inf(1)
	eased := &lp.Problem{
		Cost:  append(make([]float64, len(p.Cost)), 1),
		Lower: append(slices.Clone(p.Lower), 0),
		Upper: append(slices.Clone(p.Upper), inf),
	}
	var sources []int32
	for _, i := range e.rows {
		row := p.Rows[i]
		if !math.IsInf(row.Lower, 0) {
			eased.Rows, sources = append(eased.Rows, e.withEasing(row, 1, row.Lower, inf)), append(sources, i)
		}
		if !math.IsInf(row.Upper, 0) {
			eased.Rows, sources = append(eased.Rows, e.withEasing(row, -1, -inf, row.Upper)), append(sources, i)
		}
	}
	inner := newEngine(e.ctx, e.lib, eased)
	inner.isElastic = true
	return &elastic{inner, sources}
}

func (e *engine) withEasing(row lp.Row, coef, lower, upper float64) lp.Row {
	row.Cols, row.Coefs = append(slices.Clip(row.Cols), int32(len(e.x))), append(slices.Clip(row.Coefs[:len(row.Cols)]), coef)
	row.Lower, row.Upper = lower, upper
	return row
}

// provesInfeasible checks the library's verdict. If it fails, x is as near to a
// solution as it found.
func (e *engine) provesInfeasible() bool {
	if e.isElastic {
		return false // it is feasible by construction
	}
	if e.elastic == nil {
		e.elastic = newElastic(e)
	}
	for j := range e.x {
		e.elastic.SetBounds(j, e.lower[j], e.upper[j])
	}
	// Cuts are seldom the cause, so it gets them only if the rows are not.
	if proved := e.findRay(); proved || len(e.cuts) == 0 {
		return proved
	}
	for _, c := range e.cuts {
		e.elastic.AddCut(e.withEasing(c.Row, 1, c.Lower, c.Upper))
	}
	return e.findRay()
}

func (e *engine) findRay() bool {
	if status := e.elastic.Solve(tol.Primal, 0); status != lp.Optimal && status != lp.CutOff {
		return false
	}
	copy(e.x, e.elastic.x)
	var ray []lp.Multiplier
	for _, m := range e.elastic.Duals() {
		if m.Index >= 0 {
			m.Index = e.elastic.sources[m.Index]
			m.Row = &e.data.Rows[m.Index]
		} else {
			cut, length := *m.Row, len(m.Row.Cols)-1
			cut.Cols, cut.Coefs, m.Row = cut.Cols[:length], cut.Coefs[:length], &cut
		}
		ray = append(ray, m)
	}
	e.ray, _ = e.prover.Infeasible(ray)
	return e.ray != nil
}

// widened returns the row as the library gets it. While widening, a point may miss
// it by its Rounding and by some roundings of its terms, more at each attempt.
func (e *engine) widened(row lp.Row, try int) lp.Row {
	row.Lower = min(row.Lower, row.Upper)
	if !e.widening {
		return row
	}
	size := row.TermSizes(e.x)
	for _, side := range [...]float64{row.Lower, row.Upper} {
		if math.Abs(side) < infinity {
			size = max(size, math.Abs(side))
		}
	}
	margin := row.Rounding + size*min(math.Ldexp(tol.Resolution, 2*try), 2*tol.Roundoff)
	row.Lower, row.Upper = row.Lower-margin, row.Upper+margin
	return row
}
