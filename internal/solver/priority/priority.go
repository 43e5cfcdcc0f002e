// Package priority makes the solves that follow a model's first optimum: the rest
// of a leximin, the later objectives, and the breaking of ties.
package priority

import (
	"context"
	"fmt"
	"math"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// Solver solves the models that are derived on the way.
type Solver interface {
	// Solve uses the solver that was asked for, and verifies its answer. X is a solution to begin from, or nil.
	Solve(ctx context.Context, m *model.Model, x []float64, gap float64) (search.Answer, error)
	// Search uses our own search, and verifies nothing. After any error the status is Failed.
	Search(ctx context.Context, m *model.Model, request Request) search.Answer
	// Note passes a sentence on to the reader of the result.
	Note(text string)
}

// Request steers Solver.Search. Gap, Start, Known and WorkLimit are as in search.Options.
type Request struct {
	Method Method
	// Sample, if not nil, is a solution that shows the size of the cost.
	Sample    []float64
	Gap       float64
	Start     []float64
	Known     *float64
	WorkLimit int64
}

// Method limits the methods that a search may use.
type Method int

// The methods.
const (
	Any        Method = iota
	General           // the general search, with convex terms kept as terms
	Structured        // one for a structure; the search fails if the model has none
)

// First is the optimum of a model's first step, and how it was found.
type First struct {
	search.Answer
	OwnSearch bool
	Structure *method.Found // or nil
}

// Options steers Settle.
type Options struct {
	Solver Solver
	Judge  verify.Judge
	Ties   string // ExactTies, NoTies, or else a bounded effort
}

// Result is where the solves have ended.
type Result struct {
	Status lp.Status // of the last solve
	Point  []float64 // the best solution
	Bounds []float64 // on the costs of the objectives reached
	Ray    []float64 // of a step that was unbounded
	// Efficient is set if no outcome can gain without a loss elsewhere.
	Efficient bool
}

// ClosesGaps reports whether m holds objectives, and is small enough to solve each
// to the last digit. What a gap leaves in one objective can be worth much in the next.
func ClosesGaps(m *model.Model) bool {
	const mostNonzeros = 1000
	return (len(m.Later) > 0 || m.Objective.Leximin()) && m.Size().Nonzeros <= mostNonzeros
}

// Settle optimises the objectives of m in turn, each with those before it held.
func Settle(ctx context.Context, m *model.Model, first First, o Options) (Result, error) {
	s := &sequence{Options: o, model: m, first: first, point: first.Point, bounds: []float64{first.Bound}}
	s.held = m.WithObjective(goal.FirstStep(m.Objective))
	s.weigh(first.Answer, leastWeight(m.Objective))
	status := lp.Optimal
	for i, objective := range m.Objectives() {
		var err error
		status, err = s.optimize(ctx, i, objective)
		if err != nil {
			return Result{}, err
		}
		if status != lp.Optimal {
			s.noteEnd(i, objective, status)
			break
		}
	}
	efficient := status == lp.Optimal && s.breakTies(ctx)
	return Result{Status: status, Point: s.point, Bounds: s.bounds, Ray: s.ray, Efficient: efficient}, nil
}

// sequence is the state between two solves.
type sequence struct {
	Options
	model *model.Model
	first First
	// held is the model with rows that hold what is settled. Its objective is the
	// one optimised last, which is not held yet.
	held   *model.Model
	point  []float64
	bounds []float64
	ray    []float64
	// doubt is the most that the steps' gaps leave to gain in any one outcome,
	// relative to the size of its objective.
	doubt float64
}

// optimize settles the objective in the given place. The first step of the first is already made.
func (s *sequence) optimize(ctx context.Context, place int, o model.Objective) (lp.Status, error) {
	if place > 0 {
		s.hold(ctx)
		answer, err := s.step(ctx, goal.FirstStep(o), leastWeight(o))
		s.bounds = append(s.bounds, answer.Bound)
		if err != nil || answer.Status != lp.Optimal {
			return answer.Status, err
		}
	}
	if o.Leximin() {
		return s.leximin(ctx, o)
	}
	return lp.Optimal, nil
}

// noteEnd explains a status other than Optimal, of the objective in the given place.
func (s *sequence) noteEnd(place int, o model.Objective, status lp.Status) {
	format := "The objectives before %s are optimal, but it is not proved."
	switch {
	case status == lp.Unbounded && o.Leximin() && !math.IsInf(s.bounds[place], 0):
		format = "The worst outcome of %s has an optimum, but another outcome can then improve without limit."
	case status == lp.Unbounded:
		format = "%s can improve without limit while the objectives before it keep their optima."
	case place == 0:
		format = "The worst outcome of %s is optimal, but not all the others are proved."
	}
	s.Solver.Note(fmt.Sprintf(format, o.Name))
}

// step optimises o over the held model, from the solution so far. The weight is
// the least that an outcome has in o.
func (s *sequence) step(ctx context.Context, o model.Objective, weight float64) (search.Answer, error) {
	s.held = s.held.WithObjective(o)
	answer, err := s.Solver.Solve(ctx, s.held, s.point, s.Judge.Gap)
	if err != nil {
		return answer, err
	}
	s.ray = answer.Ray
	switch {
	case answer.Status == lp.Unbounded:
	case !verify.IsSolution(s.model, answer.Point): // the held model may have been eased
		answer.Status = lp.Failed
	default:
		s.point = answer.Point
		s.weigh(answer, weight)
	}
	return answer, nil
}

// weigh records what the gap of an answer for the held model leaves to gain in an outcome of the given weight.
func (s *sequence) weigh(answer search.Answer, weight float64) {
	o := s.held.Objective
	size := magnitude.At(o.Expression, answer.Point)
	if open := o.Cost(answer.Point) - answer.Bound - tol.Slip*size; open > 0 {
		s.doubt = max(s.doubt, open/weight/size)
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
