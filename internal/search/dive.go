package search

import "math"

// searchNearby looks for a good solution near the node's point: from the root,
// and now and then from other nodes. It leaves the node as it found it.
func (w *worker) searchNearby() {
	if w.task.nodes < w.nextSearch {
		return
	}
	w.nextSearch = w.task.nodes + 64 + w.tree.nodes/64
	switch {
	case w.swaps != nil && w.atRoot():
		w.swaps.improve(w.x, 30)
	case w.swaps != nil:
		w.swaps.improve(w.x, 6)
	case w.task.dives:
		w.task.dives = false
		w.dive()
	}
}

// dive rounds up one column after another, the nearest first, until the point
// is integral. Raising a column settles more of a typical model than lowering one.
func (w *worker) dive() {
	bound, trail, slot := w.bound, len(w.trail), len(w.forks)
	w.engine.Save(slot)
	w.before = append(w.before[:0], w.x...)
	w.diving = true
	for range 2 * len(w.integers) {
		if len(w.fractional) == 0 {
			w.offer(w.x)
			break
		}
		nearest, most := w.fractional[0], 0.0
		for _, col := range w.fractional {
			if fraction := w.x[col] - math.Floor(w.x[col]); fraction > most {
				nearest, most = col, fraction
			}
		}
		up, down, mark := w.branchOn(nearest, true), w.branchOn(nearest, false), len(w.trail)
		w.engine.Save(slot + 1)
		if w.tighten(w.child(up)); w.relax() == split {
			continue
		}
		w.undo(mark)
		w.engine.Restore(slot + 1)
		w.bound = down.parentBound
		if w.tighten(w.child(down)); w.relax() != split {
			break
		}
	}
	w.diving = false
	w.undo(trail)
	w.engine.Restore(slot)
	w.bound = bound
	copy(w.x, w.before)
	w.findFractional()
}
