package priority

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// The values of Options.Ties.
const (
	ExactTies = "exact"
	NoTies    = "none"
)

// tieBreak lowers the mean of the outcomes that may have no weight, with every objective held.
type tieBreak struct {
	*sequence
	terms  []*model.Term
	mean   model.Objective
	weight float64 // the least that an outcome has in the mean
	size   float64 // of the sums behind the mean
}

// breakTies improves the point so far, and reports whether it is proved efficient.
func (s *sequence) breakTies(ctx context.Context) (efficient bool) {
	if terms := goal.Wasteful(s.model.Objectives()); len(terms) > 0 {
		if s.Ties == NoTies {
			return false
		}
		t := &tieBreak{sequence: s, terms: terms, mean: model.Objective{Name: s.held.Objective.Name}}
		if !t.run(ctx) {
			return false
		}
	}
	var terms []*model.Term
	for _, o := range s.model.Objectives() {
		terms = append(terms, o.Terms...)
	}
	onlyReported := func(t *model.Term) bool { return t.Factor == 0 }
	return len(terms) > 0 && !slices.ContainsFunc(terms, onlyReported) && s.doubt <= tol.Waste
}

// run reports whether the least mean was proved.
func (t *tieBreak) run(ctx context.Context) (proved bool) {
	integers, work := slices.ContainsFunc(t.held.Columns, inspect.IsOpenInteger), t.workLimit()
	movable := t.hasContinuousOutcome()
	settled := !movable || t.first.Structure != nil && t.first.Structure.LeastOutcomes && len(t.model.Later) == 0
	if t.Ties != ExactTies && integers && work == 0 && settled {
		return false
	}
	t.refine(ctx)
	t.mean.Linear, t.weight = goal.Mean(t.terms)
	t.size = magnitude.At(model.Expression{Terms: t.terms}, t.point)
	switch {
	case t.Ties == ExactTies:
		return t.exactly(ctx)
	case !integers:
		return t.overContinuous(ctx)
	}
	before := t.point
	if work > 0 && t.overIntegers(ctx, work) {
		return true
	}
	if movable && (!settled || !slices.Equal(before, t.point)) {
		t.overContinuous(ctx)
	}
	return false
}

func (t *tieBreak) hasContinuousOutcome() bool {
	for _, l := range magnitude.Parts(model.Expression{Terms: t.terms}) {
		if slices.ContainsFunc(l.Cols, func(col int32) bool { return inspect.IsContinuous(t.held.Columns[col]) }) {
			return true
		}
	}
	return false
}

// exactly minimises the mean as a later objective.
func (t *tieBreak) exactly(ctx context.Context) (proved bool) {
	m := goal.Hold(t.held, t.point).WithObjective(t.mean)
	found, err := t.Solver.Solve(ctx, m, t.point, 0)
	if err == nil && found.Point != nil && !t.adopt(found.Point) {
		t.mend(ctx, found.Point)
	}
	proved = err == nil && t.provedBy(found)
	if !proved && found.Status != lp.Unbounded {
		t.Solver.Note("The mean outcome is not proved to be the least among the optimal solutions.")
	}
	return proved
}

// mend tries the integer values of x, whose objective has slipped, with other continuous ones.
func (t *tieBreak) mend(ctx context.Context, x []float64) {
	m, _ := goal.HoldOrder(goal.WithIntegersAt(t.held, x), x)
	if limit := len(m.Rows) - 1; limit >= len(t.held.Rows) {
		m.Rows[limit].Upper -= t.held.Objective.Cost(x) - t.held.Objective.Cost(t.point)
	}
	t.adopt(t.minimize(ctx, m).Point)
}

// overIntegers searches for a lower mean for so much work.
func (t *tieBreak) overIntegers(ctx context.Context, work int64) (proved bool) {
	m, start := goal.HoldConvex(t.held, t.point)
	answer := t.searchWithin(ctx, m.WithObjective(t.mean), start, work)
	if answer.Point != nil && !t.adopt(answer.Point) {
		t.mend(ctx, answer.Point[:len(t.point)])
	}
	return t.provedBy(answer)
}

