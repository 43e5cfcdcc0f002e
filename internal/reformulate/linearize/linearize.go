// Package linearize writes OWA terms as linear rows, with big-M values that are
// tightened by solving LPs. It needs no solver to be installed.
package linearize

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/owac/owac/internal/reformulate/chance"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// maxRangeWork caps the size of the LPs that are solved for big-M values, in all.
const maxRangeWork = 200_000_000

// Tight is transform.LinearizeFrom, with ranges from the model's relaxation.
func Tight(ctx context.Context, m *model.Model, o transform.Options, start []float64) (*model.Model, []float64, error) {
	o.Range = Ranges(ctx, m)
	return transform.LinearizeFrom(ctx, m, o, start)
}

// WithOrigin is Tight, and also returns the way from other solutions of m to the new model.
func WithOrigin(ctx context.Context, m *model.Model, o transform.Options, start []float64) (*model.Model, []float64, *search.Origin, error) {
	var answers [][2]float64
	ranges := Ranges(ctx, m)
	o.Range = func(l model.Linear) (lower, upper float64) {
		lower, upper = ranges(l)
		answers = append(answers, [2]float64{lower, upper})
		return lower, upper
	}
	linear, start, err := transform.LinearizeFrom(ctx, m, o, start)
	extend := func(point []float64) []float64 {
		// The same questions come in the same order, so no LP is solved again.
		again, left := o, answers
		again.Range = func(model.Linear) (lower, upper float64) {
			if len(left) == 0 {
				return math.Inf(-1), math.Inf(1)
			}
			lower, upper, left = left[0][0], left[0][1], left[1:]
			return lower, upper
		}
		// A solution that was found as the time ran out still counts.
		_, extended, _ := transform.LinearizeFrom(context.WithoutCancel(ctx), m, again, point)
		return extended
	}
	return linear, start, &search.Origin{Model: m, Extend: extend}, err
}

// ForExport is Tight, with the chance constraints tightened as presolve would. A helper
// column may lose its rows, as its value follows from the modeller's columns.
func ForExport(ctx context.Context, m *model.Model, o transform.Options) (*model.Model, error) {
	linear, _, err := Tight(ctx, m, o, nil)
	if err != nil {
		return nil, err
	}
	linear, _ = chance.Tighten(linear, func(col int32) bool { return linear.Columns[col].Name.IsHelper() })
	return linear, nil
}

// Ranges returns a function that bounds an expression over the relaxation of m's
// linear rows. Its bounds are infinite once it has done its share of work.
func Ranges(ctx context.Context, m *model.Model) func(model.Linear) (lower, upper float64) {
	relaxed := model.Model{Columns: m.Columns, Constructs: m.Constructs}
	prepared := sync.OnceValues(func() (search.Prepared, int) {
		relaxed.Rows = slices.DeleteFunc(slices.Clone(m.Rows), func(row model.Row) bool { return len(row.Terms) > 0 })
		base := search.Prepare(&relaxed)
		size := base.Size()
		return base, (size.Nonzeros + size.Columns) * (1 + min(size.Rows, size.Columns))
	})
	work := 0
	extreme := func(l model.Linear, maximize bool) float64 {
		base, size := prepared()
		goal := relaxed
		goal.Objective = model.Objective{Expression: model.Expression{Linear: l}, Maximize: maximize}
		bound := math.Inf(-1)
		if work += size; work <= maxRangeWork {
			answer, err := base.WithObjective(&goal).Solve(ctx, search.Options{Relax: true})
			if err == nil && answer.Status == lp.Optimal {
				bound = answer.Bound - tol.BigMMargin*math.Abs(answer.Bound)
			} else if err == nil && answer.Status == lp.Infeasible {
				bound = 0 // with no point to cut off, any value is valid
			}
		}
		return goal.Objective.Sign() * bound
	}
	return func(l model.Linear) (lower, upper float64) { return extreme(l, false), extreme(l, true) }
}
