package search

import (
	"context"
	"math"
	"sync"

	"github.com/owac/owac/internal/solver/analysis"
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
	ctx       context.Context
	model     *model.Model
	core      core
	options   Options
	extension *Extension // may be nil
	// facts is what the rows of the core say.
	facts  func() *analysis.Facts
	layout func() *graphsearch.Layout
}

func (p Prepared) newRun(ctx context.Context, o Options) *run {
	c := p.core()
	r := &run{ctx: ctx, model: p.model, core: c, options: o, extension: p.extension}
	r.facts = sync.OnceValue(func() *analysis.Facts { return analysis.OfModel(c.model) })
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
	// plain leaves out cuts and heuristics.
	plain bool
	// root is the state from which the relaxation begins.
	root tree.State
}

// first returns the solution to beat.
func (r *run) first() tree.Solution {
	best := tree.NoSolution()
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
	if r.extension != nil && r.extension.Complete != nil && !r.extension.Complete(point) {
		return tree.NoSolution()
	}
	if len(r.model.Check(point, tol.Precision)) > 0 {
		return tree.NoSolution()
	}
	// A maximum that is above its pieces by the check's tolerance gains nothing by it.
	cost := max(r.model.Objective.Cost(point), r.model.Objective.Cost(r.model.Complete(point)))
	return tree.Solution{Cost: cost, Point: point}
}

// after returns the run for a search that follows others, whose nodes and work it counts on from.
func (r *run) after(earlier tree.Progress) *run {
	next := *r
	next.options.NodeLimit = remaining(r.options.NodeLimit, earlier.Nodes)
	if r.options.Monitor != nil {
		next.options.Monitor = func(p tree.Progress) tree.Solution {
			p.Nodes += earlier.Nodes
			p.Work += earlier.Work
			return r.options.Monitor(p)
		}
	}
	return &next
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
	result, err := r.after(first.Progress).solveScaled(s, first.Best, floor, e, scaled.WithoutEnlarging)
	result.Nodes, result.Work = result.Nodes+first.Nodes, result.Work+first.Work
	return result, err
}

type scaling func(*model.Model) *scaled.Problem

// solveScaled presolves a stage and searches it, and does the same with what is
// left each time that the tree asks for a restart.
func (r *run) solveScaled(s *stage, best tree.Solution, floor float64, e effort, scale scaling) (tree.Result, error) {
	outside := math.Inf(1)
	var nodes, work int64
	for {
		result := settled(best)
		var p *scaled.Problem
		s = r.presolved(s)
		if s != nil {
			p = scale(s.model)
			o := r.after(tree.Progress{Nodes: nodes, Work: work}).treeOptions(s, p, best, e)
			o.Floor, o.MayRestart, o.WorkLimit = floor, true, remaining(e.work, work)
			if monitor := o.Monitor; monitor != nil {
				o.Monitor = func(own tree.Progress) tree.Solution {
					own.Bound = min(own.Bound, outside)
					return monitor(own)
				}
			}
			var err error
			result, err = r.searchTree(p, o)
			if err != nil {
				return result, err
			}
		}
		best = result.Best
		nodes += result.Nodes
		work += result.Work
		if result.Restart == nil {
			result.Bound = min(best.Cost, outside, max(floor, result.Bound))
			result.Nodes, result.Work = nodes, work
			return result, nil
		}
		floor, outside = result.Bound, min(outside, result.Outside)
		e.root = carried(result.Restart.Root)
		s = s.restricted(p, *result.Restart)
	}
}

// carried returns what of a state outlasts presolve.
func carried(state tree.State) tree.State { return tree.State{Own: state.Own} }

// settled is the result of a search that has nothing better than best to find.
func settled(best tree.Solution) tree.Result {
	result := tree.Result{Status: lp.Optimal, Progress: tree.Progress{Best: best, Bound: best.Cost}}
	if math.IsInf(best.Cost, 1) {
		result.Status = lp.Infeasible
	}
	return result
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
	retry := r.after(earlier.Progress)
	if earlier.Status == lp.Failed && earlier.Work > 0 && r.options.Engine == nil {
		retry.options.Engine = sparse.New // it copes with wider ranges of numbers than the dense one
	}
	o := retry.treeOptions(r.whole(), p, best, effort{})
	o.CutRounds, o.WorkLimit = 0, remaining(r.options.WorkLimit, earlier.Work)
	result, err := r.searchTree(p, o)
	result.Nodes += earlier.Nodes
	result.Work += earlier.Work
	if earlier.Best.Point != nil {
		result.Bound = min(result.Best.Cost, max(result.Bound, earlier.Bound))
	}
	return result, err
}

// searchTree runs the tree, unless the problem's layout has settled the matter.
func (r *run) searchTree(p *scaled.Problem, o tree.Options) (tree.Result, error) {
	switch {
	case p.Contradictory:
		return settled(o.Incumbent), nil
	case o.Accept == nil:
		return tree.Solve(r.ctx, p.Relaxed(), o)
	case len(p.Cost) > 0:
		return tree.Solve(r.ctx, &p.Problem, o)
	}
	only := o.Accept(nil)
	switch {
	case only.Cost < o.Incumbent.Cost:
		return settled(only), nil
	case only.Point == nil && r.core.guarded == nil: // the rows were all there was to break
		unsure := tree.Progress{Best: o.Incumbent, Bound: min(o.Incumbent.Cost, p.Offset)}
		return tree.Result{Status: lp.Failed, Progress: unsure}, nil
	}
	return settled(o.Incumbent), nil
}
