package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/owac/owac/internal/backend/external"
	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/lpsolve"
	"github.com/owac/owac/internal/search"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// finding is an answer that has been verified against the model asked about.
type finding struct {
	search.Answer
	plan
	cost    float64 // of Point, or +Inf
	trouble string  // why the status is Failed
}

// rejected returns the finding without its verdict and bound, which the solver got wrong.
func (f finding) rejected(trouble string) finding {
	f.Status, f.Bound, f.trouble = lp.Failed, math.Inf(-1), trouble
	return f
}

func nothingKnown(p plan) finding {
	return finding{Answer: search.Answer{Answer: lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}}, plan: p, cost: math.Inf(1)}
}

// optimize solves m exactly. A solver in trouble hands over to another, and the
// status is Failed only with a solution that none of them could prove.
func (r *run) optimize(ctx context.Context, m *model.Model) (finding, error) {
	tried := []plan{r.choose(m)}
	best := nothingKnown(tried[0])
	var nodeLimit int64
	program, trial := r.generalSolver(m)
	if trial && tried[0].ownSearch() {
		nodeLimit = nodesFor(trialWork, m) + 100
	}
	for {
		p := tried[len(tried)-1]
		answer, err := r.attempt(ctx, m, p, nodeLimit)
		if err != nil {
			return finding{}, err
		}
		found := r.verify(ctx, m, p, answer)
		if found.Status == lp.Infeasible && best.Point != nil || best.cost < found.Bound-r.slack(best.cost) {
			found = found.rejected("ruled out a solution that is valid")
		}
		if best.cost < found.cost {
			found.Point, found.cost = best.Point, best.cost
		}
		if found.Status == lp.Stopped {
			found.Bound = max(found.Bound, best.Bound)
		}
		if best = found; nodeLimit > 0 && best.Status == lp.Stopped && ctx.Err() == nil {
			tried, nodeLimit = []plan{{program, mip}}, 0
			continue
		}
		if nodeLimit = 0; best.Status != lp.Failed {
			return best, nil
		}
		next, exists := successor(tried)
		switch {
		case exists:
			r.note("%s %s, so %s took over.", p.solver, best.trouble, next.solver)
			tried = append(tried, next)
		case best.Point == nil:
			return finding{}, errors.New(p.solver + " " + best.trouble + "; rescale the model so that its coefficients are closer in size, or try another --solver")
		default:
			r.note("%s %s, so this solution is valid but not proved optimal.", p.solver, best.trouble)
			return best, nil
		}
	}
}

// nodesFor returns how many nodes of m make up the given work.
func nodesFor(work int, m *model.Model) int64 {
	size := m.Size()
	return int64(work / (1000 + size.Nonzeros + size.Columns))
}

// attempt runs one plan. A positive nodeLimit caps our own search.
func (r *run) attempt(ctx context.Context, m *model.Model, p plan, nodeLimit int64) (search.Answer, error) {
	if ctx.Err() != nil {
		return nothingKnown(p).Answer, nil
	}
	if p.ownSearch() {
		o := r.searchOptions(p)
		o.NodeLimit = nodeLimit
		o.Progress = func(incumbent, bound float64, nodes int64) { r.record(m, incumbent, bound, nodes) }
		return r.search(ctx, m, p, o)
	}
	rewritten, err := r.rewrite(ctx, m, p)
	if err != nil {
		return search.Answer{}, err
	}
	var answer search.Answer
	if p.solver == lpSolve {
		answer.Answer, err = lpsolve.SolveMIP(ctx, rewritten, r.request)
	} else {
		answer.Answer, err = external.Solve(ctx, p.solver, rewritten, r.request)
	}
	return answer, err
}

// search runs our own branch-and-cut.
func (r *run) search(ctx context.Context, m *model.Model, p plan, o search.Options) (search.Answer, error) {
	if split, ok := transform.SplitHurwicz(m); ok && p.method == cuts && o.NodeLimit == 0 && o.Known == nil {
		return solveSplit(ctx, m, split, o)
	}
	rewritten, err := r.rewrite(ctx, m, p)
	if err != nil {
		return search.Answer{}, err
	}
	return search.Prepare(rewritten).Solve(ctx, o)
}

func (r *run) searchOptions(p plan) search.Options {
	return search.Options{Request: r.request, Engine: p.engine(), TreeMemory: r.limits.Of(limits.TreeMemory)}
}

// rewrite returns m in the form that the plan takes.
func (r *run) rewrite(ctx context.Context, m *model.Model, p plan) (*model.Model, error) {
	if p.method == cuts && allConvex(m) {
		return m, nil
	}
	return linearize(ctx, m, transform.Options{
		Formulation: r.formulation(m, p), KeepConvex: p.method == cuts, MaxRows: r.limits.Of(limits.Formulation),
	})
}

func allConvex(m *model.Model) bool {
	return !slices.ContainsFunc(m.Terms(), func(t *model.Term) bool { return t.Factor != 0 && !t.Criterion.Convex() })
}
