package sparse

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// cutPool holds the cuts. One becomes a row when the point violates it, without
// a new factorisation, and stops being one at a factorisation that finds it slack.
type cutPool struct {
	pool   []*row // the cuts that a solve must meet, the rows among them
	solves int    // the clock by which they age
	streak int    // solves with new cuts since the bounds or costs last changed
	hasNew bool

	// Cuts that nothing holds leave their memory to later ones.
	unusedSparse, unusedDense []*row
	denseCuts                 []*row
	everyColumn               []int32
	violated, kept            []*row
}

type cutState struct {
	number   int32 // among the rows, or none
	holders  int32 // the pool and the snapshots
	pooled   bool
	lastUsed int // the solve in which it was added, violated or binding
	miss     float64
	exported *lp.Row // a copy that is never changed, which all starts share
}

func (e *engine) AddCut(cut lp.Row) {
	e.store(cut)
	e.hasNew, e.stalls = true, 0
}

// store puts a copy of the cut in the pool.
func (e *engine) store(cut lp.Row) *row {
	var r *row
	coefs := cut.Coefs[:len(cut.Cols)]
	if e.isDense(coefs) {
		r = e.newDenseCut()
		dst := r.Coefs
		clear(dst)
		for i, col := range cut.Cols {
			dst[col] = coefs[i]
		}
	} else {
		if r = pop(&e.unusedSparse); r == nil {
			r = &row{line: none}
		}
		r.Cols, r.Coefs = r.Cols[:0], r.Coefs[:0]
		for i, col := range cut.Cols {
			if coefs[i] != 0 {
				r.Cols, r.Coefs = append(r.Cols, col), append(r.Coefs, coefs[i])
			}
		}
	}
	r.Lower, r.Upper, r.Rounding, r.cutState = cut.Lower, math.Inf(1), cut.Rounding, cutState{number: none}
	e.mostAllowed = max(e.mostAllowed, 2*cut.Rounding)
	e.keepInPool(r)
	return r
}

func pop(rows *[]*row) (r *row) {
	if last := len(*rows) - 1; last >= 0 {
		r, *rows = (*rows)[last], (*rows)[:last]
	}
	return r
}

// newDenseCut returns a cut whose coefficients are a line of the dense matrix.
func (e *engine) newDenseCut() *row {
	if r := pop(&e.unusedDense); r != nil {
		return r
	}
	for j := len(e.everyColumn); j < e.n; j++ {
		e.everyColumn = append(e.everyColumn, int32(j))
	}
	line := e.staticLines + len(e.denseCuts)
	if (line+1)*e.dense.Stride > len(e.dense.Data) {
		larger := kernel.NewMatrix(line+len(e.denseCuts)+4, e.n)
		copy(larger.Data, e.dense.Data)
		e.dense = larger
		for _, r := range e.denseCuts {
			r.Coefs = e.dense.Row(int(r.line))[:e.n]
		}
	}
	r := &row{Row: lp.Row{Cols: e.everyColumn, Coefs: e.dense.Row(line)[:e.n]}, line: int32(line)}
	e.denseCuts = append(e.denseCuts, r)
	return r
}

func (p *cutPool) keepInPool(r *row) {
	if r.lastUsed = p.solves; !r.pooled {
		r.pooled, p.pool = true, append(p.pool, r)
		r.holders++
	}
}

func (p *cutPool) release(r *row) {
	if r.holders--; r.holders > 0 {
		return
	}
	if r.exported = nil; r.line == none {
		p.unusedSparse = append(p.unusedSparse, r)
	} else {
		p.unusedDense = append(p.unusedDense, r)
	}
}

// ageCuts ends a solve, and forgets the cuts that have long been slack. A long
// run of cuts at one node keeps them longer, or it might cycle.
func (e *engine) ageCuts() {
	const lifetime = 10
	if e.hasNew {
		e.streak++
	}
	e.hasNew = false
	kept := e.pool[:0]
	for _, r := range e.pool {
		if r.number != none && e.position[e.slack(r.number)] == none {
			r.lastUsed = e.solves
		}
		if r.number != none || e.solves-r.lastUsed <= lifetime+e.streak/2 {
			kept = append(kept, r)
		} else {
			r.pooled = false
			e.release(r)
		}
	}
	e.pool = kept
	e.solves++
}

