package solve

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/priority"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/model"
)

// firstStep returns the model that is solved first.
func firstStep(m *model.Model) *model.Model { return m.WithObjective(goal.FirstStep(m.Objective)) }

// concludeAll takes a finding about firstStep(m) through the solves that remain.
func (r *run) concludeAll(ctx context.Context, m *model.Model, found finding) (*Result, error) {
	if found.Status != lp.Optimal {
		return r.conclude(ctx, m, found), nil
	}
	first := priority.First{Answer: found.Answer, OwnSearch: found.OwnSearch(), Structure: found.Structure}
	o := priority.Options{Solver: stepSolver{r}, Judge: r.judge(), Ties: r.options.Ties}
	settled, err := priority.Settle(ctx, m, first, o)
	if err != nil {
		return nil, err
	}
	found.Status, found.Ray, found.Point = settled.Status, settled.Ray, settled.Point
	found.cost = m.Objective.Cost(found.Point)
	result := r.conclude(ctx, m, found)
	if found.Status == lp.Unbounded {
		return result, nil
	}
	for i, bound := range settled.Bounds[1:] {
		entry := &result.Objectives[i+1]
		alone := Result{Objective: entry.Value}
		alone.setBound(m.WithObjective(m.Later[i]), bound, r.gapFloor())
		entry.Bound = alone.Bound
	}
	if settled.Efficient {
		result.Efficient = new(true)
	}
	return result, nil
}

// stepSolver is the priority.Solver of a run.
type stepSolver struct{ *run }

func (s stepSolver) Note(text string) {
	if !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
	}
}

func (s stepSolver) Solve(ctx context.Context, m *model.Model, x []float64, gap float64) (search.Answer, error) {
	side := s.aside(m, x)
	side.request.Gap = gap
	if x == nil {
		found, err := side.optimize(ctx, m)
		return found.Answer, err
	}
	start := nothingKnown(choose(side.wish, m))
	start.Point, start.cost = x, m.Objective.Cost(x)
	found, err := side.relay(ctx, m, start, 0)
	for _, note := range side.notes {
		s.Note(note)
	}
	return found.Answer, err
}

func (s stepSolver) Search(ctx context.Context, m *model.Model, request priority.Request) search.Answer {
	var wish plan.Request
	if request.Method == priority.General {
		wish.Method = plan.Cuts
	}
	p := choose(wish, m)
	if request.Method == priority.Structured && p.Structure == nil {
		return search.Answer{}
	}
	side := s.aside(m, request.Sample)
	o := side.searchOptions()
	o.Gap, o.Start, o.Known, o.WorkLimit = request.Gap, request.Start, request.Known, request.WorkLimit
	answer, err := side.attempt(ctx, m, p, o)
	if err != nil {
		return search.Answer{}
	}
	return answer
}

// aside returns a run for a model derived from r's, outside its progress and
// history. If x is not nil, it is a solution that shows the size of the cost.
func (r *run) aside(m *model.Model, x []float64) *run {
	side := &run{options: r.options, wish: r.wish, request: r.request, limits: r.limits, ledger: r.ledger, began: r.began}
	side.options.Progress, side.wish.Log = nil, nil
	side.scale = verify.ScaleOfCoefficients(m)
	if x != nil {
		side.scale = max(side.scale, verify.ScaleAt(m, x, m.Objective.Cost(x)))
	}
	if side.wish.Method != plan.Cuts && side.wish.Method != plan.MIP {
		side.wish.Method = "" // the derived model may lack the structure
	}
	return side
}
