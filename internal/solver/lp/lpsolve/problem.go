package lpsolve

import (
	"context"
	"errors"
	"math"
	"runtime"
	"sync/atomic"

	"github.com/owac/owac/internal/solver/lp"
)

var errRefused = errors.New("lp_solve refused the model: it is out of memory, or a number is out of its range")

// problem is one minimisation inside the library.
type problem struct {
	lib     *library
	h       handle
	watch   *watch
	pinner  runtime.Pinner
	unwatch func() bool
	// The row or column being built. The library sorts these arrays in place.
	numbers []int32
	coefs   []float64
}

// watch is what the callbacks know of a problem. The library holds its address.
type watch struct {
	stopped atomic.Bool
	// A solve that takes more than maxSteps, or dives below maxDepth, is given
	// up. 0 means no limit.
	steps, maxSteps int64
	maxDepth        int32
	gaveUp          bool
	maxPivots       int64 // the caller's limit, or 0

	gap, constant float64     // the relative gap, and the part of the cost that the library lacks
	relaxed       float64     // the optimum without integrality
	found         bool        // whether there is a whole solution
	progress      lp.Progress // may be nil
}

// shouldAbort is called at every pivot.
func (lib *library) shouldAbort(h handle, w *watch) uintptr {
	w.steps++
	if w.maxSteps > 0 && w.steps > w.maxSteps || w.maxDepth > 0 && w.steps%1024 == 0 && lib.depth(h) > w.maxDepth {
		w.gaveUp = true
	}
	if w.gaveUp || w.stopped.Load() || w.maxPivots > 0 && lib.pivots(h) >= w.maxPivots {
		return 1
	}
	return 0
}

// newProblem states the minimisation of cost over rows that all bind. After the
// columns of cost come the negatives of those listed in mirrored.
func newProblem(ctx context.Context, lib *library, cost []float64, rows []lp.Row, mirrored []int32) (*problem, error) {
	lib.lifetime.Lock()
	h := lib.makeLP(int32(len(rows)), 0)
	lib.lifetime.Unlock()
	if h == 0 {
		return nil, errRefused
	}
	w := &watch{relaxed: math.Inf(-1)}
	p := &problem{lib: lib, h: h, watch: w, numbers: make([]int32, 0, 1), coefs: make([]float64, 0, 1)}
	p.pinner.Pin(w)
	p.unwatch = context.AfterFunc(ctx, func() { w.stopped.Store(true) })
	lib.setVerbose(h, 0)
	lib.setOutputFile(h, "")
	lib.putAbort(h, lib.onAbort, w)
	if !p.setRows(rows) || !p.addColumns(cost, rows, mirrored) {
		p.close()
		return nil, errRefused
	}
	return p, nil
}

func (p *problem) close() {
	p.unwatch()
	p.lib.lifetime.Lock()
	p.lib.deleteLP(p.h)
	p.lib.lifetime.Unlock()
	p.pinner.Unpin()
}

func (p *problem) setRows(rows []lp.Row) bool {
	for i, row := range rows {
		number, kind, side := int32(i+1), int32(kindAtLeast), row.Lower
		width := row.Upper - row.Lower
		if width == 0 {
			kind = kindEqual
		} else if math.Abs(row.Upper) < math.Abs(row.Lower) { // the other side is stored as a distance from this
			kind, side = kindAtMost, row.Upper
		}
		if !p.lib.setRowKind(p.h, number, kind) || !p.lib.setRowSide(p.h, number, finite(side)) ||
			0 < width && width < infinity && !p.lib.setRowRange(p.h, number, width) {
			return false
		}
	}
	return true
}

// addColumns transposes the rows, because the library moves the data of every
// column for each row that it is given.
func (p *problem) addColumns(cost []float64, rows []lp.Row, mirrored []int32) bool {
	starts := make([]int, len(cost)+2)
	for _, row := range rows {
		for _, col := range row.Cols {
			starts[col+2]++
		}
	}
	for j := range cost {
		starts[j+2] += starts[j+1]
	}
	size := starts[len(cost)+1]
	rowOf, coefs := make([]int32, size), make([]float64, size)
	for i, row := range rows {
		for k, col := range row.Cols {
			at := &starts[col+1] // which ends up as the start of the next column
			rowOf[*at], coefs[*at] = int32(i+1), row.Coefs[k]
			*at++
		}
	}
	for k := range len(cost) + len(mirrored) {
		j, sign := k, 1.0
		if k >= len(cost) {
			j, sign = int(mirrored[k-len(cost)]), -1
		}
		p.push(0, sign*cost[j])
		for at := starts[j]; at < starts[j+1]; at++ {
			p.push(rowOf[at], sign*coefs[at])
		}
		if count, values, numbers := p.take(); p.watch.stopped.Load() || !p.lib.addColumn(p.h, count, values, numbers) {
			return false
		}
	}
	return true
}

// push adds an entry to the row or column being built.
func (p *problem) push(number int32, coef float64) {
	if coef != 0 {
		p.numbers, p.coefs = append(p.numbers, number), append(p.coefs, coef)
	}
}

// take hands over what was built.
func (p *problem) take() (count int32, coefs *float64, numbers *int32) {
	count, coefs, numbers = int32(len(p.numbers)), &p.coefs[:1][0], &p.numbers[:1][0]
	p.numbers, p.coefs = p.numbers[:0], p.coefs[:0]
	return count, coefs, numbers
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
