// Package dense is the built-in LP engine: a bounded dual simplex for few
// columns, dense cuts and very many re-solves.
//
// It holds a basis as k binding rows and k basic columns, with the explicit
// inverse of the k × k matrix where they cross. Rows that do not bind cost
// nothing but a look at their violation, and a cut that goes slack simply
// leaves. Every verdict is proved afresh from the problem's data.
package dense

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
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

func (e *engine) Solve(cutoff float64, iterations int) lp.Status {
	if e.crossed > 0 {
		e.ray = e.ray[:0]
		return lp.Infeasible
	}
	if e.lastIteration = math.MaxInt64; iterations > 0 {
		e.lastIteration = e.iterations + int64(iterations)
	}
	if e.dualVersion != e.costVersion {
		e.computeDuals()
	}
	status := e.solve(cutoff)
	if status == lp.IterationLimit {
		e.proveBound()
	} else {
		e.releaseNewCuts()
	}
	return status
}

func (e *engine) solve(cutoff float64) lp.Status {
	e.tolerance, e.allowances = tol.Primal, e.allowances[:0]
	perturbation := 1e-6
	const attempts = 12
	for attempt := range attempts {
		if e.primalStale && !e.computePrimal() {
			if status := e.dualPhase1(); status != lp.Optimal {
				return status
			}
		}
		status := e.iterate(cutoff, perturbation)
		if e.perturbed {
			// Finish on the true costs, and perturb less if it stalls again.
			perturbation /= 30
			e.unperturb()
			if status == lp.Optimal || status == lp.CutOff {
				continue
			}
		}
		switch status {
		case lp.Optimal, lp.CutOff:
			e.proveBound()
			if e.bound >= cutoff {
				return lp.CutOff
			}
			// A bound that stays a little short is still valid, so it is the
			// caller's to judge once a fresh inverse has not mended it.
			value := kernel.Dot(e.cost, e.x)
			if status == lp.Optimal && (value-e.bound <= tol.DualityGap*(1+math.Abs(value)) || attempt >= 2 && !math.IsInf(e.bound, 0)) {
				return lp.Optimal
			}
			if attempt > 0 {
				cutoff = math.Inf(1)
			}
		case lp.Failed:
			if len(e.binding) == maxBinding || attempt >= attempts/2 {
				return lp.Failed
			}
			e.tolerance = min(10*e.tolerance, tol.Unmendable)
			if attempt%2 == 1 {
				e.rebuild(nil, nil)
			}
		default:
			return status
		}
		e.refactor()
	}
	return lp.Failed
}

// iterate runs dual simplex steps from a dual feasible basis. Its Optimal and
// CutOff are still to be proved.
func (e *engine) iterate(cutoff, perturbation float64) lp.Status {
	best, stalled := math.Inf(-1), 0
	for range 1000 + 50*(e.n+e.static) {
		if e.ticks++; e.ticks%64 == 1 && e.ctx.Err() != nil {
			return lp.Stopped
		}
		if e.age > 100+2*len(e.binding) {
			e.refactor()
		}
		if e.primalStale && !e.computePrimal() {
			return lp.Failed
		}
		value := kernel.Dot(e.workingCost, e.x)
		if value >= cutoff && !e.perturbed {
			return lp.CutOff
		}
		if value > best+tol.Progress*math.Abs(value) {
			best, stalled = value, 0
		} else if stalled++; stalled%20 == 0 {
			e.perturb(perturbation)
			best = math.Inf(-1)
		}
		leaving, found := e.price()
		if !found {
			if math.IsNaN(value) {
				return lp.Failed
			}
			return lp.Optimal
		}
		if e.iterations >= e.lastIteration {
			return lp.IterationLimit
		}
		if status, ended := e.step(leaving); ended {
			return status
		}
	}
	return lp.Failed
}

// step pivots the violated quantity out of the basis, or finds why it cannot.
func (e *engine) step(leaving violation) (status lp.Status, ended bool) {
	size, residual := e.pivotRow(leaving)
	if e.age > 0 && !(residual <= tol.StablePivot*size) {
		e.refactor()
		return 0, false
	}
	if residual > 1e-11*size {
		e.refinePivotRow()
	}
	entering, found := e.ratioTest(leaving, tol.Pivot*size)
	rounding := 0.0
	if !found {
		var proved bool
		if proved, rounding = e.provesInfeasible(leaving); proved {
			return lp.Infeasible, true
		}
	}
	if (!found || entering.size < tol.StablePivot*size) && e.age > 0 {
		e.refactor()
		return 0, false
	}
	if !found && leaving.amount <= rounding {
		e.allowances = append(e.allowances, allowance{e.variable(leaving), rounding})
		return 0, false
	}
	if !found {
		entering, found = e.ratioTest(leaving, tol.Noise*size)
	}
	if !found || len(e.binding) == maxBinding {
		return lp.Failed, true
	}
	e.pivot(leaving, entering)
	e.iterations++
	return 0, false
}

// perturb breaks ties among the reduced costs, which is what ends cycling.
func (e *engine) perturb(size float64) {
	randomShift := func() float64 {
		e.random = e.random*6364136223846793005 + 1442695040888963407
		return size * (1 + float64(e.random>>40)/(1<<24))
	}
	for j := range e.n {
		if !e.isFree(j) {
			e.reduced[j] += e.direction[j] * randomShift()
		}
	}
	for t, side := range e.side {
		e.dual[t] += side * randomShift()
	}
	copy(e.workingCost, e.reduced)
	e.addRows(e.workingCost, e.binding, e.dual)
	e.perturbed = true
}

func (e *engine) unperturb() {
	copy(e.workingCost, e.cost)
	e.perturbed = false
	e.computeDuals()
}

func (e *engine) isFree(col int) bool {
	return math.IsInf(e.lower[col], -1) && math.IsInf(e.upper[col], 1)
}
