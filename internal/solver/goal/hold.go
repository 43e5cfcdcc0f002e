package goal

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/model"
)

// Hold returns m with rows that allow just the points whose cost is at most that
// of x. It adds no column.
func Hold(m *model.Model, x []float64) *model.Model {
	b, o := extend(m, x), m.Objective
	if len(o.Cols) == 0 && len(o.Terms) == 1 && inspect.OnlyWorst(o.Terms[0]) {
		t := o.Terms[0]
		worst := t.Criterion.Value(t.Losses(x))
		for _, k := range possible(t) {
			b.atMost(model.Expression{Linear: times(t.Sign(), t.Outcomes[k])}, worst)
		}
		return &b.Model
	}
	cost := model.Expression{Linear: times(o.Sign(), o.Linear)}
	for _, t := range counted(o) {
		signed := *t
		signed.Factor *= o.Sign()
		cost.Terms = append(cost.Terms, &signed)
	}
	b.atMost(cost, o.Cost(x))
	return &b.Model
}

// counted lists the terms that have a part in the objective's value.
func counted(o model.Objective) []*model.Term {
	return slices.DeleteFunc(slices.Clone(o.Terms), func(t *model.Term) bool { return t.Factor == 0 })
}

// HoldEach returns m with rows that keep each possible outcome of its objective's
// one term from getting worse than at x.
func HoldEach(m *model.Model, x []float64) *model.Model {
	b, t := extend(m, x), m.Objective.Terms[0]
	losses := t.Losses(x)
	for _, k := range possible(t) {
		b.atMost(model.Expression{Linear: times(t.Sign(), t.Outcomes[k])}, losses[k])
	}
	return &b.Model
}

// Ease returns m with each side moved, where needed, so that x is inside it by a share of the row's sum.
func Ease(m *model.Model, x []float64, share float64) *model.Model {
	eased := *m
	eased.Rows = slices.Clone(m.Rows)
	for i := range eased.Rows {
		row := &eased.Rows[i]
		value, room := row.At(x), share*magnitude.At(row.Expression, x)
		row.Lower, row.Upper = min(row.Lower, value-room), max(row.Upper, value+room)
	}
	return &eased
}

// HoldConvex is Hold for any weights without the binaries of those that rise. It
// keeps their outcomes under caps that stand in the order found at x. That allows
// fewer points, but all that are nowhere worse than one that it allows. It also
// returns x with values for the caps.
func HoldConvex(m *model.Model, x []float64) (*model.Model, []float64) {
	if !slices.ContainsFunc(counted(m.Objective), func(t *model.Term) bool { return !t.Criterion.Convex() }) {
		return Hold(m, x), x
	}
	return holdOrder(m, x, true)
}

// HoldOrder is HoldConvex with caps for all the terms, which leaves only linear rows.
func HoldOrder(m *model.Model, x []float64) (*model.Model, []float64) {
	return holdOrder(m, x, false)
}

func holdOrder(m *model.Model, x []float64, keepConvex bool) (*model.Model, []float64) {
	b, o := extend(m, x), m.Objective
	var cost sum
	var kept []*model.Term
	cost.add(o.Sign(), o.Linear)
	for _, t := range counted(o) {
		if keepConvex && t.Criterion.Convex() {
			signed := *t
			signed.Factor *= o.Sign()
			kept = append(kept, &signed)
			continue
		}
		losses := t.Losses(x)
		order, weights := t.Criterion.Rank(losses)
		var above model.Linear // the cap of the last place that had weight
		for place, k := range order {
			if p := t.Criterion.Probabilities(); p != nil && p[k] == 0 {
				continue
			}
			if weights[place] > 0 {
				next := b.column(math.Inf(-1), losses[k])
				if above.Cols != nil {
					b.atMost(model.Expression{Linear: model.Linear{Cols: []int32{above.Cols[0], next.Cols[0]}, Coefs: []float64{-1, 1}}}, 0)
				}
				above = next
				cost.add(math.Abs(t.Factor)*weights[place], above)
			}
			if above.Cols != nil {
				b.below(t, int(k), above)
			}
		}
	}
	b.atMost(model.Expression{Linear: cost.linear(), Terms: kept}, o.Cost(x))
	return &b.Model, b.point
}

// HoldNear is a relaxation of Hold in a few linear rows, which is exact near x. An
// outcome more than reach away from the edge of a tail is taken to stay on its
// side. It returns nil unless the weights are convex and have few levels.
func HoldNear(m *model.Model, x []float64, reach float64) *model.Model {
	const mostLevels = 4
	b, o := extend(m, x), m.Objective
	var cost sum
	cost.add(o.Sign(), o.Linear)
	for _, t := range counted(o) {
		windows := t.Criterion.Windows()
		if !t.Criterion.Convex() || len(windows) > mostLevels {
			return nil
		}
		for _, w := range windows {
			b.tailNear(&cost, t, math.Abs(t.Factor)*w.Weight, w.Width, reach/math.Abs(t.Factor))
		}
	}
	b.atMost(model.Expression{Linear: cost.linear()}, o.Cost(x))
	return &b.Model
}

// tailNear adds to cost the weight times the mean of a tail of the given mass,
// written as an edge plus the outcomes' excesses over it.
func (b *builder) tailNear(cost *sum, t *model.Term, weight, width, reach float64) {
	losses, outcomes := t.Losses(b.point), possible(t)
	mass := func(k int) float64 {
		if p := t.Criterion.Probabilities(); p != nil {
			return p[k]
		}
		return 1
	}
	slices.SortStableFunc(outcomes, func(j, k int) int { return cmp.Compare(losses[k], losses[j]) })
	level, passed := 0.0, 0.0
	for _, k := range outcomes {
		if level, passed = losses[k], passed+mass(k); passed >= width {
			break
		}
	}
	edge, share := b.column(math.Inf(-1), level), 1.0
	for _, k := range outcomes {
		switch {
		case losses[k] > level+reach:
			cost.add(weight*mass(k)/width*t.Sign(), t.Outcomes[k])
			share -= mass(k) / width
		case losses[k] < level-reach:
		case width == 0:
			b.below(t, k, edge)
		default:
			excess := b.column(0, 0)
			b.below(t, k, edge, excess)
			cost.add(weight*mass(k)/width, excess)
		}
	}
	cost.add(weight*share, edge)
}

// Excluding returns m with a row that rules out the values that x gives to its
// integer columns. It returns nil unless there are some, each at one of its bounds.
func Excluding(m *model.Model, x []float64) *model.Model {
	var nearness model.Linear // it is greatest at x, and falls by at least 1 elsewhere
	for j, column := range m.Columns {
		switch {
		case !column.Integer || column.Lower == column.Upper:
		case x[j] == column.Lower:
			nearness.Cols, nearness.Coefs = append(nearness.Cols, int32(j)), append(nearness.Coefs, -1)
		case x[j] == column.Upper:
			nearness.Cols, nearness.Coefs = append(nearness.Cols, int32(j)), append(nearness.Coefs, 1)
		default:
			return nil
		}
	}
	if len(nearness.Cols) == 0 {
		return nil
	}
	b := extend(m, x)
	b.atMost(model.Expression{Linear: nearness}, nearness.At(x)-1)
	return &b.Model
}
