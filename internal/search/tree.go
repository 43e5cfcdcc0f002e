package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/system/limits"
)

// node is the root of a subtree that is still to be searched.
type node struct {
	path   []change // the bounds that differ from the problem's
	start  *lp.Start
	bound  float64 // on the cost
	origin branching
	retry  bool // its LP has failed once
}

// bytes estimates the memory that the node holds.
func (n *node) bytes() int64 {
	size := 200 + 24*len(n.path)
	if n.start != nil {
		size += 4 * (len(n.start.Rows) + len(n.start.Basic))
		for _, cut := range n.start.Cuts {
			size += 32 + 8*len(cut.Coefs)
		}
	}
	return int64(size)
}

// findings is what searching has established, apart from the open nodes.
type findings struct {
	best  float64   // the incumbent's cost, or +Inf
	point []float64 // the incumbent, unless it is the caller's
	// closed is the least bound of the parts proved not worth searching, and
	// lost that of the parts given up for numerical trouble.
	closed, lost    float64
	nodes, salvages int64
	unbounded       bool // the first LP was
}

func (f *findings) merge(other *findings) {
	if other.point != nil && other.best < f.best {
		f.best, f.point = other.best, other.point
	}
	f.closed, f.lost = min(f.closed, other.closed), min(f.lost, other.lost)
	f.nodes, f.salvages = f.nodes+other.nodes, f.salvages+other.salvages
	f.unbounded = f.unbounded || other.unbounded
}

// tree is the state of a search between rounds.
type tree struct {
	ctx context.Context
	*problem
	options Options
	findings
	open    []*node
	bytes   int64 // that the open nodes hold
	history pseudocosts
	workers []*worker
}

// task is one worker's part of a round.
type task struct {
	root  *node
	dives bool // it is to make one dive for a solution
	findings
	open    []*node
	history pseudocosts
}

func searchTree(ctx context.Context, p *problem, o Options) (lp.Answer, error) {
	if o.Relax {
		relaxed := *p
		relaxed.integers = nil
		p = &relaxed
	}
	t := &tree{ctx: ctx, problem: p, options: o, history: newPseudocosts(len(p.Cost))}
	t.findings = findings{best: math.Inf(1), closed: math.Inf(1), lost: math.Inf(1)}
	if o.Known != nil {
		t.best = *o.Known
	}
	defer func() {
		for _, w := range t.workers {
			w.engine.Close()
		}
	}()
	t.open = []*node{{bound: math.Inf(-1)}}
	for len(t.open) > 0 && !t.unbounded && t.mayGoOn() {
		if err := t.round(); err != nil {
			return lp.Answer{}, err
		}
		if o.Progress != nil && !t.unbounded {
			o.Progress(t.best, t.bound(), t.nodes)
		}
	}
	answer := lp.Answer{Status: lp.Optimal, Point: t.point, Bound: t.bound(), Nodes: t.nodes}
	switch {
	case t.unbounded:
		answer.Status, answer.Bound = lp.Unbounded, math.Inf(-1)
	case len(t.open) > 0:
		answer.Status = lp.Stopped
	case t.lost < t.cutoff(t.best):
		answer.Status = lp.Failed
	case math.IsInf(answer.Bound, 1):
		answer.Status = lp.Infeasible
	}
	return answer, nil
}

// mayGoOn reports whether time, nodes and memory are left. Going depth first
// holds the memory near its limit, unless integers without bounds dive forever.
func (t *tree) mayGoOn() bool {
	const headroom = 64 << 20
	o := t.options
	return t.ctx.Err() == nil && (o.NodeLimit <= 0 || t.nodes < o.NodeLimit) &&
		t.bytes-headroom < limits.TreeMemory.Or(o.TreeMemory)
}

// cutoff returns the bound from which a node cannot improve enough on best.
func (t *tree) cutoff(best float64) float64 {
	if math.IsInf(best, 1) {
		return best
	}
	return best - max(tol.Gap(best, t.options.Gap), t.certainStep(best))
}

// certainStep returns how much any better solution must improve on best.
func (t *tree) certainStep(best float64) float64 {
	if t.options.Known != nil || t.options.Relax {
		return 0 // such a cost need not lie on this model's steps
	}
	return max(0, 0.999*t.step-1e-9*math.Abs(best))
}

// close records that nothing in some part of the tree costs less than bound.
func (t *tree) close(f *findings, bound float64) {
	if bound < f.closed && bound < f.best-t.certainStep(f.best) || math.IsInf(f.best, 1) {
		f.closed = min(f.closed, bound)
	}
}

func (t *tree) bound() float64 {
	bound := min(t.best, t.closed, t.lost)
	for _, n := range t.open {
		bound = min(bound, n.bound)
	}
	return bound
}

// roundSize returns how many subtrees the next round takes, and how many nodes
// each may spend. Short early rounds spread good incumbents; long later ones
// save overhead. Neither may depend on the number of threads.
func (t *tree) roundSize() (tasks int, budget int64) {
	nodeWork := int64(2000 + 20*len(t.Cost))
	for _, row := range t.Rows {
		nodeWork += 20 * int64(len(row.Cols))
	}
	for _, term := range t.terms {
		nodeWork += int64(term.size() * term.inputs())
	}
	count := min(128, max(16, t.nodes/4096))
	return int(count), max(12, min(t.nodes/(4*count), 20_000_000/nodeWork))
}

func (t *tree) round() error {
	count, budget := t.roundSize()
	tasks := t.takeTasks(count)
	for i := range tasks {
		tasks[i].dives = i%8 == 0
	}
	for len(t.workers) < min(len(tasks), max(1, t.options.Threads)) {
		w, err := newWorker(t)
		if err != nil {
			return err
		}
		t.workers = append(t.workers, w)
	}
	var next atomic.Int64
	work := func(w *worker) {
		for i := next.Add(1); i <= int64(len(tasks)); i = next.Add(1) {
			w.run(&tasks[i-1], budget)
		}
	}
	var running sync.WaitGroup
	for _, w := range t.workers[1:min(len(t.workers), len(tasks))] {
		running.Go(func() { work(w) })
	}
	work(t.workers[0])
	running.Wait()

	before := t.history.clone()
	for i := range tasks {
		t.merge(&tasks[i].findings)
		t.history.addChange(before, tasks[i].history)
		t.open = append(t.open, tasks[i].open...)
	}
	cutoff := t.cutoff(t.best)
	t.open = slices.DeleteFunc(t.open, func(n *node) bool {
		if n.bound >= cutoff {
			t.close(&t.findings, n.bound)
		}
		return n.bound >= cutoff
	})
	t.bytes = 0
	for _, n := range t.open {
		t.bytes += n.bytes()
	}
	return nil
}

// takeTasks takes the nodes of the least bounds. Once the open nodes fill half
// their memory it takes the newest instead, which finishes subtrees and opens few.
func (t *tree) takeTasks(count int) []task {
	if t.bytes < limits.TreeMemory.Or(t.options.TreeMemory)/2 {
		slices.SortStableFunc(t.open, func(a, b *node) int { return cmp.Compare(b.bound, a.bound) })
	}
	tasks := make([]task, min(count, len(t.open)))
	for i := range tasks {
		last := len(t.open) - 1
		tasks[i].root, t.open[last], t.open = t.open[last], nil, t.open[:last]
	}
	return tasks
}
