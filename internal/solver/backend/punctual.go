package backend

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

const (
	// manyRows is the size from which setting up a model may take a noticeable time.
	manyRows = 20_000
	// patience is how long a solver without a solution may take to stop.
	patience = 400 * time.Millisecond
)

// punctually calls solve with o. Setting up a very large model cannot be
// interrupted, so a solver that is late and has no solution is left to end by itself.
func punctually(ctx context.Context, m *model.Model, o search.Options, solve func(search.Options) (search.Answer, error)) (search.Answer, error) {
	if len(m.Rows) < manyRows {
		return solve(o)
	}
	var (
		turn         sync.Mutex
		solved, left bool
		stopped      = lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}
		report       = o.Monitor
	)
	o.Monitor = func(p tree.Progress) tree.Solution {
		turn.Lock()
		defer turn.Unlock()
		solved, stopped.Bound, stopped.Nodes = p.Best.Cost < math.Inf(1), p.Bound, p.Nodes
		if report != nil && !left {
			return report(p)
		}
		return tree.NoSolution()
	}
	var answer search.Answer
	done := make(chan error, 1)
	go func() {
		var err error
		answer, err = solve(o)
		done <- err
	}()
	late := make(chan struct{})
	defer context.AfterFunc(ctx, func() { time.AfterFunc(patience, func() { close(late) }) })()
	select {
	case err := <-done:
		return answer, err
	case <-late:
	}
	turn.Lock()
	left = !solved
	last := stopped
	turn.Unlock()
	if left {
		return search.Answer{Answer: last}, nil
	}
	err := <-done
	return answer, err
}
