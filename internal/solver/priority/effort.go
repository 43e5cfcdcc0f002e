package priority

import (
	"cmp"
	"slices"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
)

// workLimit returns the work that the search over the integers may take, or 0 if
// setting it up would take as much. Work is counted as search.Options counts it.
func (t *tieBreak) workLimit() int64 {
	const (
		share     = 10          // of the first solve's work
		most      = 100_000_000 // a second or two, as only one thread does it
		setUp     = 100         // for each nonzero
		nodeWork  = 1000        // where a solver counts only nodes
		tinyModel = 1000        // nonzeros, with which a model always gets tinyWork
		tinyWork  = 300_000
		// ampleWork is some 20 ms. That is little beside running another program,
		// and well spent on outcomes with columns of their own, which waste the most.
		ampleWork = 2_000_000
	)
	work, nonzeros := cmp.Or(t.first.Work, nodeWork*t.first.Nodes), int64(t.held.Size().Nonzeros)
	work = min(most, work/share)
	ownColumns := func(term *model.Term) bool { return outcomesShareLittle(term, len(t.held.Columns)) }
	if !t.first.OwnSearch || t.first.Structure == nil && slices.ContainsFunc(t.terms, ownColumns) {
		work = max(work, ampleWork)
	}
	switch {
	case nonzeros <= tinyModel:
		return max(work, tinyWork)
	case work < 2*setUp*nonzeros:
		return 0
	}
	return work - setUp*nonzeros
}

// outcomesShareLittle reports whether a column of the term is in at most two outcomes, on average.
func outcomesShareLittle(term *model.Term, columns int) bool {
	support, nonzeros := inspect.Support(term, columns)
	return nonzeros <= 2*support
}
