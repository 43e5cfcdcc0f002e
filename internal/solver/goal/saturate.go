package goal

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/model"
)

// Saturate finds the leximin point of a model without integers or terms in its
// rows. It minimises the level that the free outcomes stay under. An outcome with
// a positive multiplier is on that level in every optimum, so it is capped there
// and leaves the free ones, and the LP goes on from its basis.
//
// Unless the status is Optimal, the point is that of the last step, or nil.
func Saturate(ctx context.Context, m *model.Model, newEngine lp.Factory) ([]float64, lp.Status) {
	s := layOut(m)
	engine, err := newEngine(ctx, &s.Problem.Problem.Problem)
	if err != nil {
		return nil, lp.Failed
	}
	defer engine.Close()
	s.engine = engine
	for _, o := range s.free {
		engine.SetBounds(o.release, 0, 0)
	}
	var x []float64
	status := lp.Optimal
	for len(s.free) > 0 && status == lp.Optimal {
		if status = s.solve(ctx); status == lp.Optimal {
			x = append(x[:0], engine.Point()...)
			status = s.capBlocked(x[s.level] * s.Scale[s.level])
		}
	}
	if x == nil {
		return nil, status
	}
	return s.Point(x, true)[:len(m.Columns)], status
}

type saturation struct {
	*scaled.Problem
	engine       lp.Engine
	level        int // the column that is minimised, which follows the model's own
	free, capped []outcome
}

// outcome has the rows loss <= value and value <= level + release. An engine
// cannot change a row, but the bounds of these two columns do as well.
type outcome struct {
	value, release int
	limit          float64 // of a capped value, scaled
}

func layOut(m *model.Model) *saturation {
	b, t := extend(m, make([]float64, len(m.Columns))), m.Objective.Terms[0]
	s := &saturation{level: len(m.Columns)}
	b.Objective = model.Objective{Name: m.Objective.Name}
	b.Objective.Linear = b.column(math.Inf(-1), 0)
	for _, k := range possible(t) {
		s.free = append(s.free, outcome{value: len(b.Columns), release: len(b.Columns) + 1})
		b.below(t, k, b.column(math.Inf(-1), 0))
		b.column(0, 0)
	}
	for _, o := range s.free {
		link := model.Linear{Cols: []int32{int32(s.level), int32(o.value), int32(o.release)}, Coefs: []float64{-1, 1, -1}}
		b.atMost(model.Expression{Linear: link}, 0)
	}
	// Each step builds on the errors of the last, so smaller units than usual keep
	// what the engine tolerates out of the digits that are printed.
	s.Problem = scaled.Finer(&b.Model, 1024)
	return s
}

// solve loosens the caps a little where their rounding has left no point.
func (s *saturation) solve(ctx context.Context) lp.Status {
	status := s.engine.Solve(math.Inf(1), 0)
	for room := tol.Roundoff; room <= tol.SameOutcome && (status == lp.Infeasible || status == lp.Failed); room *= 10 {
		for _, o := range s.capped {
			s.engine.SetBounds(o.value, math.Inf(-1), o.limit+room*(1+math.Abs(o.limit)))
		}
		status = s.engine.Solve(math.Inf(1), 0)
	}
	if ctx.Err() != nil {
		return lp.Stopped
	}
	return status
}

// capBlocked caps the free outcomes that cannot get below the level.
func (s *saturation) capBlocked(level float64) lp.Status {
	_, reduced := s.engine.Bound()
	if s.unique(reduced) {
		s.free = nil
		return lp.Optimal
	}
	before := len(s.capped)
	s.free = slices.DeleteFunc(s.free, func(o outcome) bool {
		blocked := -reduced[o.release]*s.Unit/s.Scale[o.release] > tol.Blocking
		if o.limit = level / s.Scale[o.value]; blocked {
			s.capped = append(s.capped, o)
		}
		return blocked
	})
	for _, o := range s.capped[before:] {
		s.engine.SetBounds(o.value, math.Inf(-1), o.limit)
		s.engine.SetBounds(o.release, 0, math.Inf(1))
	}
	if len(s.capped) == before {
		return lp.Failed
	}
	return lp.Optimal
}

// unique reports whether the multipliers pin down the level and every column of
// the model, so that no later step could move the point.
func (s *saturation) unique(reduced []float64) bool {
	pinned, firstLink := 0, len(s.Rows)-len(s.free)-len(s.capped)
	for j := range s.level {
		if s.Lower[j] == s.Upper[j] || math.Abs(reduced[j]) > tol.Blocking {
			pinned++
		}
	}
	for _, dual := range s.engine.Duals() {
		if int(dual.Index) < firstLink && math.Abs(dual.Value) > tol.Blocking {
			pinned++
		}
	}
	return pinned > s.level
}
