package sweep

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/solve"
)

// Solve does the missing runs on this machine, workers at a time. If ctx ends,
// it returns without error and the runs under way stay missing.
func (s *Sweep) Solve(ctx context.Context, workers int) error {
	s.observer.Progress(len(s.rows), len(s.runs))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	var mutex sync.Mutex
	var fault error // nothing may be appended after a failed write
	for _, run := range s.missing() {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			a := s.attempt(ctx, s.spec.Grid.settings(run))
			mutex.Lock()
			defer mutex.Unlock()
			if fault == nil && ctx.Err() == nil {
				fault = s.conclude(run, a)
			}
			return fault
		})
	}
	return group.Wait()
}

// attempt is what came of one run.
type attempt struct {
	row      Row
	warnings dsl.Diagnostics
	err      error
}

func (s *Sweep) conclude(run int, a attempt) error {
	s.observer.Warned(a.warnings)
	if a.err != nil {
		a.row.Error = a.err.Error()
		s.observer.Failed(a.row.Settings, a.err)
	}
	return s.record(run, a.row)
}

func (s *Sweep) attempt(ctx context.Context, settings Settings) (a attempt) {
	began := time.Now()
	a.row = Row{Settings: settings, Fingerprint: s.stamp.String(), Result: solve.Result{
		Status: solve.Unknown, Variables: map[string][]solve.Value{}, Outcomes: []solve.Outcome{},
	}}
	defer func() {
		if cause := recover(); cause != nil { // it must not cost the other runs
			a.err = fmt.Errorf("internal error: %v", cause)
		}
		if a.err != nil {
			a.row.Seconds = time.Since(began).Seconds()
		}
	}()
	options := s.spec.Solve
	options.Threads = 1 // which makes every run repeatable
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}

	problem, dataDigest, err := s.load(ctx, settings)
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("the time limit ended the run while the model was loading")
	}
	if a.err = err; err != nil {
		return a
	}
	a.warnings = problem.Warnings
	result, err := problem.Solve(ctx, options)
	if a.err = err; err != nil {
		return a
	}
	a.row.Result = *result
	a.row.Point, a.row.History = nil, nil
	for i := range a.row.Terms {
		a.row.Terms[i].Term = nil // which would keep the model in memory
	}
	a.row.Fingerprint = fingerprint{s.stamp.model, s.stamp.options, dataDigest}.String()
	return a
}
