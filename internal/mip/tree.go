package mip

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/mip/cutpool"
	"github.com/owac/owac/internal/mip/domain"
	"github.com/owac/owac/internal/system/limits"
)

// subtree is a node that is still to be searched.
type subtree struct {
	path   []domain.Change // the bounds that differ from the problem's
	start  *lp.Start
	bound  float64
	origin branching
	retry  bool  // its LP has failed once
	size   int64 // what bytes returned
}

// bytes estimates the memory that the node holds.
func (n *subtree) bytes() int64 {
	if n.size > 0 {
		return n.size
	}
	size := 200 + 24*len(n.path)
	if n.start != nil {
		size += 4 * (len(n.start.Rows) + len(n.start.Basic) + len(n.start.AtUpper))
		for _, cut := range n.start.Cuts {
			size += 72 + 12*len(cut.Coefs)
		}
	}
	n.size = int64(size)
	return n.size
}

// findings is what searching has established, apart from the open nodes.
type findings struct {
	best Solution
	// closed is the least bound of the parts proved not worth searching, and
	// lost that of the parts given up for numerical trouble.
	closed, lost          float64
	nodes, salvages, work int64
}

func newFindings(best Solution) findings {
	return findings{best: best, closed: math.Inf(1), lost: math.Inf(1)}
}

func (f *findings) merge(other *findings) {
	if other.best.Cost < f.best.Cost {
		f.best = other.best
	}
	f.closed, f.lost = min(f.closed, other.closed), min(f.lost, other.lost)
	f.nodes, f.salvages, f.work = f.nodes+other.nodes, f.salvages+other.salvages, f.work+other.work
}

// tree is the state of a search between rounds.
type tree struct {
	ctx context.Context
	*Problem
	options    Options
	integers   []int32 // the integer columns that are not fixed
	indicators []indicator
	rows       *domain.Rows
	pool       *cutpool.Pool
	cuts       []lp.Row // those of the pool that have become rows of the problem
	fixing     rootFixing

	findings
	unbounded bool // the first LP was
	open      []*subtree
	bytes     int64 // that the open nodes hold
	rounds    int
	history   pseudocosts
	copies    []pseudocosts // of history, for a round's tasks
	workers   []*worker
}

// task is one worker's part of a round.
type task struct {
	root  *subtree
	dives bool // it is to make one dive for a solution
	findings
	open    []*subtree
	history pseudocosts
}

// Solve searches until the gap is closed, a limit is met or ctx ends.
func Solve(ctx context.Context, p *Problem, o Options) (Result, error) {
	t := &tree{ctx: ctx, options: o, findings: newFindings(o.Incumbent), history: newPseudocosts(len(p.Cost))}
	defer t.dismissWorkers()
	t.adopt(p)
	t.pool, t.fixing = cutpool.New(len(p.Cost)), newRootFixing(p)
	if err := t.solveRoot(); err != nil {
		return Result{}, err
	}
	for len(t.open) > 0 && !t.unbounded && t.mayGoOn() {
		if restart := t.considerRestart(); restart != nil {
			result := t.result()
			result.Restart, result.Outside = restart, t.Lattice.RoundUp(t.fixing.outside)
			return result, nil
		}
		if err := t.round(); err != nil {
			return Result{}, err
		}
		if len(t.open) > 0 && t.mayGoOn() {
			t.runHeuristics(slices.MinFunc(t.open, byBound), BetweenRounds)
		}
		t.report(t.best.Cost, t.bound())
	}
	return t.result(), nil
}

// adopt makes p the problem that is searched.
func (t *tree) adopt(p *Problem) {
	t.dismissWorkers()
	t.Problem, t.integers = p, nil
	for j, integer := range p.Integer {
		if integer && p.Lower[j] < p.Upper[j] {
			t.integers = append(t.integers, int32(j))
		}
	}
	t.indicators = findIndicators(p, t.integers)
	propagated := p.Rows[:p.ModelRows]
	if len(t.integers) == 0 {
		propagated = nil
	}
	t.rows = domain.NewRows(propagated, p.Lower, p.Upper, p.Integer)
}

func (t *tree) hireWorkers(count int) error {
	for len(t.workers) < count {
		w, err := newWorker(t)
		if err != nil {
			return err
		}
		t.workers = append(t.workers, w)
	}
	return nil
}

func (t *tree) dismissWorkers() {
	for _, w := range t.workers {
		w.engine.Close()
	}
	t.workers = nil
}

