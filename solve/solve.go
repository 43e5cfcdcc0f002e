// Package solve takes a model to a result. It chooses the method and the
// solver, and verifies every answer against the original model.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/internal/solver/priority"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// run is one call of Solve.
type run struct {
	options Options
	wish    plan.Request // what the options ask for
	scale   float64      // by which solvers get the objective multiplied
	request lp.Request
	limits  limits.Set
	ledger  *tree.Ledger // nil unless the run is logged
	began   time.Time
	notes   []string
	history []Progress
	start   []float64 // a solution to begin from, or nil
	fixed   []fixing
}

// Solve optimises m, after applying its Aggregation. If ctx ends or the time
// limit passes, the result holds the best solution so far, and says why it
// stopped. An infeasible or unbounded model is a result, not an error.
func Solve(ctx context.Context, m *model.Model, o Options) (*Result, error) {
	r, err := newRun(o)
	if err != nil {
		return nil, err
	}
	ctx, cancel := r.withTimeLimit(ctx)
	defer cancel()
	result, err := r.solve(ctx, m)
	r.logAccounts()
	if err != nil {
		return nil, err
	}
	r.notes = append(r.notes, result.modelNotes(m)...)
	result.Notes, result.History, result.Seconds = r.notes, r.history, time.Since(r.began).Seconds()
	return result, nil
}

func newRun(o Options) (*run, error) {
	r := &run{options: o, scale: 1, began: time.Now()}
	r.request = lp.Request{Gap: DefaultGap, Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0))}
	if o.Gap != nil {
		r.request.Gap = *o.Gap
	}
	if !(r.request.Gap >= 0 && r.request.Gap <= 1) {
		return nil, fmt.Errorf("the gap must be from 0 to 1, not %v", r.request.Gap)
	}
	if o.Threads < 0 || o.TimeLimit < 0 {
		return nil, errors.New("the number of threads and the time limit cannot be negative")
	}
	var err error
	if r.limits, err = limits.FromNames(o.Limits); err != nil {
		return nil, err
	}
	r.wish, err = plan.NewRequest(o.Solver, o.Method, o.Formulation)
	r.wish.MaxRows, r.wish.Log = r.limits.Of(limits.Formulation), o.Log
	if o.Log != nil {
		r.ledger = &tree.Ledger{}
	}
	return r, cmp.Or(err, plan.CheckChoice("way to break ties", o.Ties, []string{plan.Auto, priority.ExactTies, priority.NoTies}))
}

func (r *run) solve(ctx context.Context, m *model.Model) (*Result, error) {
	if inspect.HasRegret(m) {
		return r.solveRegret(ctx, m)
	}
	m, err := r.begin(ctx, m)
	if err != nil {
		return nil, err
	}
	result, err := r.solveAsAsked(ctx, m)
	if err != nil {
		return nil, err
	}
	r.confirmOptimal(m, result)
	r.addDuals(ctx, m, result)
	return result, nil
}

// solveAsAsked solves m, through its aggregation if it has one.
func (r *run) solveAsAsked(ctx context.Context, m *model.Model) (*Result, error) {
	reduced, err := transform.Aggregate(ctx, m)
	switch {
	case err != nil && ctx.Err() != nil:
		return r.conclude(ctx, m, r.fromStart(m, nothingKnown(choose(r.wish, m)))), nil
	case err != nil:
		return nil, err
	case reduced != nil:
		return r.solveReduced(ctx, m, reduced)
	}
	return r.solveExactly(ctx, m)
}

func (r *run) solveExactly(ctx context.Context, m *model.Model) (*Result, error) {
	if requested := r.request.Gap; requested <= DefaultGap && priority.ClosesGaps(m) {
		r.request.Gap = 0
		defer func() { r.request.Gap = requested }()
	}
	found, err := r.optimize(ctx, firstStep(m))
	if err != nil {
		return nil, err
	}
	return r.concludeAll(ctx, m, found)
}

// conclude turns a verified finding about m into a result.
func (r *run) conclude(ctx context.Context, m *model.Model, found finding) *Result {
	result := &Result{Status: Unknown, Solver: found.Name(), Method: string(found.Method)}
	if found.Structure != nil {
		result.Structure = found.Structure.Description
	}
	result.describe(m, nil)
	switch found.Status {
	case lp.Infeasible:
		result.Status, result.Conflict = Infeasible, r.findConflict(ctx, firstStep(m))
		return result
	case lp.Unbounded:
		result.Status, result.Runaway = Unbounded, runaway(m, found.Ray)
		return result
	case lp.Stopped:
		result.Stopped = "time limit"
		if errors.Is(ctx.Err(), context.Canceled) {
			result.Stopped = "interrupt"
		} else if ctx.Err() == nil && found.OwnSearch() {
			result.Stopped = "memory limit"
			r.note("%v.", limits.TreeMemory.Exceeded("the search tree", r.limits.Of(limits.TreeMemory)))
		}
	}
	if found.Point != nil {
		if found.Status != lp.Optimal && r.startBeats(m, found.Point) {
			found.Point, found.cost = r.start, m.Objective.Cost(r.start)
		}
		result.describe(m, found.Point)
		result.Status = Feasible
		if found.Status == lp.Optimal {
			result.Status = Optimal
		}
	}
	result.setBound(m, found.Bound, r.gapFloor())
	result.Objectives[0].Bound = result.Bound
	r.record(m, found.cost, min(found.cost, found.Bound), found.Nodes)
	return result
}

// gapFloor is the distance within which a bound proves any cost.
func (r *run) gapFloor() float64 { return r.judge().Floor() }

func (r *run) withTimeLimit(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.options.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, r.options.TimeLimit)
}

// withGrace gives a run that is stopped a moment more to complete its answer.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(200*time.Millisecond, cancel) })
	return longer, func() {
		stop()
		cancel()
	}
}

func (r *run) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// record adds a state of the search, given as costs, to the history.
func (r *run) record(m *model.Model, incumbent, bound float64, nodes int64) {
	const maxHistory = 2000
	if len(r.history) == maxHistory {
		for i := range maxHistory / 2 {
			r.history[i] = r.history[2*i]
		}
		r.history = r.history[:maxHistory/2]
	}
	sign := m.Objective.Sign()
	state := Progress{time.Since(r.began).Seconds(), sign * incumbent, sign * bound, relativeGap(incumbent, bound, r.gapFloor()), nodes}
	r.history = append(r.history, state)
	if r.options.Progress != nil {
		r.options.Progress(state)
	}
}

// finite returns the number, or nil if it is infinite.
func finite(v float64) *float64 {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		return nil
	}
	v += 0 // turns -0 into 0
	return &v
}
