package benders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/system/parallel"
)

// solver is one solve of a decomposition.
type solver struct {
	*layout
	ctx        context.Context
	stop       context.CancelFunc
	options    search.Options
	newEngine  lp.Factory
	isSolution func([]float64) bool
	hasBigM    bool

	master        *scaled.Problem
	everyColumn   []int32 // of the master
	parts         []part
	constraints   []constraint
	blocks        []*block
	integerBlocks bool

	// The point in hand. Its estimate is a lower bound on its cost, which is +Inf if a block rules it out.
	x        []float64
	whole    bool
	estimate float64

	best     tree.Solution
	handedIn bool // some best solution came from the monitor
	// leader is the whole point with the least estimate, of those that have reached the depth of the search.
	leader tree.Solution
	bound  float64
	nodes  int64
	solves int // of blocks' LPs
	// work counts operations, roughly, to share them out in a way that is
	// repeatable. startWork is that of the first point, with all its blocks.
	work, startWork int64
	// treeWork is that of searches, in their own units, and reported the work at the last report.
	treeWork, reported int64
	trouble            string
}

func (d *decomposition) solve(ctx context.Context, o search.Options) (search.Answer, error) {
	return newSolver(ctx, d, o).solve()
}

func newSolver(ctx context.Context, d *decomposition, o search.Options) *solver {
	s := &solver{layout: newLayout(d), options: o, newEngine: o.Engine, bound: math.Inf(-1)}
	s.best, s.leader = tree.NoSolution(), tree.NoSolution()
	if s.newEngine == nil {
		s.newEngine = search.NewEngine
	}
	s.isSolution, s.hasBigM = search.SolutionTest(d.source), search.HasBigM(d.source)
	s.ctx, s.stop = context.WithCancel(ctx)
	return s
}

func (s *solver) solve() (search.Answer, error) {
	defer s.close()
	status, err := s.run()
	switch {
	case s.trouble != "":
		status = lp.Failed
	case status == lp.Infeasible && !s.hasBest():
	case s.ctx.Err() != nil && status != lp.Optimal:
		status = lp.Stopped
	case status == lp.Infeasible || status == lp.Unbounded || status == lp.Optimal && !s.proves(s.bound):
		status, s.bound = lp.Failed, math.Inf(-1)
	}
	answer := search.Answer{Work: s.totalWork()}
	answer.Status, answer.Trouble = status, s.trouble
	answer.Point, answer.Bound, answer.Nodes = s.best.Point, min(s.bound, s.best.Cost), s.nodes
	return answer, err
}

func (s *solver) run() (lp.Status, error) {
	if err := s.build(); err != nil || s.ctx.Err() != nil {
		return lp.Stopped, err
	}
	if s.master.Contradictory || slices.ContainsFunc(s.blocks, func(b *block) bool { return b.Contradictory }) {
		s.bound = math.Inf(1)
		return lp.Infeasible, nil
	}
	start, err := s.firstPoint()
	if err != nil {
		return lp.Failed, err
	}
	root, err := s.newRelaxation(s.master.Lower, s.master.Upper)
	if err != nil {
		return lp.Failed, err
	}
	defer root.engine.Close()
	if start != nil {
		root.startAt(start)
		s.startWork = s.work
	}
	status := root.solve(s.raiseBound)
	if status == lp.Infeasible {
		s.bound = root.bound
	}
	if status == lp.Optimal && !root.final && !s.proves(s.bound) {
		status, err = s.branch(root.bindingCuts())
	}
	if status == lp.Optimal && (s.integerBlocks || s.handedIn) && s.best.X != nil {
		s.perfectRecourse()
	}
	return status, err
}

