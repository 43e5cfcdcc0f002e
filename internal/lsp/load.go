package lsp

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/reformulate/linearize"
)

// maxLoads run at once, so that one slow model does not hold up the others.
const maxLoads = 2

// longLoad is the time after which a load may have taken much memory, which an
// idle server should give back.
const longLoad = 250 * time.Millisecond

// sizes holds what the statements of one text came to. They are found by their
// own text, so that they outlast edits to the others.
type sizes struct {
	of          *analysis
	byStatement map[string]expand.Size
}

// load reads the data of d's current text in the background, in place of any
// earlier load, and publishes all that owac check would report.
func (s *server) load(d *document) {
	v, dir := d.current, d.dir
	if v.stopLoad != nil {
		v.stopLoad()
	}
	ctx, stop := context.WithCancel(v.ctx)
	v.stopLoad = stop
	go func() {
		defer stop()
		if v.await(ctx) != nil || !v.analysis.sound {
			return
		}
		inTurn(ctx, s.loading, func() {
			start := time.Now()
			found, measured := v.analysis.loadWithin(ctx, dir)
			s.mu.Lock()
			if ctx.Err() == nil {
				d.sizes = measured
				s.publish(d, v.analysis.convert(found))
			}
			s.mu.Unlock()
			if time.Since(start) > longLoad {
				debug.FreeOSMemory()
			}
		})
	}()
}

// loadWithin expands the model. It returns at the time limit, even from a read that blocks.
func (a *analysis) loadWithin(ctx context.Context, dir string) (dsl.Diagnostics, sizes) {
	var expired <-chan time.Time
	if a.options.TimeLimit > 0 {
		expired = time.After(a.options.TimeLimit)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var recording sync.Mutex
	measured := sizes{of: a, byStatement: map[string]expand.Size{}}
	record := func(statement dsl.Statement, size expand.Size) {
		recording.Lock()
		defer recording.Unlock()
		if ctx.Err() == nil {
			measured.byStatement[a.quote(statement)] = size
		}
	}
	done := make(chan dsl.Diagnostics, 1)
	go func() {
		if err := contain(func() { done <- a.expand(ctx, dir, record) }); err != nil {
			done <- faultsOf(err)
		}
	}()
	select {
	case found := <-done:
		return found, measured
	case <-expired:
		recording.Lock()
		defer recording.Unlock()
		cancel()
		message := fmt.Sprintf("loading the data takes more than %v; raise that with --time-limit", a.options.TimeLimit)
		return append(slices.Clone(a.warnings), dsl.Diagnostic{Code: codeTimeLimit, Message: message}), measured
	}
}

func (a *analysis) expand(ctx context.Context, dir string, record func(dsl.Statement, expand.Size)) dsl.Diagnostics {
	result, err := expand.Expand(ctx, a.file, expand.Options{
		Dir: dir, Seed: 1, Limits: a.options.inForce(), Ranges: linearize.Ranges, Measured: record, RegularFiles: true,
	})
	if err != nil {
		return slices.Concat(faultsOf(err), a.warnings)
	}
	return slices.Concat(result.Warnings, result.Notes)
}

func faultsOf(err error) dsl.Diagnostics {
	if faults, ok := errors.AsType[dsl.Diagnostics](err); ok {
		return faults
	}
	return dsl.Diagnostics{{Message: err.Error()}}
}
