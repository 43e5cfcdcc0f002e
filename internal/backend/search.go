package backend

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/lpsolve"
	"github.com/owac/owac/internal/search"
	"github.com/owac/owac/model"
)

// Search is a backend that runs our own branch-and-cut, so that a method for a
// special structure can use its engine too.
type Search interface {
	Backend
	Engine() lp.Factory
}

// Builtin is our search over the built-in engines.
type Builtin struct{ ownSearch }

func (Builtin) Name() string                   { return "builtin" }
func (Builtin) Ready() error                   { return nil }
func (Builtin) Version(context.Context) string { return "" }
func (Builtin) Engine() lp.Factory             { return nil }

func (b Builtin) Solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error) {
	return b.solve(ctx, m, o, b.Engine())
}

// OverLPSolve is our search, with its LPs solved by lp_solve.
type OverLPSolve struct {
	ownSearch
	lpSolveLibrary
}

func (OverLPSolve) Engine() lp.Factory { return lpsolve.NewEngine }

func (b OverLPSolve) Solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error) {
	return b.solve(ctx, m, o, b.Engine())
}

type ownSearch struct{}

func (ownSearch) Abilities() Abilities {
	return Abilities{ConvexTerms: true, Start: true, Verdicts: Proved}
}

const (
	// manyRows is the size from which a single pass over a model takes a noticeable time.
	manyRows = 100_000
	// patience is how long a search without a solution may take to stop.
	patience = 400 * time.Millisecond
)

// solve runs the search. Laying out a very large model cannot be interrupted, so
// a search that is late and has nothing to show is left to end by itself.
func (ownSearch) solve(ctx context.Context, m *model.Model, o search.Options, engine lp.Factory) (search.Answer, error) {
	if o.Engine = engine; len(m.Rows) < manyRows {
		return search.Prepare(m).Solve(ctx, o)
	}
	var (
		turn         sync.Mutex
		solved, left bool
		stopped      = lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}
		report       = o.Progress
	)
	o.Progress = func(incumbent, bound float64, nodes int64) {
		turn.Lock()
		defer turn.Unlock()
		solved, stopped.Bound, stopped.Nodes = incumbent < math.Inf(1), bound, nodes
		if report != nil && !left {
			report(incumbent, bound, nodes)
		}
	}
	var answer search.Answer
	done := make(chan error, 1)
	go func() {
		var err error
		answer, err = search.Prepare(m).Solve(ctx, o)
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
