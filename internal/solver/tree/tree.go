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

// tree is the state of a search between rounds.
type tree struct {
	ctx context.Context
	*Problem
	options   Options
	integers  []int32 // the integer columns that are not fixed
	rows      *domain.Rows
	pool      *cutpool.Pool
	cuts      []lp.Row // those of the pool that have become rows of the problem
	fixing    rootFixing
	rootPoint []float64
	conflicts conflictPool

	findings
	rootWork  int64
	unbounded bool // the first LP was
	open      frontier.Frontier[*subtree]
	rounds    int
	history   Pseudocosts
	copies    []Pseudocosts // of history, for a round's tasks
	workers   []*worker
}

// Solve searches until the gap is closed, a limit is met or ctx ends.
func Solve(ctx context.Context, p *Problem, o Options) (Result, error) {
	t := newTree(ctx, p, o)
	defer t.closeWorkers()
	defer func() { o.Ledger.Add(t.accounts...) }()
	if err := t.solveRoot(); err != nil {
		return Result{}, err
	}
	t.rootWork = t.work
	for t.checkIn(); t.mayGoOn(); t.checkIn() {
		if restart, outside := t.considerRestart(); restart != nil {
			result := t.result()
			result.Restart, result.Outside = restart, outside
			return result, nil
		}
		if err := t.round(); err != nil {
			return Result{}, err
		}
		if t.mayGoOn() {
			t.runHeuristics(t.open.Best(), BetweenRounds)
		}
	}
	return t.result(), nil
}

func newTree(ctx context.Context, p *Problem, o Options) *tree {
	t := &tree{ctx: ctx, Problem: p, options: o, findings: newFindings(o.Incumbent, 0)}
	t.history = newPseudocosts(len(p.Cost))
	t.pool = cutpool.New(len(p.Cost))
	t.fixing = newRootFixing(p)
	t.open.Memory = limits.TreeMemory.Or(o.TreeMemory)
	for j, integer := range p.Integer {
		if integer && p.Lower[j] < p.Upper[j] {
			t.integers = append(t.integers, int32(j))
		}
	}
	propagated := p.Rows[:p.ModelRows]
	if len(t.integers) == 0 {
		propagated = nil
	}
	t.rows = domain.NewRows(propagated, p.Lower, p.Upper, p.Integer)
	return t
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
		w.relaxation.Plugin.Close()
	}
	t.workers = nil
}

func (t *tree) progress() Progress { return Progress{t.best, t.bound(), t.nodes, t.work} }

func (t *tree) result() Result {
	result := Result{Status: lp.Optimal, Progress: t.progress()}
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

// checkIn tells the monitor of a search that is not over, and takes up what it answers.
func (t *tree) checkIn() {
	if len(t.open.Nodes) == 0 || t.unbounded {
		return
	}
	if other := t.report(t.progress()); other.Cost < t.best.Cost {
		t.best = other
		t.prune()
	}
}

func (t *tree) report(p Progress) Solution {
	if t.options.Monitor == nil {
		return NoSolution()
	}
	p.Bound = min(p.Best.Cost, max(p.Bound, t.options.Floor))
	return t.options.Monitor(p)
}

// mayGoOn reports whether nodes are open, and time, work and memory are left.
func (t *tree) mayGoOn() bool {
	if len(t.open.Nodes) == 0 || t.unbounded || t.open.Full() {
		return false
	}
	if t.options.NodeLimit > 0 && t.nodes >= t.options.NodeLimit {
		return false
	}
	return t.workLeft() > 0 && t.ctx.Err() == nil
}

func (t *tree) workLeft() int64 {
	if t.options.WorkLimit <= 0 {
		return math.MaxInt64
	}
	return t.options.WorkLimit - t.work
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
	const taskWork, fewestNodes = 2_000_000, 12
	count := min(128, max(16, t.nodes/4096), 2+2*(t.nodes/128))
	nodeWork := 1 + (t.work-t.rootWork)/(1+t.nodes)
	return int(count), max(fewestNodes, min(t.nodes/(4*count), taskWork/nodeWork))
}

func (t *tree) round() error {
	count, budget := t.roundSize()
	roots := t.open.Take(count)
	tasks := make([]task, len(roots))
	for len(t.copies) <= len(tasks) {
		t.copies = append(t.copies, newPseudocosts(len(t.Cost)))
	}
	allowance := max(1, t.workLeft()/int64(len(tasks)))
	for i := range tasks {
		tasks[i] = task{root: roots[i], allowance: allowance, history: t.copies[i]}
	}
	tasks[0].dives = t.nodes > 0 && (t.best.X == nil || t.rounds%4 == 0)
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
		t.conflicts.add(tasks[i].learnt, t.options.Learnt)
	}
	t.conflicts.index(len(t.Cost))
	t.prune()
	return nil
}

// prune closes the open nodes that the incumbent rules out.
func (t *tree) prune() { t.closed = min(t.closed, t.open.Prune(t.cutoff(t.best.Cost))) }
