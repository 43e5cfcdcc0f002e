package tree

import (
	"math"
	"slices"
)

// solveRoot solves the first LP, strengthens it by cuts and runs the heuristics.
// It leaves the root as the one open node, unless that is closed.
func (t *tree) solveRoot() error {
	if err := t.startWorkers(1); err != nil {
		return err
	}
	w, first := t.workers[0], &task{root: &subtree{bound: math.Inf(-1)}}
	w.begin(first)
	w.atRoot = true
	w.runHeuristics(BeforeLP)
	result := w.relax()
	if result == split && len(w.fractional) > 0 {
		if w.runHeuristics(BeforeCuts); w.bound < w.cutoff {
			result = w.cutRoot()
		}
	}
	if result == split && len(w.fractional) == 0 {
		result, _ = w.settle()
	}
	root := &subtree{bound: w.bound, retry: result == failed}
	if result == split {
		w.engine.Save(0)
		root.start = w.engine.Export(0)
	}
	w.atRoot = false
	w.end()
	t.merge(&first.findings)
	if result == closed {
		t.nodes++
		return nil
	}
	t.open.Nodes, t.fixing.rootBound = []*subtree{root}, root.bound
	if t.prune(); result != split || len(t.open.Nodes) == 0 {
		return nil
	}
	if t.promoteCuts(root) {
		if err := t.startWorkers(1); err != nil {
			return err
		}
	}
	if t.considerRestart() == nil {
		t.runHeuristics(root, AfterCuts)
	}
	t.report(t.best.Cost, t.bound())
	return nil
}

// cutRoot adds rounds of cuts until they stop raising the bound.
func (w *worker) cutRoot() verdict {
	t, first, stalled := w.tree, w.bound, 0
	limit := 20 + min(180, len(w.Cost)/2)
	for round := 0; round < t.options.CutRounds && len(w.fractional) > 0; round++ {
		for _, s := range w.techniques.NodeSeparators {
			s.Separate(w.x, t.pool.Add)
		}
		for _, s := range w.techniques.Separators {
			if stalled < 2 && t.ctx.Err() == nil {
				s.Separate(w.x, t.pool.Add)
			}
		}
		cuts, before := t.pool.Select(w.x, limit), w.bound
		if len(cuts) == 0 {
			break
		}
		for _, cut := range cuts {
			w.engine.AddCut(cut)
		}
		if result := w.relax(); result != split {
			return result
		}
		worthwhile := 0.01 * (w.bound - first)
		if !math.IsInf(w.cutoff, 1) {
			worthwhile = max(worthwhile, 0.001*(w.cutoff-w.bound))
		}
		if stalled++; w.bound-before > worthwhile {
			stalled = 0
		}
		if stalled > 4 {
			break
		}
	}
	return split
}

// promoteCuts makes the separators' cuts that bind at the root rows of the
// problem, which spares every node finding them again. It reports if there were any.
func (t *tree) promoteCuts(root *subtree) bool {
	start := *root.start
	start.Cuts, start.Rows = nil, slices.Clone(start.Rows)
	for _, cut := range root.start.Cuts {
		if t.pool.Take(&cut) {
			start.Rows = append(start.Rows, int32(len(t.Rows)+len(t.cuts)))
			t.cuts = append(t.cuts, cut.WithoutZeros())
		} else {
			start.Cuts = append(start.Cuts, cut)
		}
	}
	// Each node scans what is left, which must not cost more than its LP.
	entries := 0
	for _, row := range t.Rows {
		entries += len(row.Cols)
	}
	if t.pool.Keep(entries); len(t.cuts) == 0 {
		return false
	}
	strengthened := *t.Problem
	strengthened.Rows = slices.Concat(t.Rows, t.cuts)
	t.adopt(&strengthened)
	root.start = &start
	return true
}
