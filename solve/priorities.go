package solve

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/model"
)

// ladder is the series of solves that follows the first optimum: the rest of a
// leximin, the later objectives and the ties.
type ladder struct {
	*run
	model      *model.Model
	objectives []model.Objective
	first      finding
	// held is the model with rows that hold what is settled. Its objective is the
	// one optimised last, which is not held yet.
	held   *model.Model
	point  []float64 // the best solution so far
	bounds []float64 // on the costs of the objectives reached
	ray    []float64 // of a step that was unbounded
	// doubt is the most that the steps' gaps leave to gain in any one outcome,
	// relative to the size of its objective.
	doubt float64
}

// firstStep returns the model that is solved first.
func firstStep(m *model.Model) *model.Model { return m.WithObjective(goal.FirstStep(m.Objective)) }

// closesGaps reports whether m holds objectives, and is small enough to solve each
// to the last digit. What a gap leaves in one objective can be worth much in the next.
func closesGaps(m *model.Model) bool {
	const mostNonzeros = 1000
	return (len(m.Later) > 0 || m.Objective.Leximin()) && m.Size().Nonzeros <= mostNonzeros
}

// concludeAll takes a finding about firstStep(m) through the solves that remain.
func (r *run) concludeAll(ctx context.Context, m *model.Model, found finding) (*Result, error) {
	if found.Status != lp.Optimal {
		return r.conclude(ctx, m, found), nil
	}
	l := &ladder{run: r, model: m, objectives: m.Objectives(), first: found}
	l.held, l.point, l.bounds = firstStep(m), found.Point, []float64{found.Bound}
	l.weigh(l.held, found, leastWeight(m.Objective))
	status, err := l.climb(ctx)
	if err != nil {
		return nil, err
	}
	efficient := status == lp.Optimal && l.breakTies(ctx)
	if found.Status, found.Ray, found.Point = status, l.ray, l.point; status == lp.Unbounded {
		return r.conclude(ctx, m, found), nil
	}
	if !slices.Equal(l.point, l.first.Point) {
		found.cost = m.Objective.Cost(l.point)
	}
	result := r.conclude(ctx, m, found)
	for i, bound := range l.bounds[1:] {
		o, entry := l.objectives[i+1], &result.Objectives[i+1]
		alone := Result{Objective: entry.Value}
		alone.setBound(m.WithObjective(o), bound, r.gapFloor())
		entry.Bound = alone.Bound
	}
	if efficient {
		result.Efficient = new(true)
	}
	return result, nil
}

// climb settles the objectives in turn, and returns the status of the last solve.
func (l *ladder) climb(ctx context.Context) (status lp.Status, err error) {
	status = lp.Optimal
	for i, o := range l.objectives {
		if i > 0 {
			l.hold(ctx)
			var found finding
			found, err = l.step(ctx, goal.FirstStep(o), leastWeight(o))
			status, l.bounds = found.Status, append(l.bounds, found.Bound)
		}
		if err == nil && status == lp.Optimal && o.Leximin() {
			status, err = l.leximin(ctx, o)
		}
		switch {
		case err != nil || status == lp.Optimal:
		case status == lp.Unbounded && o.Leximin() && len(l.bounds) > i && !math.IsInf(l.bounds[i], 0):
			l.note("The worst outcome of %s has an optimum, but another outcome can then improve without limit.", o.Name)
		case status == lp.Unbounded:
			l.note("%s can improve without limit while the objectives before it keep their optima.", o.Name)
		case i == 0:
			l.note("The worst outcome of %s is optimal, but not all the others are proved.", o.Name)
		default:
			l.note("The objectives before %s are optimal, but it is not proved.", o.Name)
		}
		if err != nil || status != lp.Optimal {
			break
		}
	}
	return status, err
}

// hold adds the rows that keep the last objective at its value.
func (l *ladder) hold(ctx context.Context) {
	l.refine(ctx)
	l.held = goal.Hold(l.held, l.point)
	l.admitPoint(ctx)
}

// admitPoint eases the held model if the point is a solution of it only within
// tolerance. A solver would find no other, and take that for a proof that the point is optimal.
func (l *ladder) admitPoint(ctx context.Context) {
	if !slices.ContainsFunc(l.held.Columns, isContinuous) {
		return
	}
	strict := l.held
	for share := tol.Roundoff; share < tol.Precision; share *= 30 {
		near := convexAt(l.held.WithObjective(model.Objective{Name: l.held.Objective.Name}), l.point)
		answer, err := l.aside(near, nil).searchQuietly(ctx, near)
		if err != nil || answer.Status != lp.Infeasible {
			return
		}
		l.held = goal.Ease(strict, l.point, share)
	}
}

