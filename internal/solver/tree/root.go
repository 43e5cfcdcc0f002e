package tree

import (
	"math"
	"slices"
)

// solveRoot solves the first relaxation, strengthens it by cuts and runs the heuristics.
// It leaves the root as the one open node, unless that is closed.
func (t *tree) solveRoot() error {
	if err := t.startWorkers(1); err != nil {
		return err
	}
	w, first := t.workers[0], t.loneTask(&subtree{state: t.options.Root, bound: math.Inf(-1)})
	first.provedBound = math.Inf(-1)
	w.take(first)
	w.load(first.root)
	w.atRoot = true
	verdict := w.processRoot()
	w.atRoot = false
	t.merge(&first.findings)
	t.unbounded = verdict == Unbounded
	if verdict == Closed {
		t.nodes++
		return nil
	}
	root := w.interrupted(verdict)
	if verdict == Solved || verdict == Unsolved {
		root.state, root.retry = w.state(), false
	}
	t.fixing.root, t.fixing.excluded = root, t.closed
	t.open.Nodes = []*subtree{root}
	t.prune()
	if verdict != Solved || len(t.open.Nodes) == 0 {
		return nil
	}
	if err := t.promoteCuts(root); err != nil {
		return err
	}
	if restart, _ := t.considerRestart(); restart == nil {
		t.runHeuristics(root, AfterCuts)
	}
	return nil
}

func (w *worker) processRoot() Verdict {
	w.runHeuristics(BeforeLP)
	if !w.propagate() {
		return Closed
	}
	verdict := w.relaxIfDue()
	if verdict == Solved {
		w.tree.rootPoint = slices.Clone(w.x)
	}
	if verdict == Solved && len(w.fractional) > 0 {
		w.runHeuristics(BeforeCuts)
		if w.bound < w.cutoff && w.provisional {
			verdict = w.relaxIfDue()
		}
		if verdict == Solved && w.bound < w.cutoff && w.linear != nil {
			verdict = w.cutRoot()
		}
	}
	if verdict != Solved || len(w.fractional) > 0 {
		return verdict
	}
	cost := w.offer(w.x)
	switch {
	case w.isSettledBy(cost):
		return Closed
	case len(w.integers) == 0:
		return w.settleLeaf(cost)
	}
	return Solved
}

// cutRoot adds rounds of cuts until they stop raising the bound.
func (w *worker) cutRoot() Verdict {
	const maxStalled = 4
	pool, first, stalled := w.tree.pool, w.bound, 0
	limit := 20 + min(180, len(w.Cost)/2)
	for range w.tree.options.CutRounds {
		for _, separator := range w.separators {
			if !w.mustStop() && (stalled < maxStalled/2 || separator.Use != RootOnly) {
				w.separate(separator, w.x, pool.Add)
			}
		}
		cuts, before := pool.Select(w.x, limit), w.bound
		if len(cuts) == 0 {
			break
		}
		for _, cut := range cuts {
			w.linear.AddCut(cut)
		}
		if verdict := w.relaxIfDue(); verdict != Solved {
			return verdict
		}
		worthwhile := 0.01 * (w.bound - first)
		if !math.IsInf(w.cutoff, 1) {
			worthwhile = max(worthwhile, 0.001*(w.cutoff-w.bound))
		}
		stalled++
		if w.bound-before > worthwhile {
			stalled = 0
		}
		if stalled > maxStalled || len(w.fractional) == 0 {
			break
		}
	}
	return Solved
}

// promoteCuts makes the separators' cuts that bind at the root rows of the
// problem, which spares every node finding them again.
func (t *tree) promoteCuts(root *subtree) error {
	if root.state.Basis == nil {
		return nil
	}
	basis := *root.state.Basis
	basis.Cuts, basis.Rows = nil, slices.Clone(basis.Rows)
	for _, cut := range root.state.Basis.Cuts {
		if t.pool.Take(&cut) {
			basis.Rows = append(basis.Rows, int32(len(t.Rows)+len(t.cuts)))
			t.cuts = append(t.cuts, cut.WithoutZeros())
		} else {
			basis.Cuts = append(basis.Cuts, cut)
		}
	}
	// Each node scans what is left, which must not cost more than its LP.
	entries := 0
	for _, row := range t.Rows {
		entries += len(row.Cols)
	}
	t.pool.Keep(entries)
	if len(t.cuts) == 0 {
		return nil
	}
	strengthened := *t.Problem
	strengthened.Rows = slices.Concat(t.Rows, t.cuts)
	t.closeWorkers()
	t.Problem = &strengthened
	root.state.Basis = &basis
	return t.startWorkers(1)
}
