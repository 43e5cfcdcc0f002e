package solve

import (
	"context"
	"errors"
	"math"

	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// finding is an answer that has been verified against the model asked about.
type finding struct {
	search.Answer
	plan.Plan
	cost float64 // of Point, or +Inf
}

// rejected returns the finding without its verdict and bound, which the solver got wrong.
func (f finding) rejected(trouble string) finding {
	f.Status, f.Bound, f.Trouble = lp.Failed, math.Inf(-1), trouble
	return f
}

func nothingKnown(p plan.Plan) finding {
	return finding{Answer: search.Answer{Answer: lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}}, Plan: p, cost: math.Inf(1)}
}

// optimize solves m exactly. The status is Failed only with a solution that no
// solver could prove.
func (r *run) optimize(ctx context.Context, m *model.Model) (finding, error) {
	p, err := r.wish.Choose(m)
	if err != nil {
		return finding{}, err
	}
	r.scale = verify.ScaleOfCoefficients(m)
	found, err := r.relay(ctx, m, r.fromStart(m, nothingKnown(p)), r.wish.TrialLength(p, m))
	if err != nil || found.Status != lp.Optimal {
		return found, err
	}
	// Small values can make a cost tiny too, which shows only once there is a solution.
	finer, floor := verify.ScaleAt(m, found.Point, found.cost), r.gapFloor()
	if finer <= r.scale {
		return found, nil
	}
	r.scale = finer
	if found.OwnSearch() && r.proved(m, found) {
		return found, nil
	}
	found.Bound = min(found.Bound, found.cost-floor)
	return r.relay(ctx, m, found, 0)
}

// relay runs the plan of best, from its solution. A solver in trouble hands over
// to another, and so does one that has used up a trial of positive length.
// Each starts from the best solution so far, and the best bound is kept.
func (r *run) relay(ctx context.Context, m *model.Model, best finding, trial int64) (finding, error) {
	first, tried := best.Plan, []plan.Plan{best.Plan}
	for {
		p := tried[len(tried)-1]
		o := r.searchOptions()
		o.Start, o.WorkLimit, o.Monitor = best.Point, trial, r.progressFrom(m, best)
		answer, winner, err := r.attemptWithRivals(ctx, m, p, o)
		if err != nil && best.Point == nil && p.SameAs(first) {
			return finding{}, err
		} else if err != nil {
			answer = nothingKnown(p).rejected("could not be given the model (" + firstLine(err) + ")").Answer
		}
		best = r.combine(m, best, r.verify(ctx, m, winner, answer))
		handsOver := trial > 0 && best.Status == lp.Stopped && ctx.Err() == nil
		trial = 0
		if handsOver {
			r.log("the search is not over after its trial, so highs takes over")
			tried = []plan.Plan{{Backend: backend.HiGHS, Method: plan.MIP}} // our search was not in trouble, so it may come back
			continue
		}
		if best.Status != lp.Failed {
			return best, nil
		}
		next, exists := plan.Successor(tried, m)
		switch {
		case exists && next.Name() == p.Name():
			r.note("%s %s, so the method %s took over.", p.Name(), best.Trouble, next.Method)
		case exists:
			r.note("%s %s, so %s took over.", p.Name(), best.Trouble, next.Name())
		case best.Point == nil:
			return finding{}, errors.New(p.Name() + " " + best.Trouble + "; rescale the model so that its coefficients are closer in size, or try another --solver")
		default:
			r.note("%s %s, so this solution is valid but not proved optimal.", p.Name(), best.Trouble)
			return best, nil
		}
		tried = append(tried, next)
	}
}

// combine returns the latest finding, with the better solution and the better
// bound. A bound that the other's solution beats is wrong, and is dropped.
func (r *run) combine(m *model.Model, earlier, latest finding) finding {
	if earlier.Point != nil && (latest.Status == lp.Infeasible || r.beats(m, earlier, latest.Bound, 1)) {
		latest = latest.rejected("ruled out a solution that is valid")
	}
	if latest.Status == lp.Infeasible || latest.Status == lp.Unbounded {
		return latest
	}
	if !r.beats(m, latest, earlier.Bound, 1) {
		latest.Bound = max(latest.Bound, earlier.Bound)
	}
	if earlier.cost < latest.cost {
		latest.Point, latest.cost = earlier.Point, earlier.cost
	}
	latest.Nodes, latest.Work = latest.Nodes+earlier.Nodes, latest.Work+earlier.Work
	return latest
}

// progressFrom records the progress of a solver that carries on from a finding.
func (r *run) progressFrom(m *model.Model, earlier finding) tree.Monitor {
	return func(p tree.Progress) tree.Solution {
		incumbent := min(p.Best.Cost, earlier.cost)
		r.record(m, incumbent, min(incumbent, max(p.Bound, earlier.Bound)), earlier.Nodes+p.Nodes)
		return tree.NoSolution()
	}
}
