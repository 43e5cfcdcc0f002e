// Package search is the built-in solver for models whose OWA terms are convex.
// It presolves and scales a model, picks the engine, cuts and heuristics that
// suit it, and runs the tree of package tree, starting over as columns get fixed.
package search

import (
	"context"
	"slices"
	"sync"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// Options steers a search.
type Options struct {
	lp.Request
	// Engine is nil for the built-in engine that suits the problem.
	Engine lp.Factory
	// Known, if set, is the cost of a solution that the caller already has.
	// Only a better one is sought; Optimal without a point means there is none.
	Known *float64
	// Relax ignores integrality, so that only Bound means anything.
	Relax bool
	// NoSubSearches leaves out the dearest heuristics, as another search is looking for solutions.
	NoSubSearches bool
	// NodeLimit, if positive, stops the search after about that many nodes.
	NodeLimit int64
	// WorkLimit, if positive, stops it after about that much work, as the tree counts it.
	WorkLimit int64
	// TreeMemory caps the bytes of the open nodes.
	TreeMemory int64
	// Monitor, if set, follows the search. Of a solution that it returns, the cost counts,
	// and the point too if it is one of this model.
	Monitor tree.Monitor
	// Ledger, if set, gets the account of each technique.
	Ledger *tree.Ledger
	// Origin, if set, is what the model was made from.
	Origin *Origin
}

// Origin is a model whose terms have been written as rows, over added columns.
type Origin struct {
	Model *model.Model
	// Extend gives a solution of the model its added columns. It returns nil if it cannot.
	Extend func(point []float64) []float64
}

// Answer is the outcome of a search. Its point has passed the model's Check.
// Unbounded is definite here: there is a solution, and Ray improves it forever.
type Answer struct {
	lp.Answer
	Ray []float64
	// Work is that done, as Options.WorkLimit counts it, or 0 if it was not counted.
	Work int64
}

// Prepared is a model made ready for searching.
type Prepared struct {
	model *model.Model
	core  func() core
	// asWritten lays the core out without presolve, for relaxations and rays.
	asWritten func() *scaled.Problem
	extension *Extension
}

// Prepare takes a model whose terms are all convex.
func Prepare(m *model.Model) Prepared {
	c := sync.OnceValue(func() core { return coreOf(m) })
	asWritten := sync.OnceValue(func() *scaled.Problem { return scaled.New(c().model) })
	return Prepared{model: m, core: c, asWritten: asWritten}
}

// WithObjective prepares m so that its relaxation is cheap to solve. It must
// differ from the model already prepared in the linear part of its objective alone.
func (p Prepared) WithObjective(m *model.Model) Prepared {
	next := Prepare(m)
	anew := next.asWritten
	next.asWritten = sync.OnceValue(func() *scaled.Problem {
		if !slices.Equal(next.core().stated, p.core().stated) { // one of the objectives holds a flow
			return anew()
		}
		return p.asWritten().WithObjective(next.core().model)
	})
	return next
}

// Size measures the model without the rows that the search does not need.
func (p Prepared) Size() model.Size { return p.core().model.Size() }

// Solve searches until the gap is closed or ctx ends.
func (p Prepared) Solve(ctx context.Context, o Options) (Answer, error) {
	r := p.newRun(ctx, o)
	if o.Relax && o.Known != nil && r.core.stated != nil && r.layout().SuitsPricing() { // an LP would add little, slowly
		return Answer{Answer: lp.Answer{Status: lp.Optimal, Bound: min(*o.Known, r.layout().Bound(ctx))}}, nil
	}
	var result tree.Result
	var err error
	if !o.Relax {
		result, err = r.solveWhole(effort{work: o.WorkLimit})
	}
	// Presolve can hide a ray, and may have been the cause of numerical trouble.
	if o.Relax || err == nil && (result.Status == lp.Unbounded || result.Status == lp.Failed) {
		result, err = r.solveAsWritten(p.asWritten(), result)
	}
	if o.Relax && r.core.stated != nil && result.Status == lp.Optimal { // its LP has had no lazy rows of the graphs
		result.Bound = max(result.Bound, min(result.Best.Cost, r.layout().Bound(ctx)))
	}
	if err == nil && result.Status == lp.Unbounded {
		return r.solveUnbounded(p.asWritten())
	}
	if err == nil && result.Best.Point != nil {
		result.Best = r.polish(result.Best)
		result.Bound = min(result.Bound, result.Best.Cost)
	}
	if err == nil {
		result, err = r.refine(result)
	}
	return answerOf(result), err
}

func answerOf(result tree.Result) Answer {
	answer := lp.Answer{Status: result.Status, Point: result.Best.Point, Bound: result.Bound, Nodes: result.Nodes}
	return Answer{Answer: answer, Work: result.Work}
}

// Report tells the monitor, if there is one, and returns its answer.
func (o *Options) Report(p tree.Progress) tree.Solution {
	if o.Monitor == nil {
		return tree.NoSolution()
	}
	return o.Monitor(p)
}

// Progress returns the monitor for a solver that tells only costs, or nil.
func (o *Options) Progress() lp.Progress {
	if o.Monitor == nil {
		return nil
	}
	return func(incumbent, bound float64, nodes int64) {
		o.Monitor(tree.Progress{Best: tree.Solution{Cost: incumbent}, Bound: bound, Nodes: nodes})
	}
}
