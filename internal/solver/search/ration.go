package search

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
)

// SolveWithin is Solve with a firm limit on the work, which also cuts short the
// root and any one LP. It takes one thread, so that it always stops at the same place.
func (p Prepared) SolveWithin(ctx context.Context, o Options, work int64) (Answer, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	shared := &ration{left: work, stop: stop}
	o.Threads, o.WorkLimit = 1, work
	o.Engine = func(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
		engine, err := NewEngine(ctx, p)
		if err != nil {
			return nil, err
		}
		return &rationed{engine, shared, int64(100 + len(p.Rows) + len(p.Cost))}, nil
	}
	return p.Solve(ctx, o)
}

// ration is the work left to all the engines of a search, and the way to end it.
type ration struct {
	left int64
	stop context.CancelFunc
}

type rationed struct {
	lp.Engine
	*ration
	pivotWork int64
}

func (e *rationed) Solve(cutoff float64, iterations int) lp.Status {
	const pivotsPerSolve = 4 // what a node costs besides its pivots
	allowed := int(min(math.MaxInt32, max(1, e.left/e.pivotWork)))
	if iterations > 0 {
		allowed = min(allowed, iterations)
	}
	before := e.Iterations()
	status := e.Engine.Solve(cutoff, allowed)
	e.left -= (pivotsPerSolve + e.Iterations() - before) * e.pivotWork
	if cutShort := status == lp.IterationLimit && allowed != iterations; cutShort {
		status, e.left = lp.Stopped, 0
	}
	if e.left <= 0 {
		e.stop()
	}
	return status
}
