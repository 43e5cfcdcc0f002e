// Package search is the branch-and-cut search for models whose OWA terms are convex.
//
// Each term gets one column, bounded from below by cuts: the weights laid over
// the outcomes in the order that they have at some point. So the LP does not
// grow with the number of outcomes, and one tree serves the whole solve.
//
// The search runs in rounds. A round hands the most promising open nodes to the
// workers, each of which searches depth first for a set number of nodes and
// shares nothing until the round ends. The result therefore depends neither on
// timing nor on the number of threads.
package search

import (
	"context"
	"math"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/dense"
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
	// NodeLimit, if positive, stops the search after about that many nodes.
	NodeLimit int64
	// TreeMemory caps the bytes of the open nodes.
	TreeMemory int64
	// Progress, if set, is told the incumbent's cost and the bound after each round.
	Progress func(incumbent, bound float64, nodes int64)
}

// Answer is the outcome of a search. Its point has passed the model's Check.
// Unbounded is definite here: there is a solution, and Ray improves it forever.
type Answer struct {
	lp.Answer
	Ray []float64
}

// Prepared is a model made ready for searching.
type Prepared struct{ problem *problem }

// Prepare lays out a model whose terms are all convex.
func Prepare(m *model.Model) Prepared { return Prepared{newProblem(m)} }

// WithObjective prepares m cheaply. It must differ from the model already
// prepared in the linear part of its objective alone.
func (p Prepared) WithObjective(m *model.Model) Prepared { return Prepared{p.problem.withObjective(m)} }

// Solve searches until the gap is closed or ctx ends.
func (p Prepared) Solve(ctx context.Context, o Options) (Answer, error) {
	if o.Engine == nil {
		o.Engine = dense.New
	}
	if p.problem.contradictory {
		return Answer{Answer: lp.Answer{Status: lp.Infeasible, Bound: math.Inf(1)}}, nil
	}
	answer, err := searchTree(ctx, p.problem, o)
	if err != nil || answer.Status != lp.Unbounded {
		return Answer{Answer: answer}, err
	}
	return solveUnboundedMaster(ctx, p.problem, o)
}
