package search

import (
	"context"
	"math"
	"sync"

	"github.com/owac/owac/internal/solver/cut/graphcut"
	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method/graphsearch"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// run is one call of Solve. It is not changed once made.
type run struct {
	ctx     context.Context
	model   *model.Model
	core    core
	options Options
	// implied is the graphs that the rows spell out, as against those that are stated.
	implied *graphcut.Graphs
	layout  func() *graphsearch.Layout
}

func newRun(ctx context.Context, m *model.Model, c core, o Options) *run {
	r := &run{ctx: ctx, model: m, core: c, options: o}
	if !o.Relax {
		r.implied = graphcut.Find(c.model)
	}
	r.layout = sync.OnceValue(c.layout)
	return r
}

// effort says how far a search goes. The zero value is that of the whole model.
type effort struct {
	// depth counts the searches that this one serves as a heuristic.
	depth int
	work  int64 // caps it, if positive
	// inWorker is set where other threads are busy with the tree.
	inWorker bool
}

// first returns the solution to beat.
func (r *run) first() tree.Solution {
	best := noSolution()
	if r.options.Known != nil {
		best.Cost = *r.options.Known
	}
	if len(r.options.Start) == len(r.model.Columns) && r.options.Start != nil {
		if start := r.check(r.model.Round(r.options.Start)); start.Cost < best.Cost {
			best = start
		}
	}
	return best
}

// check gives a point of the core its flows, and values it if it passes the model's own check.
func (r *run) check(point []float64) tree.Solution {
	for _, g := range r.core.stated {
		g.Complete(point)
	}
	if len(r.model.Check(point, tol.Precision)) > 0 {
		return noSolution()
	}
	// A maximum that is above its pieces by the check's tolerance gains nothing by it.
	cost := max(r.model.Objective.Cost(point), r.model.Objective.Cost(r.model.Complete(point)))
	return tree.Solution{Cost: cost, Point: point}
}

// solve searches a stage, and does so again if its solution shows that the columns
// were scaled up too far. Floor is a bound that is known.
func (r *run) solve(s *stage, best tree.Solution, floor float64, e effort) (tree.Result, error) {
	var last *scaled.Problem
	first, err := r.solveScaled(s, best, floor, e, func(m *model.Model) *scaled.Problem {
		last = scaled.New(m)
		return last
	})
	isHeuristic := e.depth > 0 && e.work > 0
	if err != nil || last == nil || isHeuristic || !isOverscaled(last, first.Best) {
		return first, err
	}
	e.work = remaining(e.work, first.Work)
	result, err := r.solveScaled(s, first.Best, floor, e, scaled.WithoutEnlarging)
	result.Nodes, result.Work = result.Nodes+first.Nodes, result.Work+first.Work
	return result, err
}

// solveScaled presolves a stage and searches it, and does the same with what is
// left each time that the tree asks for a restart.
func (r *run) solveScaled(s *stage, best tree.Solution, floor float64, e effort, scale func(*model.Model) *scaled.Problem) (tree.Result, error) {
	outside := math.Inf(1)
	var nodes, work int64
	for {
		result, p := tree.Result{Status: lp.Infeasible, Best: best, Bound: math.Inf(1)}, (*scaled.Problem)(nil)
		if s = s.presolved(r.ctx, r.guarded(s)); s != nil {
			p = scale(s.model)
			o := r.treeOptions(s, p, best, e)
			o.Floor, o.MayRestart = floor, !o.CheapNodes
			o.NodeLimit, o.WorkLimit = remaining(o.NodeLimit, nodes), remaining(e.work, work)
			if report := o.Progress; report != nil {
				o.Progress = func(incumbent, bound float64, more int64) { report(incumbent, min(bound, outside), nodes+more) }
			}
			var err error
			if result, err = searchTree(r.ctx, p, o); err != nil {
				return result, err
			}
		}
		best, nodes, work = result.Best, nodes+result.Nodes, work+result.Work
		if result.Restart != nil {
			floor, outside = result.Bound, min(outside, result.Outside)
			s = s.restricted(p, *result.Restart)
			continue
		}
		if result.Status == lp.Infeasible && !math.IsInf(best.Cost, 1) {
			result.Status = lp.Optimal
		}
		result.Bound, result.Nodes, result.Work = min(best.Cost, outside, max(floor, result.Bound)), nodes, work
		return result, nil
	}
}

func remaining(limit, spent int64) int64 {
	if limit <= 0 {
		return 0
	}
	return max(1, limit-spent)
}

// solveAsWritten searches the problem without presolve or restarts, from what an
// earlier search has found.
func (r *run) solveAsWritten(p *scaled.Problem, earlier tree.Result) (tree.Result, error) {
	best := r.first()
	if earlier.Best.Point != nil {
		best = earlier.Best
	}
	if isOverscaled(p, r.whole().locate(p, best)) {
		p = scaled.WithoutEnlarging(p.Model)
	}
	o := r.treeOptions(r.whole(), p, best, effort{})
	if o.CutRounds = 0; earlier.Status == lp.Failed && earlier.Work > 0 && r.options.Engine == nil {
		o.Engine = sparse.New // it copes with wider ranges of numbers than the dense one
		if len(bigMRows(p.Model)) > 0 {
			o.Engine = withSafeBounds(o.Engine, p)
		}
	}
	result, err := searchTree(r.ctx, p, o)
	if result.Nodes += earlier.Nodes; earlier.Best.Point != nil {
		result.Bound = min(result.Best.Cost, max(result.Bound, earlier.Bound))
	}
	return result, err
}

// searchTree runs the tree, unless the problem's layout has settled the matter.
func searchTree(ctx context.Context, p *scaled.Problem, o tree.Options) (tree.Result, error) {
	result := tree.Result{Status: lp.Infeasible, Best: o.Incumbent, Bound: o.Incumbent.Cost}
	switch {
	case p.Contradictory:
	case len(p.Cost) == 0 && isBroken(o.NewTechniques().Constraints):
	case len(p.Cost) == 0 && o.Accept != nil:
		only := o.Accept(nil)
		if only.Point == nil {
			return tree.Result{Status: lp.Failed, Best: o.Incumbent, Bound: min(o.Incumbent.Cost, p.Offset)}, nil
		} else if only.Cost < result.Best.Cost {
			result.Best, result.Bound = only, only.Cost
		}
	case o.Accept == nil:
		relaxed := p.Problem
		relaxed.Integer, relaxed.Lattice = make([]bool, len(p.Cost)), lattice.Lattice{}
		return tree.Solve(ctx, &relaxed, o)
	default:
		return tree.Solve(ctx, &p.Problem, o)
	}
	if !math.IsInf(result.Bound, 1) {
		result.Status = lp.Optimal
	}
	return result, nil
}

// isBroken judges the constraints of a problem that has no columns left.
func isBroken(c tree.Constraints) bool { return c != nil && !c.Enforce(nil, nil) }
