package lpsolve

import (
	"context"
	"errors"
	"math"
	"runtime"
	"sync/atomic"

	"github.com/owac/owac/internal/lp"
)

var errRefused = errors.New("lp_solve refused the model: it is out of memory, or a number is out of its range")

// problem is one minimisation inside the library.
type problem struct {
	lib     *library
	h       handle
	rows    int32
	watch   *watch
	pinner  runtime.Pinner
	unwatch func() bool
	// The library sorts the arrays of a row in place, so it is given copies.
	cols  []int32
	coefs []float64
}

// watch is what the callbacks know of a problem. The library holds its address.
type watch struct {
	stopped atomic.Bool
	// A solve that takes more than maxSteps, or dives below maxDepth, is given
	// up. 0 means no limit.
	steps, maxSteps int64
	maxDepth        int32
	gaveUp          bool

	gap, constant float64 // the relative gap, and the part of the cost that the library lacks
	relaxed       float64 // the optimum without integrality
	found         bool    // whether there is a whole solution
}

// shouldAbort is called at every pivot.
func (lib *library) shouldAbort(h handle, w *watch) uintptr {
	w.steps++
	if w.maxSteps > 0 && w.steps > w.maxSteps || w.maxDepth > 0 && w.steps%1024 == 0 && lib.depth(h) > w.maxDepth {
		w.gaveUp = true
	}
	if w.gaveUp || w.stopped.Load() {
		return 1
	}
	return 0
}

func newProblem(ctx context.Context, lib *library, columns int) (*problem, error) {
	lib.lifetime.Lock()
	h := lib.makeLP(0, int32(columns))
	lib.lifetime.Unlock()
	if h == 0 {
		return nil, errRefused
	}
	w := &watch{relaxed: math.Inf(-1)}
	p := &problem{lib: lib, h: h, watch: w, cols: make([]int32, 0, columns+1), coefs: make([]float64, 0, columns+1)}
	p.pinner.Pin(w)
	p.unwatch = context.AfterFunc(ctx, func() { w.stopped.Store(true) })
	lib.setVerbose(h, 0)
	lib.setOutputFile(h, "")
	lib.putAbort(h, lib.onAbort, w)
	return p, nil
}

func (p *problem) close() {
	p.unwatch()
	p.lib.lifetime.Lock()
	p.lib.deleteLP(p.h)
	p.lib.lifetime.Unlock()
	p.pinner.Unpin()
}

// push adds an entry to the row being built. Columns count from 0.
func (p *problem) push(col int32, coef float64) {
	if coef != 0 {
		p.cols, p.coefs = append(p.cols, col+1), append(p.coefs, coef)
	}
}

// take hands over the row being built.
func (p *problem) take() (count int32, coefs *float64, cols *int32) {
	count, coefs, cols = int32(len(p.cols)), &p.coefs[:1][0], &p.cols[:1][0]
	p.cols, p.coefs = p.cols[:0], p.coefs[:0]
	return count, coefs, cols
}

func (p *problem) endObjective() bool {
	count, coefs, cols := p.take()
	return p.lib.setObjective(p.h, count, coefs, cols)
}

func (p *problem) endRow(lower, upper float64) bool {
	count, coefs, cols := p.take()
	kind, side := int32(kindAtLeast), lower
	if lower == upper {
		kind = kindEqual
	} else if math.Abs(upper) < math.Abs(lower) { // the other side is stored as a distance from this
		kind, side = kindAtMost, upper
	}
	p.rows++
	if !p.lib.addRow(p.h, count, coefs, cols, kind, finite(side)) {
		return false
	}
	return lower == upper || upper-lower >= infinity || p.lib.setRowRange(p.h, p.rows, upper-lower)
}

func (p *problem) setBounds(col int32, lower, upper float64) bool {
	return p.lib.setBounds(p.h, col+1, finite(lower), finite(upper))
}

func finite(value float64) float64 { return max(-infinity, min(infinity, value)) }

// impossible reports whether no point at all can satisfy the row.
func impossible(row lp.Row) bool {
	const roundoff = 1e-12
	return row.Lower > row.Upper || len(row.Cols) == 0 && (row.Lower > roundoff || row.Upper < -roundoff)
}

// binds reports whether a row that is not impossible can exclude a point.
func binds(row lp.Row) bool {
	return len(row.Cols) > 0 && (row.Lower > -infinity || row.Upper < infinity)
}
