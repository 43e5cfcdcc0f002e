package recourse

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// Options steers Improve.
type Options struct {
	Threads int
	// Work caps that of all the blocks together, as search.Options counts it.
	Work int64
	// Precision is the relative error of the point's continuous values.
	Precision float64
}

// Improvement is a solution with the first stage of another, and recourse that is nowhere worse.
type Improvement struct {
	Point []float64
	// Changed is set if some recourse was replaced by better.
	Changed bool
	// Unfinished is set if the work or the time ran out, so that there may be better still.
	Unfinished bool
}

// Improve gives each scenario its best recourse under the first stage of the solution x.
// An OWA never rises when an outcome falls, so that is best whatever the weights.
// Scenarios that share a constraint are improved together, and none at the cost of another.
func Improve(ctx context.Context, m *model.Model, x []float64, o Options) Improvement {
	blocks, free := split(m)
	improved := slices.Clone(x)
	finished := make([]bool, len(blocks))
	var group errgroup.Group
	group.SetLimit(max(1, o.Threads))
	for i, b := range blocks {
		group.Go(func() error {
			if ctx.Err() != nil {
				return nil
			}
			sub, cols := b.subproblem(m, free, x)
			start := make([]float64, len(cols))
			for at, col := range cols {
				start[at] = x[col]
			}
			answer := solve(ctx, sub, start, max(1, o.Work/int64(len(blocks))))
			finished[i] = answer.Status != lp.Stopped
			if answer.Point == nil || !b.gains(cols, start, answer.Point, o.Precision) {
				return nil
			}
			for at, col := range cols {
				if free[col] { // and so in no other block
					improved[col] = answer.Point[at]
				}
			}
			return nil
		})
	}
	_ = group.Wait() // a block that fails keeps its values
	result := Improvement{Point: x, Unfinished: slices.Contains(finished, false)}
	if slices.Equal(improved, x) {
		return result
	}
	improved = m.Complete(improved)
	if len(m.CheckAsWritten(improved, max(o.Precision, tol.Precision))) == 0 {
		result.Point, result.Changed = improved, true
	}
	return result
}

// solve returns the status Failed for any error.
func solve(ctx context.Context, m *model.Model, start []float64, work int64) search.Answer {
	if len(m.Terms()) > 0 {
		var err error
		m, start, err = linearize.Tight(ctx, m, transform.Options{KeepConvex: true}, start)
		if err != nil {
			return search.Answer{}
		}
	}
	answer, err := search.Prepare(m).Solve(ctx, search.Options{Request: lp.Request{Threads: 1, Start: start}, WorkLimit: work})
	if err != nil {
		return search.Answer{}
	}
	return answer
}

// gains reports whether some cost of the block falls by more than the error of its
// values. Both points are of the subproblem over cols.
func (b *block) gains(cols []int32, before, after []float64, precision float64) bool {
	return slices.ContainsFunc(b.costs, func(c cost) bool {
		c.Linear = renumber(c.Linear, cols)
		return c.at(before)-c.at(after) > max(tol.Waste, 10*precision)*c.size(before)
	})
}