// overContinuous minimises the mean with the integer columns held.
func (t *tieBreak) overContinuous(ctx context.Context) (proved bool) {
	fixed := goal.WithIntegersAt(t.held, t.point)
	if t.first.Structure != nil {
		if answer := t.blended(ctx, fixed); answer.Status == lp.Optimal {
			return t.provedBy(answer)
		}
	}
	// Most optima are unique, and a small LP around the point shows that.
	if t.first.Structure == nil && inspect.AllConvex(t.held) {
		reach := tol.Check * magnitude.At(t.held.Objective.Expression, t.point)
		if near := goal.HoldNear(fixed, t.point, reach); near != nil {
			if answer := t.minimize(ctx, near); answer.Status == lp.Optimal && t.adopt(answer.Point) {
				return t.provedBy(answer)
			}
		}
	}
	m, _ := goal.HoldConvex(fixed, t.point)
	answer := t.minimize(ctx, m)
	if answer.Point != nil && !t.adopt(answer.Point) {
		t.mend(ctx, answer.Point[:len(t.point)])
	}
	return t.provedBy(answer)
}

// blended minimises the cost plus a little of the mean, which keeps the structure
// that a row on the cost would spoil. If the cost does not slip, the mean is the
// least. The answer is Optimal only then, and its bound is on the mean.
func (t *tieBreak) blended(ctx context.Context, m *model.Model) search.Answer {
	for _, share := range []float64{0x1p-10, 0x1p-16} {
		blend := m.WithObjective(goal.Blend(m.Objective, share, t.mean.Linear))
		answer := t.Solver.Search(ctx, blend, Request{Method: Structured, Sample: t.point})
		if answer.Status != lp.Optimal {
			break
		}
		if t.adopt(answer.Point) {
			answer.Bound = (answer.Bound - m.Objective.Cost(t.point)) / share
			return answer
		}
	}
	return search.Answer{}
}

// minimize minimises the mean over m, whose integer columns are fixed. Rising
// weights in a constraint bring new ones, so the work is then limited.
func (t *tieBreak) minimize(ctx context.Context, m *model.Model) search.Answer {
	m = m.WithObjective(t.mean)
	if !inspect.AllConvex(m) {
		return t.searchWithin(ctx, m, nil, t.workLimit())
	}
	return t.Solver.Search(ctx, m, Request{Sample: t.point})
}

func (t *tieBreak) searchWithin(ctx context.Context, m *model.Model, start []float64, work int64) search.Answer {
	if work == 0 {
		return search.Answer{}
	}
	return t.Solver.Search(ctx, m, Request{Method: General, Sample: t.point, Start: start, WorkLimit: work})
}

// adopt takes a point if its mean is lower. It reports false if it would have,
// but the point breaks a constraint or lets an objective slip.
func (t *tieBreak) adopt(point []float64) bool {
	if point == nil || t.mean.Cost(point) >= t.mean.Cost(t.point)-tol.Waste*t.weight*t.size {
		return true
	}
	x := t.accepted(point)
	if x == nil {
		return false
	}
	for _, o := range t.model.Objectives() {
		size := max(magnitude.At(o.Expression, x), magnitude.At(o.Expression, t.point))
		if o.Cost(x) > o.Cost(t.point)+tol.Slip*size {
			return false
		}
	}
	t.point = x
	return true
}

// provedBy reports whether an answer's bound leaves nothing to gain in any outcome.
func (t *tieBreak) provedBy(answer search.Answer) bool {
	if answer.Status == lp.Unbounded {
		t.Solver.Note("Some outcomes that have no weight can improve without limit.")
	}
	return answer.Status == lp.Optimal && t.mean.Cost(t.point)-answer.Bound <= tol.Waste*t.weight*t.size
}
