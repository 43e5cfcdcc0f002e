package goal

import (
	"maps"
	"math"
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// WithIntegersAt returns m with its integer columns fixed at their values in x.
func WithIntegersAt(m *model.Model, x []float64) *model.Model {
	fixed := *m
	fixed.Columns = slices.Clone(m.Columns)
	for j := range fixed.Columns {
		if column := &fixed.Columns[j]; column.Integer {
			column.Lower, column.Upper = math.Round(x[j]), math.Round(x[j])
		}
	}
	return &fixed
}

// ConvexAt returns a convex restriction of m that agrees with it at x: the
// integer columns are held, and so is the order that rising weights rely on.
func ConvexAt(m *model.Model, x []float64) *model.Model {
	held := WithIntegersAt(m.WithObjective(m.Objective), x)
	held.Rows = slices.Clone(m.Rows)
	held.Objective.Expression = withOrderHeld(m.Objective.Expression, x)
	for i := range held.Rows {
		row := &held.Rows[i]
		row.Expression = withOrderHeld(row.Expression, x)
		row.Lower, row.Upper, row.Constant = row.Lower-row.Constant, row.Upper-row.Constant, 0
	}
	return held
}

// withOrderHeld makes each term of e convex. A window that passes over some of
// the worst outcomes becomes a tail of those that it does not pass over at x. That
// is never less than the window, and leaves ties free to part either way.
func withOrderHeld(e model.Expression, x []float64) model.Expression {
	held := model.Expression{Linear: e.Linear}
	for _, term := range e.Terms {
		if term.Factor == 0 || term.Criterion.Convex() {
			held.Terms = append(held.Terms, term)
			continue
		}
		tails, shares := splitAt(term, x)
		held.Terms = append(held.Terms, tails...)
		coefs := map[int32]float64{}
		add := func(factor float64, l model.Linear) {
			for i, col := range l.Cols {
				coefs[col] += factor * l.Coefs[i]
			}
		}
		add(1, held.Linear)
		for k, share := range shares {
			add(term.Factor*share, term.Outcomes[k])
			held.Constant += term.Factor * share * term.Outcomes[k].Constant
		}
		maps.DeleteFunc(coefs, func(_ int32, coef float64) bool { return coef == 0 })
		held.Cols, held.Coefs = slices.Sorted(maps.Keys(coefs)), nil
		for _, col := range held.Cols {
			held.Coefs = append(held.Coefs, coefs[col])
		}
	}
	return held
}

// splitAt returns the windows of a term as convex tails, and as a share for each
// outcome where they are linear.
func splitAt(term *model.Term, x []float64) (tails []*model.Term, shares []float64) {
	order, weights := term.Criterion.Rank(term.Losses(x))
	shares = make([]float64, len(order))
	windows, masses := term.Criterion.Windows(), term.Criterion.Probabilities()
	if masses != nil && slices.ContainsFunc(windows, func(w owa.Window) bool { return w.Width > 0 }) {
		// Such a window may cut through an outcome, so the whole order is held.
		for place, k := range order {
			shares[k] = weights[place]
		}
		return nil, shares
	}
	if masses == nil {
		masses = slices.Repeat([]float64{1}, len(order))
	}
	order = slices.DeleteFunc(order, func(k int32) bool { return masses[k] == 0 })
	for _, window := range windows {
		rest, width := order, max(1, window.Width)
		for passed := masses[rest[0]]; len(rest) > 1 && (passed <= window.Skip || window.Best); passed += masses[rest[0]] {
			rest = rest[1:]
		}
		if len(rest) == int(width) {
			for _, k := range rest {
				shares[k] += window.Weight / width
			}
			continue
		}
		tail := *term
		tail.Factor, tail.Outcomes = term.Factor*window.Weight, nil
		for _, k := range rest {
			tail.Outcomes = append(tail.Outcomes, term.Outcomes[k])
		}
		centra, _ := owa.Named("centra", width) // a whole number from 1 to len(rest)
		tail.Criterion, _ = centra.Over(len(rest), nil)
		tails = append(tails, &tail)
	}
	return tails, shares
}
