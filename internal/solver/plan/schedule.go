package plan

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
)

const (
	// headStart is the work before the first plan is judged: a few tenths of a second.
	headStart = 24_000_000
	// otherFormStart is the work before the general search gets its own other form as a
	// rival. The two share their strengths, so a short search seldom gains by it.
	otherFormStart = 10 * headStart
	// A plan makes progress if its gap shrinks to this share while its work doubles.
	// At that pace the gap closes within some 64 times the work so far.
	progressShare = 0.85
	// A rival's turn is at most and at least this share of the leader's. The first plan
	// keeps more, as a bound that is the weaker for now can still be the first to close.
	greatestShare, leastShare, firstPlanShare = 0.25, 1.0 / 32, 0.5
	// setUpWork is what it takes to lay out and presolve one nonzero.
	setUpWork = 100
	maxRivals = 2
)

// schedule gives turns until a runner settles the matter or ctx ends. It returns the
// runner whose answer stands, or nil. The work of each period is that of all before it.
func (r *race) schedule(ctx context.Context) *runner {
	var waiting []Plan
	listed, stalled, gapBefore := false, false, math.Inf(1)
	for period := int64(headStart / 2); ; period = max(period, r.progress().Work) {
		shares := r.shares(stalled)
		for i, own := range r.runners {
			if own.out {
				continue
			}
			ended := r.turn(ctx, own, int64(shares[i]*float64(period)))
			if ended && (i == 0 || ctx.Err() != nil && own.err == nil || own.hasVerdict()) {
				return own
			}
			if ctx.Err() != nil {
				return nil
			}
			if ended {
				r.retire(own)
			}
		}
		sum := r.progress()
		gap := sum.Best.Cost - sum.Bound
		stalled = sum.Work >= headStart && !(gap < progressShare*gapBefore)
		gapBefore = gap
		if !stalled || len(r.runners) > maxRivals {
			continue
		}
		if !listed {
			waiting, listed = r.rivals(r.runners[0].plan, r.model), true
		}
		if len(waiting) == 0 || float64(sum.Work) < r.earliest(waiting[0]) {
			continue
		}
		r.request.logf("the gap closes slowly, so the method %s now takes turns", waiting[0])
		rival := r.enter(waiting[0])
		waiting = waiting[1:]
		ended := r.turn(ctx, rival, int64(greatestShare*float64(sum.Work)))
		if ended && rival.hasVerdict() {
			return rival
		}
		if ended && ctx.Err() == nil {
			r.retire(rival)
		}
	}
}

func (own *runner) hasVerdict() bool {
	status := own.answer.Status
	return own.err == nil && (status == lp.Optimal || status == lp.Infeasible || status == lp.Unbounded)
}

// retire takes out a rival that has failed. Its solutions were checked, but its bound may be wrong.
func (r *race) retire(own *runner) {
	r.request.logf("the method %s has given up", own.plan.Method)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	own.out = true
}

// shares returns each runner's turn as a share of the period. That with the best bound gets
// all of it, and the others less the further they are behind, and little while it makes progress.
func (r *race) shares(stalled bool) []float64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	sum, leader := r.sum(), r.runners[0]
	for _, own := range r.runners {
		if !own.out && own.progress.Bound > leader.progress.Bound {
			leader = own
		}
	}
	shares := make([]float64, len(r.runners))
	for i, own := range r.runners {
		ratio := (sum.Best.Cost - sum.Bound) / (sum.Best.Cost - own.progress.Bound)
		if math.IsNaN(ratio) { // nothing tells them apart yet
			ratio = 1
		}
		switch {
		case own == leader:
			shares[i] = 1
		case i == 0:
			shares[i] = firstPlanShare
		case stalled:
			shares[i] = max(leastShare, greatestShare*math.Pow(ratio, 4))
		default:
			shares[i] = leastShare
		}
	}
	return shares
}

// earliest returns the work from which a rival may start. Its set-up must fit in its first turn.
func (r *race) earliest(rival Plan) float64 {
	work := r.setUp(rival) / greatestShare
	if rival.Structure == nil && r.runners[0].plan.Structure == nil {
		return max(work, otherFormStart)
	}
	return work
}

// setUp estimates the work that a plan does before it first reports.
func (r *race) setUp(p Plan) float64 {
	nonzeros := float64(r.model.Size().Nonzeros)
	for _, term := range r.model.Terms() {
		if p.Structure == nil && (p.Method == MIP || !term.Criterion.Convex()) {
			nonzeros += 4 * float64(rowsAsMIP(term))
		}
	}
	return setUpWork * nonzeros
}
