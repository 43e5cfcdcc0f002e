package tree

import (
	"cmp"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// conflicts is clauses learnt from closed nodes (Achterberg). Each is a row of binaries,
// and is broken only if every one of them is at the bound that its coefficient prefers least.
type conflicts []*lp.Row

// conflictPool is those of the rounds so far. It changes only between rounds.
type conflictPool struct {
	all conflicts
	// byLiteral lists at 2j the clauses that column j tightens by rising, and at 2j+1 by falling.
	byLiteral [][]int32
	stale     bool
}

// maxConflicts caps the pool, as a node's time grows with it.
const maxConflicts = 2000

func (p *conflictPool) add(learnt conflicts, show func(*lp.Row)) {
	for i := 0; show != nil && i < len(learnt); i++ {
		show(learnt[i])
	}
	p.all = append(p.all, learnt...)
	p.stale = p.stale || len(learnt) > 0
}

// index readies the pool for a round. A full one keeps its shortest clauses, and of those the newest.
func (p *conflictPool) index(columns int) {
	if !p.stale {
		return
	}
	p.stale = false
	if len(p.all) > maxConflicts {
		older := p.all[:len(p.all)-maxConflicts/4]
		slices.Reverse(older)
		slices.SortStableFunc(older, func(a, b *lp.Row) int { return cmp.Compare(len(a.Cols), len(b.Cols)) })
		p.all = slices.Delete(p.all, maxConflicts/2, len(older))
	}
	if p.byLiteral == nil {
		p.byLiteral = make([][]int32, 2*columns)
	}
	for literal := range p.byLiteral {
		p.byLiteral[literal] = p.byLiteral[literal][:0]
	}
	for i, clause := range p.all {
		for at, col := range clause.Cols {
			literal := 2*col + int32(side(clause.Coefs[at] < 0))
			p.byLiteral[literal] = append(p.byLiteral[literal], int32(i))
		}
	}
}

// learns reports whether conflict analysis has yielded enough for its share of the work.
func (w *worker) learns() bool {
	return !w.task.alone && w.isDue(Rationed, w.conflictAccount)
}

// learnFromRelaxation analyses a node that the relaxation has just closed.
func (w *worker) learnFromRelaxation() {
	refuter, explains := w.relaxation.Plugin.(Refuter)
	if !explains || !w.learns() {
		return
	}
	if row := refuter.Refutation(Node{w}, Node{w}.Target()); row != nil {
		w.domain.Refute(row)
		w.learn()
	}
}

// learn analyses the domain's last failure.
func (w *worker) learn() {
	d := w.domain
	if !w.learns() {
		d.ForgetFailure()
		return
	}
	c := w.beginCall()
	if binaries := d.Conflict(10 + len(w.integers)/10); binaries != nil {
		w.task.learnt = append(w.task.learnt, d.Clause(binaries))
	}
	w.task.work += d.Operations / OperationsPerWork
	d.Operations = 0
	w.endCall(c, w.conflictAccount, false)
}

// propagateConflicts applies the clauses to the changes that they have not yet seen.
func (w *worker) propagateConflicts() bool {
	d, pool := w.domain, &w.tree.conflicts
	from, to := d.TakeUnseen()
	if from == to || len(pool.all)+len(w.task.learnt) == 0 || !w.learns() {
		return true
	}
	// The task's own are not indexed, and the last few are those of this part of the tree.
	const recent = 16
	open, entries := true, 0
	for _, clause := range w.task.learnt[max(0, len(w.task.learnt)-recent):] {
		entries += len(clause.Cols)
		open = open && apply(d, clause)
	}
	for mark := from; mark < to && open && pool.byLiteral != nil; mark++ {
		col := d.Changed(mark)
		for _, i := range pool.byLiteral[2*col+int32(side(d.IsAtLower(col)))] {
			entries += len(pool.all[i].Cols)
			open = open && apply(d, pool.all[i])
		}
	}
	work := int64(entries / 4)
	account := &w.task.accounts[w.conflictAccount]
	account.Work += work
	w.task.work += work
	if !open {
		account.Paid++
	}
	return open
}

// apply enforces a clause if at most one of its binaries can still meet it.
func apply(d *domain.Domain, clause *lp.Row) bool {
	open := 0
	for at, col := range clause.Cols {
		if d.Lower[col] < d.Upper[col] {
			open++
		} else if d.IsAtLower(col) == (clause.Coefs[at] > 0) {
			return true
		}
		if open > 1 {
			return true
		}
	}
	return d.Enforce(clause)
}