func (t *tree) result() Result {
	result := Result{Status: lp.Optimal, Best: t.best, Bound: t.bound(), Nodes: t.nodes, Work: t.work}
	switch {
	case t.unbounded:
		result.Status, result.Bound = lp.Unbounded, math.Inf(-1)
	case len(t.open) > 0:
		result.Status = lp.Stopped
	case t.lost < t.cutoff(t.best.Cost):
		result.Status = lp.Failed
	case math.IsInf(result.Bound, 1):
		result.Status = lp.Infeasible
	}
	return result
}

func (t *tree) report(incumbent, bound float64) {
	if t.options.Progress != nil {
		t.options.Progress(incumbent, min(incumbent, max(bound, t.options.Floor)), t.nodes)
	}
}

// mayGoOn reports whether time, work and memory are left. Going depth first
// holds the memory near its limit, unless integers without bounds dive forever.
func (t *tree) mayGoOn() bool {
	const headroom = 64 << 20
	o := t.options
	return t.ctx.Err() == nil && (o.NodeLimit <= 0 || t.nodes < o.NodeLimit) && (o.WorkLimit <= 0 || t.work < o.WorkLimit) &&
		t.bytes-headroom < limits.TreeMemory.Or(o.TreeMemory)
}

// cutoff returns the bound from which a node cannot improve enough on best.
func (t *tree) cutoff(best float64) float64 { return t.Lattice.Cutoff(best, t.options.Gap) }

func (t *tree) bound() float64 {
	bound := min(t.closed, t.lost)
	for _, n := range t.open {
		bound = min(bound, n.bound)
	}
	return min(t.best.Cost, t.Lattice.RoundUp(max(bound, t.options.Floor)))
}

// roundSize returns how many subtrees the next round takes, and how many nodes
// each may spend. Short early rounds spread good incumbents and pseudocosts; long
// later ones save overhead. Neither may depend on the number of threads.
func (t *tree) roundSize() (tasks int, budget int64) {
	nodeWork := int64(2000 + 20*len(t.Cost))
	for _, row := range t.Rows {
		nodeWork += 20 * int64(len(row.Cols))
	}
	count := min(128, max(16, t.nodes/4096))
	if !t.options.CheapNodes {
		count = min(count, 2+2*(t.nodes/128))
	}
	return int(count), max(12, min(t.nodes/(4*count), 20_000_000/(nodeWork+t.options.LazyWork)))
}

func (t *tree) round() error {
	count, budget := t.roundSize()
	tasks := t.takeTasks(count)
	for len(t.copies) <= len(tasks) {
		t.copies = append(t.copies, newPseudocosts(len(t.Cost)))
	}
	for i := range tasks {
		tasks[i].history = t.copies[i]
		tasks[i].dives = i == 0 && t.nodes > 0 && (t.best.X == nil || t.rounds%4 == 0)
	}
	t.rounds++
	crew := min(len(tasks), max(1, t.options.Threads))
	if err := t.hireWorkers(crew); err != nil {
		return err
	}
	var next atomic.Int64
	work := func(w *worker) {
		for i := next.Add(1); i <= int64(len(tasks)); i = next.Add(1) {
			w.run(&tasks[i-1], budget)
		}
	}
	var running sync.WaitGroup
	for _, w := range t.workers[1:crew] {
		running.Go(func() { work(w) })
	}
	work(t.workers[0])
	running.Wait()

	before := t.copies[len(tasks)]
	copy(before, t.history)
	for i := range tasks {
		t.merge(&tasks[i].findings)
		t.history.addChange(before, tasks[i].history)
		t.open = append(t.open, tasks[i].open...)
	}
	t.prune()
	return nil
}

// prune closes the open nodes that the incumbent rules out.
func (t *tree) prune() {
	cutoff := t.cutoff(t.best.Cost)
	t.bytes = 0
	t.open = slices.DeleteFunc(t.open, func(n *subtree) bool {
		if n.bound >= cutoff {
			t.closed = min(t.closed, n.bound)
			return true
		}
		t.bytes += n.bytes()
		return false
	})
}

func byBound(a, b *subtree) int { return cmp.Compare(a.bound, b.bound) }

// takeTasks takes the nodes of the least bounds. Once the open nodes fill half
// their memory it takes the newest instead, which finishes subtrees and opens few.
func (t *tree) takeTasks(count int) []task {
	if t.bytes < limits.TreeMemory.Or(t.options.TreeMemory)/2 {
		slices.SortStableFunc(t.open, func(a, b *subtree) int { return byBound(b, a) })
	}
	tasks := make([]task, min(count, len(t.open)))
	for i := range tasks {
		last := len(t.open) - 1
		tasks[i].root, t.open[last], t.open = t.open[last], nil, t.open[:last]
	}
	return tasks
}
