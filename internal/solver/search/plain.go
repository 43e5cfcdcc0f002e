package search

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
)

// SolvePlainly is branch and bound on the model as written, without presolve,
// general cuts or heuristics. Their set-up costs more than a search of few nodes,
// so it suits a model that o.Known probably rules out. Any status but Optimal
// leaves the matter to Solve.
func (p Prepared) SolvePlainly(ctx context.Context, o Options) (Answer, error) {
	if p.core().stated != nil { // Solve's own first step is quicker on graphs
		return Answer{Answer: lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}}, nil
	}
	r, problem := p.newRun(ctx, o), p.asWritten()
	result, err := r.searchTree(problem, r.treeOptions(r.whole(), problem, r.first(), effort{plain: true}))
	if isOverscaled(problem, result.Best) {
		result.Status, result.Bound = lp.Stopped, math.Inf(-1)
	}
	if err == nil && result.Best.Point != nil {
		result.Best = r.polish(result.Best)
		result.Bound = min(result.Bound, result.Best.Cost)
	}
	if result.Status != lp.Optimal {
		result.Status = lp.Stopped
	}
	return answerOf(result), err
}