// refine solves anew for the continuous values that another solver gave. They have
// few digits, and a cost that is a little too good could not be held.
func (l *ladder) refine(ctx context.Context) {
	if l.first.ownSearch() || !slices.ContainsFunc(l.held.Columns, isContinuous) {
		return
	}
	fixed := withIntegersAt(l.held, l.point)
	if answer, err := l.aside(fixed, l.point).searchQuietly(ctx, fixed); err == nil && answer.Status == lp.Optimal {
		if x := l.accepted(answer.Point); x != nil && fixed.Objective.Cost(x) <= fixed.Objective.Cost(l.point)+l.slack(fixed.Objective.Cost(x)) {
			l.point = x
		}
	}
}

// accepted returns the model's own part of a point, or nil if it breaks a row.
func (l *ladder) accepted(point []float64) []float64 {
	if point == nil {
		return nil
	}
	x := exactPoint(l.held, point)
	if len(l.held.CheckAsWritten(x, tol.Precision)) > 0 {
		return nil
	}
	x = l.held.Complete(clean(l.held, x, 0))
	if !l.isSolution(x) {
		return nil
	}
	return x
}

// isSolution judges x by the model as it was given, since the held one may have been eased.
func (l *ladder) isSolution(x []float64) bool {
	return len(l.model.CheckAsWritten(x, tol.Precision)) == 0
}

// step optimises o over the held model, from the solution so far. The weight is
// the least that an outcome has in o.
func (l *ladder) step(ctx context.Context, o model.Objective, weight float64) (finding, error) {
	l.held = l.held.WithObjective(o)
	found, err := l.solveFrom(ctx, l.held, l.point, l.request.Gap)
	if err != nil {
		return found, err
	}
	l.ray = found.Ray
	switch {
	case found.Status == lp.Unbounded:
	case !l.isSolution(found.Point):
		found.Status = lp.Failed
	default:
		l.point = found.Point
		l.weigh(l.held, found, weight)
	}
	return found, nil
}

// solveFrom solves m from its solution x, with the solver that was asked for.
func (r *run) solveFrom(ctx context.Context, m *model.Model, x []float64, gap float64) (finding, error) {
	side := r.aside(m, x)
	side.request.Gap = gap
	start := nothingKnown(choose(side.wish, m))
	start.Point, start.cost = x, m.Objective.Cost(x)
	found, err := side.relay(ctx, m, start, 0)
	for _, note := range side.notes {
		if !slices.Contains(r.notes, note) {
			r.notes = append(r.notes, note)
		}
	}
	return found, err
}

// aside returns a run for a model derived from r's, outside its progress and
// history. If x is not nil, it is a solution that shows the size of the cost.
func (r *run) aside(m *model.Model, x []float64) *run {
	side := &run{options: r.options, wish: r.wish, request: r.request, limits: r.limits, began: r.began, scale: scaleOfCoefficients(m)}
	if side.options.Progress = nil; x != nil {
		side.scale = max(side.scale, scaleAt(m, x, m.Objective.Cost(x)))
	}
	if side.wish.method != cuts && side.wish.method != mip {
		side.wish.method = "" // the derived model may lack the structure
	}
	return side
}

// weigh records what the gap of a finding leaves to gain in an outcome of the given weight.
func (l *ladder) weigh(m *model.Model, found finding, weight float64) {
	size := magnitude.At(m.Objective.Expression, found.Point)
	if open := found.cost - found.Bound - tol.Slip*size; open > 0 {
		l.doubt = max(l.doubt, open/weight/size)
	}
}

// leastWeight returns the least weight of an outcome of o, apart from the terms
// that are left to the breaking of ties.
func leastWeight(o model.Objective) float64 {
	least := 1.0
	for _, t := range o.Terms {
		if weight := goal.LeastWeight(t); weight > 0 {
			least = min(least, weight)
		}
	}
	return least
}

func isContinuous(column model.Column) bool { return !column.Integer && column.Lower < column.Upper }

func isOpenInteger(column model.Column) bool { return column.Integer && column.Lower < column.Upper }

// withIntegersAt returns m with its integer columns fixed at their values in x.
func withIntegersAt(m *model.Model, x []float64) *model.Model {
	fixed := *m
	fixed.Columns = slices.Clone(m.Columns)
	for j := range fixed.Columns {
		if column := &fixed.Columns[j]; column.Integer {
			column.Lower, column.Upper = math.Round(x[j]), math.Round(x[j])
		}
	}
	return &fixed
}

// describeObjectives gives each objective's value at x, which may be nil.
func (r *Result) describeObjectives(m *model.Model, x []float64) {
	r.Objectives = nil
	for _, o := range m.Objectives() {
		entry := ObjectiveValue{Name: nameOf(o.Name)}
		if x != nil {
			entry.Value = objectiveAt(o, x)
		}
		r.Objectives = append(r.Objectives, entry)
	}
}
