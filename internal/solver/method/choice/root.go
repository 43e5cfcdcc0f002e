package choice

import (
	"math"
	"slices"
)

// solveRoot finds first solutions, and narrows the ranges for as long as that
// pays. It leaves the root open, unless that settles the matter.
func (t *ownTree) solveRoot(whole *layout) error {
	if t.use(whole); whole.scaled.Contradictory {
		return nil
	}
	t.open.Nodes, t.nodes = []*node{t.newRoot()}, 1
	if len(t.clients) > 0 {
		if err := t.atRoot((*worker).construct); err != nil {
			return err
		}
	}
	const maxPasses, searchPasses = 30, 3
	for pass, gap := 0, math.Inf(1); pass < maxPasses && t.goesOn(); pass++ {
		t.shrink()
		err := t.atRoot(func(w *worker) verdict { return w.relaxRoot(pass < searchPasses) })
		if err == nil && t.goesOn() && t.best.point == nil && pass == 0 {
			err = t.searchPlainly()
		}
		if err != nil || !t.goesOn() {
			return err
		}
		before := gap
		if gap = t.best.cost - t.open.Nodes[0].bound; !(gap < (1-worthProbing)*before) || t.hasThresholds() {
			break
		}
		if err := t.atRoot(func(w *worker) verdict { return w.probeCounts(1) }, func(w *worker) verdict { return w.probeCounts(-1) }); err != nil {
			return err
		}
	}
	if t.goesOn() {
		t.shrink()
	}
	return nil
}

func (p *problem) newRoot() *node {
	return &node{ranges: []step{{len(p.losses), 0, p.total}}, opened: interval{0, math.Inf(1)}, bound: math.Inf(-1)}
}

func (t *ownTree) goesOn() bool { return len(t.open.Nodes) > 0 && t.ctx.Err() == nil }

// atRoot lets workers tighten the root, which is the only open node, side by side.
// It keeps the narrowest of their ranges.
func (t *ownTree) atRoot(works ...func(*worker) verdict) error {
	if !t.goesOn() {
		return nil
	}
	tasks := slices.Repeat([]task{{root: t.open.Nodes[0]}}, len(works))
	t.open.Nodes = nil
	err := t.each(tasks, func(w *worker, i int) {
		w.enter(&tasks[i])
		result := works[i](w)
		if result == stopped {
			w.start, w.restart = nil, true
		}
		if result != closed {
			w.suspend(origin{})
		}
	})
	if len(t.open.Nodes) < len(works) || !t.open.Nodes[0].intersect(t.open.Nodes[1:]) {
		t.open.Nodes = nil
	}
	t.open.Nodes = t.open.Nodes[:min(1, len(t.open.Nodes))]
	return err
}

// relaxRoot solves the root while no other worker runs, and so may report as it
// goes. If it searches for solutions and finds one, it solves the root again.
func (w *worker) relaxRoot(searches bool) verdict {
	report := func(bound float64) {
		if best, progress := w.task.best.cost, w.tree.options.Progress(); progress != nil {
			progress(best, min(best, max(w.bound, bound)), w.tree.nodes)
		}
	}
	relax := func() (verdict, bool) {
		w.watch = report
		defer func() { w.watch = nil }()
		return w.relax()
	}
	result, solved := relax()
	if before := w.task.best.cost; solved && searches {
		report(w.bound)
		if w.search(); w.task.best.cost < before {
			result, _ = relax()
		}
	}
	return result
}

// intersect takes on the ranges and bounds of other views of the same node, and
// reports whether any count is left.
func (n *node) intersect(others []*node) bool {
	var r ranges
	r.unpack(n.ranges)
	for _, other := range others {
		from := 0
		for _, s := range other.ranges {
			if !r.atLeast(s.end-1, s.lower) || !r.atMost(from, s.upper) {
				return false
			}
			from = s.end
		}
		if n.bound = max(n.bound, other.bound); !r.atMost(from, 0) {
			return false
		}
	}
	n.ranges = r.pack()
	return true
}

// shrink lays the problem out anew once the root has fixed many of its columns.
func (t *ownTree) shrink() {
	root, columns := t.open.Nodes[0], slices.Clone(t.columns)
	if 4*len(root.path) <= len(t.kept) {
		return
	}
	for j := range columns {
		columns[j].Lower, columns[j].Upper = t.fixed[j], t.fixed[j]
	}
	for col, j := range t.kept {
		columns[j] = t.scaled.Model.Columns[col]
	}
	for _, c := range root.path {
		columns[t.kept[c.Col]].Lower, columns[t.kept[c.Col]].Upper = c.Lower, c.Upper
	}
	next := newLayout(t.problem, columns, root.ranges[len(root.ranges)-1].end)
	moved := &node{ranges: root.ranges, opened: root.opened, bound: root.bound}
	for _, e := range root.near {
		if col, kept := slices.BinarySearch(next.kept, t.kept[e.at]); kept {
			moved.near = append(moved.near, entry{int32(col), e.value})
		}
	}
	if t.open.Nodes[0] = moved; next.scaled.Contradictory {
		t.open.Nodes = nil
	}
	t.use(next)
}
