package tree

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree/cutpool"
	"github.com/owac/owac/internal/solver/tree/domain"
	"github.com/owac/owac/internal/solver/tree/frontier"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/parallel"
)

// subtree is a node that is still to be searched.
type subtree struct {
	path   []domain.Change // the bounds that differ from the problem's
	start  *lp.Start
	bound  float64
	origin branching
	retry  bool  // its LP has failed once
	size   int64 // what Bytes returned
}

func (n *subtree) Bound() float64 { return n.bound }

func (n *subtree) Bytes() int64 {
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
	closed, lost             float64
	nodes, blindSplits, work int64
}

func newFindings(best Solution) findings {
	return findings{best: best, closed: math.Inf(1), lost: math.Inf(1)}
}

func (f *findings) merge(other *findings) {
	if other.best.Cost < f.best.Cost {
		f.best = other.best
	}
	f.closed, f.lost = min(f.closed, other.closed), min(f.lost, other.lost)
	f.nodes, f.blindSplits, f.work = f.nodes+other.nodes, f.blindSplits+other.blindSplits, f.work+other.work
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
	open      frontier.Frontier[*subtree]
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
	t.open.Memory = limits.TreeMemory.Or(o.TreeMemory)
	defer t.closeWorkers()
	t.adopt(p)
	t.pool, t.fixing = cutpool.New(len(p.Cost)), newRootFixing(p)
	if err := t.solveRoot(); err != nil {
		return Result{}, err
	}
	for len(t.open.Nodes) > 0 && !t.unbounded && t.mayGoOn() {
		if restart := t.considerRestart(); restart != nil {
			result := t.result()
			result.Restart, result.Outside = restart, t.Lattice.RoundUp(t.fixing.outside)
			return result, nil
		}
		if err := t.round(); err != nil {
			return Result{}, err
		}
		if len(t.open.Nodes) > 0 && t.mayGoOn() {
			t.runHeuristics(t.open.Best(), BetweenRounds)
		}
		t.report(t.best.Cost, t.bound())
	}
	return t.result(), nil
}

// adopt makes p the problem that is searched.
func (t *tree) adopt(p *Problem) {
	t.closeWorkers()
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

func (t *tree) startWorkers(count int) error {
	for len(t.workers) < count {
		w, err := newWorker(t)
		if err != nil {
			return err
		}
		t.workers = append(t.workers, w)
	}
	return nil
}

func (t *tree) closeWorkers() {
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
	case len(t.open.Nodes) > 0:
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

// mayGoOn reports whether time, work and memory are left.
func (t *tree) mayGoOn() bool {
	o := t.options
	return t.ctx.Err() == nil && (o.NodeLimit <= 0 || t.nodes < o.NodeLimit) && (o.WorkLimit <= 0 || t.work < o.WorkLimit) &&
		!t.open.Full()
}

// cutoff returns the bound from which a node cannot improve enough on best.
func (t *tree) cutoff(best float64) float64 { return t.Lattice.Cutoff(best, t.options.Gap) }

func (t *tree) bound() float64 {
	bound := min(t.closed, t.lost, t.open.Bound())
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
	roots := t.open.Take(count)
	tasks := make([]task, len(roots))
	for len(t.copies) <= len(tasks) {
		t.copies = append(t.copies, newPseudocosts(len(t.Cost)))
	}
	for i := range tasks {
		tasks[i].root, tasks[i].history = roots[i], t.copies[i]
		tasks[i].dives = i == 0 && t.nodes > 0 && (t.best.X == nil || t.rounds%4 == 0)
	}
	t.rounds++
	threads := min(len(tasks), max(1, t.options.Threads))
	if err := t.startWorkers(threads); err != nil {
		return err
	}
	parallel.For(threads, len(tasks), func(thread, i int) { t.workers[thread].run(&tasks[i], budget) })

	before := t.copies[len(tasks)]
	copy(before, t.history)
	for i := range tasks {
		t.merge(&tasks[i].findings)
		t.history.addChange(before, tasks[i].history)
		t.open.Nodes = append(t.open.Nodes, tasks[i].open...)
	}
	t.prune()
	return nil
}

// prune closes the open nodes that the incumbent rules out.
func (t *tree) prune() { t.closed = min(t.closed, t.open.Prune(t.cutoff(t.best.Cost))) }
