// Package dense is the built-in LP engine: a bounded dual simplex for few
// columns, dense cuts and very many re-solves.
//
// It holds a basis as k binding rows and k basic columns, with the explicit
// inverse of the k × k matrix where they cross. A row that does not bind is
// only checked for violation, and a cut that goes slack leaves the basis.
// Every verdict is proved afresh from the problem's data.
package dense

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/system/kernel"
)

// maxBinding caps the inverse at 512 MB.
const maxBinding = 8192

const absent = -1

type engine struct {
	ctx     context.Context
	problem *lp.Problem
	n       int
	rowStore
	basis

	cost, lower, upper []float64
	x                  []float64
	free               []int32 // the columns that have been without bounds since the last Reset

	// workingCost is cost plus any perturbation.
	workingCost []float64
	perturbed   bool
	random      uint64

	primalStale               bool // bounds or basis changed since x was computed
	tolerance                 float64
	allowances                []allowance
	ticks                     int
	iterations, lastIteration int64
	crossed                   int // columns and rows whose bounds cross
	// costVersion counts the changes of cost, and dualVersion is the one that the duals are for.
	costVersion, dualVersion int

	prover     lp.Prover
	duals, ray []lp.Multiplier
	bound      float64
	checked    []float64 // the reduced costs that prove bound

	saved []*snapshot

	// Scratch: the pivot row over columns and over binding rows, the pivot column.
	alpha, rho, column, gathered, scratch []float64
	sequence                              []int32 // 0, 1, 2, ...
	candidates                            []candidate
	nonzeroAt, keptRows, keptColumns      []int32
	keptSides                             []float64
}

// New makes an engine. It is an lp.Factory.
func New(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
	n := len(p.Cost)
	e := &engine{ctx: ctx, problem: p, n: n}
	for _, v := range []*[]float64{&e.cost, &e.lower, &e.upper, &e.x, &e.workingCost, &e.checked, &e.alpha, &e.reduced, &e.direction} {
		*v = kernel.Vector(n)
	}
	e.prover = lp.Prover{Lower: e.lower[:n], Upper: e.upper[:n], Point: e.x[:n]}
	e.rowStore = newRowStore(p)
	e.basicAt = make([]int32, n)
	e.reserve(min(n, 16))
	e.Reset(nil)
	return e, nil
}

func (e *engine) SetBounds(col int, lower, upper float64) {
	e.crossed += kernel.OneIf(lower > upper) - kernel.OneIf(e.lower[col] > e.upper[col])
	e.lower[col], e.upper[col] = lower, upper
	if e.isFree(col) && !slices.Contains(e.free, int32(col)) {
		e.free = append(e.free, int32(col))
	}
	e.primalStale = true
	e.streak = 0
}

func (e *engine) Point() []float64 { return e.x[:e.n] }

func (e *engine) SetCost(col int, cost float64) {
	e.cost[col], e.workingCost[col] = cost, cost
	e.costVersion++
	e.streak = 0
}

func (e *engine) Iterations() int64 { return e.iterations }

func (e *engine) Close() {}

func (e *engine) isFree(col int) bool {
	return math.IsInf(e.lower[col], -1) && math.IsInf(e.upper[col], 1)
}
