package lpsolve

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
)

// update gives the library the current rows, bounds and basis.
func (e *engine) update(try int) bool {
	if e.settings != try {
		e.unload() // scaling cannot be taken back
	}
	if e.problem == nil && !e.load(try) {
		return false
	}
	for ; e.loaded < len(e.cuts); e.loaded++ {
		if !e.loadCut(e.cuts[e.loaded]) {
			return false
		}
	}
	for j, lower := range e.lower {
		upper := e.upper[j]
		if part := e.negative[j]; part != 0 {
			if !e.give(part, limits{max(-upper, 0), max(-lower, 0)}) {
				return false
			}
			lower, upper = max(lower, 0), max(upper, 0)
		}
		if !e.give(int32(j), limits{lower, upper}) {
			return false
		}
	}
	return e.writeBasis()
}

func (e *engine) give(col int32, bounds limits) bool {
	if e.given[col] == bounds {
		return true
	}
	e.given[col] = bounds
	return e.problem.setBounds(col, bounds.lower, bounds.upper)
}

func (e *engine) load(try int) bool {
	rows := make([]lp.Row, len(e.rows))
	for k, i := range e.rows {
		rows[k] = e.widened(e.data.Rows[i], try)
	}
	p, err := newProblem(e.ctx, e.lib, e.cost, rows, e.split)
	if err != nil {
		return false
	}
	e.problem, e.settings = p, try
	e.given = slices.Repeat([]limits{{0, math.Inf(1)}}, len(e.basis.columns))
	lib, a := e.lib, attempts[try]
	lib.setScaling(p.h, a.scaling)
	lib.setSimplexType(p.h, a.simplex)
	lib.setPivoting(p.h, a.pricing)
	lib.setImprove(p.h, a.improve)
	lib.setAntiDegen(p.h, a.perturb)
	lib.setEpsPrimal(p.h, a.primalTolerance)
	lib.setEpsPivot(p.h, a.pivotTolerance)
	lib.setSplitFrom(p.h, -infinity)
	return true
}

// setLimits bounds the next solve. A callback at each pivot would cost more than
// the pivot on a small problem, which therefore gets a timeout if it can.
func (e *engine) setLimits(pivots int64) {
	p, size := e.problem, len(e.rows)+len(e.cuts)+len(e.basis.columns)
	p.watch.steps, p.watch.maxSteps, p.watch.gaveUp = 0, int64(2000+100*size), false // more means cycling
	if p.watch.maxPivots = pivots; len(e.rows)+len(e.x) <= small && !e.cycles && pivots == 0 {
		e.lib.putAbort(p.h, 0, nil)
		e.lib.setTimeout(p.h, 1)
	} else {
		e.lib.putAbort(p.h, e.lib.onAbort, p.watch)
		e.lib.setTimeout(p.h, 0)
	}
}

func (e *engine) loadCut(c *cut) bool {
	p := e.problem
	for i, col := range c.Cols {
		p.push(col+1, c.Coefs[i])
		if part := e.negative[col]; part != 0 {
			p.push(part+1, -c.Coefs[i])
		}
	}
	count, coefs, cols := p.take()
	return e.lib.addRow(p.h, count, coefs, cols, kindAtLeast, finite(e.widened(c.Row, e.settings).Lower))
}

const maxIdle = 10

// dropIdleCuts forgets cuts that have been slack for a while. The library's
// time for a solve grows with every row.
func (e *engine) dropIdleCuts() {
	for i := len(e.cuts) - 1; i >= 0; i-- {
		c := e.cuts[i]
		if c.binding || c.idle <= maxIdle {
			continue
		}
		c.present = false
		e.cuts = slices.Delete(e.cuts, i, i+1)
		if i < e.loaded {
			e.loaded--
			if !e.lib.deleteRow(e.problem.h, int32(len(e.rows)+i+1)) {
				e.unload()
			}
		}
	}
}