// activateViolated makes rows of the pooled cuts that the point violates. Dense
// ones are costly and tend to be alike, so only the worst of those are taken.
func (e *engine) activateViolated() bool {
	violated, worst := e.violated[:0], 0.0
	for _, r := range e.pool {
		if r.number != none {
			continue
		}
		if r.miss = r.Lower - e.activity(r, e.x); r.miss > tol.Feasibility(r.Lower)+r.Rounding {
			if violated = append(violated, r); r.line != none {
				worst = max(worst, r.miss)
			}
		}
	}
	e.violated = violated
	for _, r := range violated {
		if r.line != none && r.miss < 0.9*worst {
			continue
		}
		position := e.activate(r, r.Lower-r.miss)
		if len(violated) > 1 {
			e.factors.SolveLeaving(position, &e.rho)
			e.weights[position], _ = e.rho.Norms()
		}
		e.updateMerit(position)
	}
	return len(violated) > 0
}

// activateAll makes a row of every pooled cut for the rest of the solve. A ray
// cannot be trusted without them.
func (e *engine) activateAll() (found bool) {
	e.keepRows = true
	for _, r := range e.pool {
		if r.number == none {
			e.updateMerit(e.activate(r, e.activity(r, e.x)))
			found = true
		}
	}
	return found
}

// activate makes a row of a cut, and returns the position of its slack.
func (e *engine) activate(r *row, activity float64) int32 {
	r.lastUsed = e.solves
	position := int32(len(e.basic))
	slack := e.addRow(r)
	entries := &e.spare
	entries.Clear()
	if r.line != none {
		for at, variable := range e.basic {
			if int(variable) < e.n && r.Coefs[variable] != 0 {
				entries.Add(int32(at), r.Coefs[variable])
			}
		}
	} else {
		for i, col := range r.Cols {
			if at := e.position[col]; at != none {
				entries.Add(at, r.Coefs[i])
			}
		}
	}
	e.factors.AppendRow(entries)
	e.x[slack], e.position[slack] = activity, position
	e.basic, e.weights = append(e.basic, slack), append(e.weights, 1)
	return position
}

// addRow appends a cut to the rows, and returns its slack, which is nonbasic.
func (e *engine) addRow(r *row) int32 {
	e.reserve(len(e.rows) + 1)
	e.pushRow(r)
	v := e.slack(r.number)
	e.lower[v], e.upper[v], e.position[v] = r.Lower, r.Upper, none
	e.cost[v], e.x[v], e.reduced[v], e.direction[v] = 0, 0, 0, 0
	return v
}

// removeRows leaves the given number of rows.
func (e *engine) removeRows(count int) {
	e.clearSlacks(count)
	e.popRows(count)
}

// clearSlacks zeroes the slacks from a row on, which become the kernels' padding.
func (e *engine) clearSlacks(first int) {
	clear(e.direction[e.firstSlack+first : e.variables()])
	clear(e.cost[e.firstSlack+first : e.variables()])
}

// isIdle reports whether a cut's row can go back to the pool.
func (e *engine) isIdle(r *row) bool {
	const sparseLifetime = 3 // such a row is cheap, and would lose its steepest-edge weight
	v := e.slack(r.number)
	return e.position[v] != none && e.x[v] >= r.Lower && e.cost[v] == 0 && (r.line != none || e.solves-r.lastUsed > sparseLifetime)
}

// removeIdleRows takes the idle cuts out of the basis, which must then be factored.
func (e *engine) removeIdleRows() {
	first := slices.IndexFunc(e.rows[e.static:], e.isIdle)
	if first == none {
		return
	}
	first += e.static
	kept := e.kept[:0]
	for _, r := range e.rows[first:] {
		from, to := e.slack(r.number), e.slack(int32(first+len(kept)))
		if e.isIdle(r) {
			e.basic[e.position[from]] = none
			continue
		}
		for _, v := range [...][]float64{e.cost, e.lower, e.upper, e.x, e.reduced, e.direction} {
			v[to] = v[from]
		}
		if e.position[to] = e.position[from]; e.position[to] != none {
			e.basic[e.position[to]] = to
		}
		kept = append(kept, r)
	}
	e.kept = kept
	e.clearSlacks(first + len(kept))
	e.popRows(first)
	for _, r := range kept {
		e.pushRow(r)
	}
	e.closeGaps()
	e.allowances = e.allowances[:0]
}