func (s *solver) build() error {
	s.parts, s.constraints = s.layout.parts(), s.placedConstraints()
	s.master = s.layout.master(s.parts)
	s.x, s.blocks = make([]float64, len(s.master.Cost)), make([]*block, len(s.members))
	for j := range s.x {
		s.everyColumn = append(s.everyColumn, int32(j))
	}
	s.integerBlocks = slices.ContainsFunc(s.members, func(own members) bool { return own.integer })
	failures := make([]error, len(s.blocks))
	parallel.For(s.options.Threads, len(s.blocks), func(_, i int) {
		if s.ctx.Err() != nil {
			return
		}
		b := s.block(i)
		b.engine, failures[i] = s.safe(s.blockEngine, b.Problem)(s.ctx, &b.Problem.Problem.Problem)
		if failures[i] == nil {
			s.blocks[i] = b
		}
	})
	s.work += setUpOperations * int64(len(s.model.Columns)+len(s.model.Rows))
	return cmp.Or(failures...)
}

// setUpOperations is about how many it takes to lay out a column or a row.
const setUpOperations = 200

// safe returns a factory whose bounds for p hold beside the model's big Ms, if it has any.
func (s *solver) safe(factory lp.Factory, p *scaled.Problem) lp.Factory {
	if s.hasBigM {
		return search.WithSafeBounds(factory, p)
	}
	return factory
}

// sparseRows is the size from which the sparse engine suits a block. That is far
// below the usual, as a block often takes up another's basis, which it factors anew.
const sparseRows = 24

func (s *solver) blockEngine(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
	if s.options.Engine == nil && min(len(p.Rows), len(p.Cost)) >= sparseRows {
		return sparse.New(ctx, p)
	}
	return s.newEngine(ctx, p)
}

func (s *solver) close() {
	s.stop()
	for _, b := range s.blocks {
		if b != nil {
			b.engine.Close()
		}
	}
}

// Why a solve is given up, in words that follow the solver's name.
const (
	unboundedBlock  = "met a recourse block without a best solution"
	unboundedMaster = "found no bound on the cost of the first stage"
	failedBlock     = "could not solve a recourse block"
)

// giveUp ends the solve as Failed, so that another method takes over.
func (s *solver) giveUp(trouble string) {
	s.trouble = cmp.Or(s.trouble, trouble)
	s.stop()
}

// proves reports whether a bound leaves no room for a better solution, beyond the gap and the LPs' tolerances.
func (s *solver) proves(bound float64) bool {
	noise := tol.Stalled * math.Abs(s.best.Cost-s.master.Offset)
	return s.hasBest() && s.best.Cost-bound <= max(tol.Gap(s.best.Cost, s.options.Gap), noise)
}

// hasBest reports whether there is a cost to beat. One that was handed in may lack its point.
func (s *solver) hasBest() bool { return !math.IsInf(s.best.Cost, 1) }

// cutoff returns the bound from which a node is pruned. It leaves half of the gap for rounding.
func (s *solver) cutoff() float64 {
	if !s.hasBest() {
		return math.Inf(1)
	}
	return s.best.Cost - tol.Gap(s.best.Cost, s.options.Gap)/2
}

func (s *solver) raiseBound(bound float64) {
	s.bound = max(s.bound, bound)
	s.report()
}

// operationsPerWork turns the count of operations here into the tree's work, to within a factor of about four.
const operationsPerWork = 4

func (s *solver) totalWork() int64 { return s.work/operationsPerWork + s.treeWork }

// reportEvery is the work after which a report is due, even without progress.
const reportEvery = 1 << 20

// report tells the monitor, and takes up a better solution that it returns.
func (s *solver) report() {
	s.reported = s.totalWork()
	progress := tree.Progress{Best: s.best, Bound: min(s.best.Cost, s.bound), Nodes: s.nodes, Work: s.reported}
	other := s.options.Report(progress)
	if other.Cost >= s.best.Cost {
		return
	}
	s.best, s.handedIn = tree.Solution{Cost: other.Cost}, true
	if len(other.Point) == len(s.source.Columns) {
		s.best.Point, s.best.X = other.Point, s.locate(other.Point)
	}
}
