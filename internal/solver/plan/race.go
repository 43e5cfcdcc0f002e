package plan

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"time"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// patience is how long a solver may take to stop. One that is later is left to end
// by itself, and what it has reported stands as its answer.
const patience = 400 * time.Millisecond

// race runs plans in turns, one at a time, and passes solutions among them. A turn is
// measured in work and ends in a runner's monitor, so the outcome is repeatable.
type race struct {
	request Request
	model   *model.Model
	options search.Options
	solve   func(context.Context, Plan, search.Options) (search.Answer, error)
	rivals  func(first Plan, m *model.Model) []Plan

	runners []*runner
	late    <-chan struct{} // closed once the runners have had their time to stop

	mutex  sync.Mutex // guards what follows, and the runners' progress
	best   tree.Solution
	finder *runner // of best
	over   bool
}

// runner is one plan's solve, on a goroutine of its own.
type runner struct {
	plan     Plan
	progress tree.Progress
	until    int64 // the work at which its turn ends

	resume, paused, done chan struct{}
	started, out         bool
	// These are set once done is closed.
	answer search.Answer
	err    error
	crash  string // the panic that ended it, with its stack
}

func (r *race) run(outer context.Context, first Plan) (search.Answer, Plan, error) {
	ctx, stop := context.WithCancel(outer)
	defer stop()
	late := make(chan struct{})
	r.late, r.best = late, tree.NoSolution()
	defer context.AfterFunc(outer, func() { time.AfterFunc(patience, func() { close(late) }) })()

	r.enter(first)
	var last *runner
	if first.Open {
		last = r.schedule(ctx)
	} else if r.turn(ctx, r.runners[0], math.MaxInt64) {
		last = r.runners[0]
	}
	answer, p := r.conclude(last)
	if r.options.Ledger != nil { // a runner hands in its accounts as it ends
		stop()
		r.awaitRunners()
	}
	if last != nil && last.err != nil && outer.Err() == nil {
		return search.Answer{}, p, last.err
	}
	return answer, p, nil
}

// awaitRunners gives those that have been stopped their time to end.
func (r *race) awaitRunners() {
	impatient := time.After(patience)
	for _, own := range r.runners {
		select {
		case <-own.done:
		case <-r.late:
		case <-impatient:
			return
		}
	}
}

func (r *race) enter(p Plan) *runner {
	next := &runner{plan: p, resume: make(chan struct{}), paused: make(chan struct{}), done: make(chan struct{})}
	next.progress = tree.Progress{Best: tree.NoSolution(), Bound: math.Inf(-1)}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.runners = append(r.runners, next)
	return next
}

// turn lets a runner do so much more work, and reports whether it has ended.
func (r *race) turn(ctx context.Context, own *runner, work int64) (ended bool) {
	r.mutex.Lock()
	own.until += work
	inDebt := own.progress.Work > own.until // its last turn overran by more than this one
	r.mutex.Unlock()
	if inDebt {
		return false
	}
	if own.started {
		select {
		case own.resume <- struct{}{}:
		case <-ctx.Done():
		}
	} else {
		r.start(ctx, own)
	}
	select {
	case <-own.done:
	case <-own.paused:
		return false
	case <-r.late:
		if !r.withholdsSolution(own) {
			return false
		}
		<-own.done
	}
	if own.crash != "" {
		panic(own.crash) // on the caller's goroutine, where a sweep can catch it
	}
	return true
}

// withholdsSolution reports whether a runner has one that only its answer will show, as lp_solve's search does.
func (r *race) withholdsSolution(own *runner) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return !own.plan.OwnSearch() && !math.IsInf(own.progress.Best.Cost, 1)
}

func (r *race) start(ctx context.Context, own *runner) {
	o := r.options
	o.Monitor = func(p tree.Progress) tree.Solution { return r.monitor(ctx, own, p) }
	if own != r.runners[0] {
		o.WorkLimit, o.TreeMemory = 0, o.TreeMemory/4
		if best := r.progress().Best; best.Point != nil {
			o.Start, o.NoSubSearches = best.Point, true
		}
	}
	own.started = true
	go func() {
		defer close(own.done)
		defer func() {
			if cause := recover(); cause != nil {
				own.crash = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		own.answer, own.err = r.solve(ctx, own.plan, o)
	}()
}

// monitor takes in a runner's progress, and holds the runner if its turn is over.
func (r *race) monitor(ctx context.Context, own *runner, p tree.Progress) tree.Solution {
	if turnIsOver := r.note(own, p); turnIsOver && ctx.Err() == nil {
		select {
		case own.paused <- struct{}{}:
		case <-ctx.Done():
		}
		select {
		case <-own.resume:
		case <-ctx.Done():
		}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.finder == own {
		return tree.NoSolution()
	}
	return r.best
}

func (r *race) note(own *runner, p tree.Progress) (turnIsOver bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.over {
		return false
	}
	if p.Best.Cost < own.progress.Best.Cost {
		r.consider(own, p.Best.Point)
	}
	p.Bound = max(p.Bound, own.progress.Bound)
	own.progress = p
	sum := r.sum()
	if sum.Best.Point == nil {
		sum.Best = p.Best
	}
	r.options.Report(sum)
	return p.Work >= own.until
}

// consider makes a runner's point the best solution, if it is better.
func (r *race) consider(own *runner, point []float64) {
	if point == nil {
		return
	}
	point = point[:len(r.model.Columns):len(r.model.Columns)]
	if cost := r.model.Objective.Cost(point); cost < r.best.Cost {
		r.best, r.finder = tree.Solution{Cost: cost, Point: point}, own
	}
}

func (r *race) progress() tree.Progress {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.sum()
}

// sum returns the progress of all the runners together.
func (r *race) sum() tree.Progress {
	sum := tree.Progress{Best: r.best, Bound: math.Inf(-1)}
	for _, own := range r.runners {
		sum.Nodes += own.progress.Nodes
		sum.Work += own.progress.Work
		if !own.out {
			sum.Bound = max(sum.Bound, own.progress.Bound)
		}
	}
	sum.Bound = min(sum.Bound, r.best.Cost)
	return sum
}

// conclude joins the answer of the runner that has ended, if any, with what the others have found.
func (r *race) conclude(last *runner) (search.Answer, Plan) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.over = true
	answer, p := search.Answer{Answer: lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}}, r.runners[0].plan
	if last != nil && last.err == nil {
		answer = last.answer
		last.progress.Bound = answer.Bound // it may have come to distrust one that it reported
		last.progress.Nodes = max(last.progress.Nodes, answer.Nodes)
		last.progress.Work = max(last.progress.Work, answer.Work)
	}
	sum := r.sum()
	answer.Nodes, answer.Work = sum.Nodes, sum.Work
	if answer.Status == lp.Infeasible && r.best.Point != nil {
		answer.Status, answer.Bound, answer.Trouble = lp.Failed, math.Inf(-1), "ruled out a solution that is valid"
	}
	switch answer.Status {
	case lp.Stopped:
		answer.Bound = max(answer.Bound, sum.Bound)
	case lp.Optimal, lp.Infeasible, lp.Unbounded:
		p = last.plan
	}
	// Of two that cost the same but for rounding, the answer's own has been polished.
	if r.best.Point != nil && (answer.Point == nil || r.finder != last && r.beats(answer.Point)) {
		answer.Point = r.best.Point
		answer.Bound = min(answer.Bound, r.best.Cost)
	}
	return answer, p
}

func (r *race) beats(point []float64) bool {
	cost := r.model.Objective.Cost(point)
	return r.best.Cost < cost-tol.Precision*math.Abs(cost)
}
