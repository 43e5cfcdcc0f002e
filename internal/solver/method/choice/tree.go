package choice

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/frontier"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/parallel"
)

// findings is what searching has established, apart from the open nodes.
type findings struct {
	best solution
	// closed is the least bound of the parts proved not worth searching, and
	// lost that of the parts given up for numerical trouble.
	closed, lost    float64
	nodes, failures int64
	solves          int64 // of LPs
}

func newFindings(best solution) findings {
	return findings{best: best, closed: math.Inf(1), lost: math.Inf(1)}
}

// tree is the state of a search between rounds. Within a round the workers share
// nothing that changes, so the result does not depend on the threads.
type ownTree struct {
	ctx     context.Context
	options search.Options
	*layout
	findings
	open    frontier.Frontier[*node]
	history pseudocosts
	workers []*worker
	// searched counts the runs of the heuristics that have found nothing.
	searched int64
	// nextEnumeration is the number of LPs at which tryEnumeration is due.
	nextEnumeration int64
}

func solve(ctx context.Context, p *problem, o search.Options, enumerateAfter int64) (search.Answer, error) {
	t := &ownTree{ctx: ctx, options: o, nextEnumeration: enumerateAfter, findings: newFindings(noSolution())}
	t.open.Memory = limits.TreeMemory.Or(o.TreeMemory)
	defer t.closeWorkers()
	if len(o.Start) == len(p.columns) {
		t.best = p.accept(p.model.Round(o.Start))
	}
	whole := newLayout(p, p.columns, len(p.losses))
	err := t.solveRoot(whole)
	for err == nil && len(t.open.Nodes) > 0 && ctx.Err() == nil && !t.open.Full() {
		if t.tryEnumeration(); len(t.open.Nodes) > 0 {
			err = t.round()
		}
	}
	if t.best.point != nil {
		t.best = newLocalSearch(whole).tidy(ctx, t.best)
	}
	return t.answer(), err
}

func (t *ownTree) answer() search.Answer {
	a := lp.Answer{Status: lp.Optimal, Point: t.best.point, Bound: t.bound(), Nodes: t.nodes}
	switch {
	case len(t.open.Nodes) > 0:
		a.Status = lp.Stopped
	case t.lost < t.cutoff(t.best.cost, t.options.Gap):
		a.Status = lp.Failed
	case a.Point == nil:
		a.Status = lp.Infeasible
	}
	return search.Answer{Answer: a}
}

func (t *ownTree) bound() float64 {
	bound := min(t.closed, t.lost, t.open.Bound())
	return min(t.best.cost, t.lattice.RoundUp(bound))
}

// use makes l the layout that is searched.
func (t *ownTree) use(l *layout) {
	t.closeWorkers()
	t.layout = l
	t.history = pseudocosts{sums: make([]float64, 2*len(l.kept)), counts: make([]float64, 2*len(l.kept))}
}

func (t *ownTree) startWorkers(count int) error {
	factory := t.options.Engine
	if factory == nil {
		factory = sparse.New // however few the rows, as many sparse cuts bind
	}
	for len(t.workers) < count {
		engine, err := factory(t.ctx, &t.lp)
		if err != nil {
			return err
		}
		t.workers = append(t.workers, &worker{relaxation: newRelaxation(t.layout, engine), tree: t, swaps: newLocalSearch(t.layout)})
	}
	return nil
}

func (t *ownTree) closeWorkers() {
	for _, w := range t.workers {
		w.engine.Close()
	}
	t.workers = nil
}

// each does the work for every task, side by side, and merges what they found.
func (t *ownTree) each(tasks []task, work func(w *worker, number int)) error {
	threads := min(len(tasks), max(1, t.options.Threads))
	if err := t.startWorkers(threads); err != nil {
		return err
	}
	parallel.For(threads, len(tasks), func(thread, i int) { work(t.workers[thread], i) })
	for i := range tasks {
		t.merge(&tasks[i])
	}
	t.prune()
	t.report()
	return nil
}

func (t *ownTree) merge(done *task) {
	if done.best.cost < t.best.cost {
		t.best, t.searched = done.best, 0
	} else if done.searches {
		t.searched++
	}
	t.closed, t.lost = min(t.closed, done.closed), min(t.lost, done.lost)
	t.nodes, t.failures, t.open.Nodes = t.nodes+done.nodes, t.failures+done.failures, append(t.open.Nodes, done.open...)
	t.solves += done.solves
	for _, g := range done.gains {
		t.history.record(g)
	}
}

func (t *ownTree) report() {
	best := tree.Solution{Cost: t.best.cost, Point: t.best.point}
	t.options.Report(tree.Progress{Best: best, Bound: t.bound(), Nodes: t.nodes, Work: t.solves * 20 * int64(100+len(t.lp.Rows)+len(t.lp.Cost))})
}

// round plunges from the next nodes.
func (t *ownTree) round() error {
	roots := t.open.Take(min(128, 2+2*int(t.nodes/64)))
	tasks := make([]task, len(roots))
	for i := range tasks {
		tasks[i].root = roots[i]
	}
	tasks[0].searches = t.searched*t.searched <= t.nodes
	return t.each(tasks, func(w *worker, i int) { w.run(&tasks[i]) })
}

// prune closes the open nodes that the incumbent rules out.
func (t *ownTree) prune() {
	t.closed = min(t.closed, t.open.Prune(t.cutoff(t.best.cost, t.options.Gap)))
}
