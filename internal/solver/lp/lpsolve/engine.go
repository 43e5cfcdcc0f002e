package lpsolve

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
)

// engine keeps the true state of the problem on the Go side, and brings the
// library up to date just before a solve.
type engine struct {
	ctx  context.Context
	lib  *library
	data *lp.Problem
	rows []int32 // those of data that the library has; its cuts follow them
	// broken says that some row is impossible alone, and brokenRay is the proof.
	broken    bool
	brokenRay []lp.Multiplier

	cost, lower, upper []float64
	// The library's columns are ours and then, for each that may be very
	// negative, its negative part. If lp_solve did that splitting itself, it
	// would lose the basis and the duals after every solve.
	negative []int32 // per column, the library's column for that part, or 0
	split    []int32 // the columns that have one
	cuts     []*cut
	basis    basis
	slots    []snapshot

	problem  *problem // nil until it is needed
	loaded   int      // how many of the cuts it has
	given    []limits // the bounds that it has
	settings int      // the attempt that it is set up for
	indexes  []int32  // a basis in the library's form
	values   []float64
	duals    []float64

	x, reduced       []float64
	cycles           bool // a solve has run on, so the pivots of later ones are counted
	iterations       int64
	prover           lp.Prover
	multipliers, ray []lp.Multiplier
	bound            float64
	factored
	elastic *elastic
	// doubted says that no proof confirmed a verdict of infeasibility. If no
	// attempt does better, they are all made again while widening the rows.
	doubted, widening bool
	isElastic         bool
}

type limits struct{ lower, upper float64 }

type cut struct {
	lp.Row
	present bool
	binding bool
	idle    int // solves since it last was binding
}

// splitBelow is the lower bound from which a column is split, as the library
// measures a column from its lower bound and would lose digits.
const splitBelow = -1e6

// small is the number of rows and columns up to which a solve is over in a
// moment, unless it cycles.
const small = 300

// NewEngine returns an engine on lp_solve's dual simplex. It is an lp.Factory.
func NewEngine(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
	lib, err := loaded()
	if err != nil {
		return nil, err
	}
	return newEngine(ctx, lib, p), nil
}

func newEngine(ctx context.Context, lib *library, p *lp.Problem) *engine {
	n := len(p.Cost)
	e := &engine{ctx: ctx, lib: lib, data: p, negative: make([]int32, n), x: make([]float64, n), reduced: make([]float64, n)}
	for i, row := range p.Rows {
		if binds(row) {
			e.rows = append(e.rows, int32(i))
		}
	}
	e.Reset(nil)
	for i := range p.Rows {
		if row := &p.Rows[i]; row.Crosses() {
			e.broken = true
		} else if len(row.Cols) == 0 && e.brokenRay == nil && (row.Lower > 0 || row.Upper < 0) {
			e.brokenRay, _ = e.prover.Infeasible([]lp.Multiplier{{Row: row, Index: int32(i), Value: math.Copysign(1, row.Lower)}})
			e.broken = e.broken || e.brokenRay != nil
		}
	}
	return e
}

func (e *engine) Reset(start *lp.Start) {
	e.Close()
	e.lower, e.upper = append(e.lower[:0], e.data.Lower...), append(e.upper[:0], e.data.Upper...)
	e.cost, e.iterations, e.cycles = append(e.cost[:0], e.data.Cost...), 0, false
	clear(e.x)
	e.prover.Lower, e.prover.Upper, e.prover.Point = e.lower, e.upper, e.x
	e.cuts, e.slots, e.split = nil, nil, e.split[:0]
	clear(e.negative)
	e.basis.columns = append(e.basis.columns[:0], make([]place, len(e.lower))...)
	e.basis.rows = append(e.basis.rows[:0], make([]place, len(e.rows))...)
	for j := range e.lower {
		e.SetBounds(j, e.lower[j], e.upper[j])
	}
	e.forgetBasis()
	if start != nil {
		e.takeUp(start)
	}
}

func (e *engine) Close() {
	e.unload()
	if e.elastic != nil {
		e.elastic.Close()
		e.elastic = nil
	}
}

func (e *engine) unload() {
	if e.problem != nil {
		e.problem.close()
		e.problem = nil
	}
	e.loaded = 0
}

func (e *engine) SetBounds(col int, lower, upper float64) {
	e.lower[col], e.upper[col] = lower, upper
	if lower <= splitBelow && e.negative[col] == 0 {
		e.unload()
		e.negative[col] = int32(len(e.basis.columns))
		e.split = append(e.split, int32(col))
		e.basis.columns = append(e.basis.columns, atLower)
	}
}

func (e *engine) SetCost(col int, cost float64) {
	if e.cost[col] != cost {
		e.cost[col] = cost
		e.unload()
	}
}

func (e *engine) AddCut(row lp.Row) {
	row.Cols, row.Coefs = slices.Clone(row.Cols), slices.Clone(row.Coefs)
	e.cuts = append(e.cuts, &cut{Row: row, present: true})
}

func (e *engine) Iterations() int64 { return e.iterations }

func (e *engine) Duals() []lp.Multiplier { return e.multipliers }

func (e *engine) DualRay() []lp.Multiplier { return e.ray }

func (e *engine) Point() []float64 { return e.x }

func (e *engine) Bound() (float64, []float64) { return e.bound, e.reduced }

// An attempt is one way to run the simplex. Each but the first starts afresh.
// None starts with the primal simplex, whose first phase can crash the library.
type attempt struct {
	scaling, simplex, pricing, improve, perturb int32
	primalTolerance, pivotTolerance             float64
}

var attempts = [...]attempt{
	{scaleNone, dualThenPrimal, priceDevex | priceAdaptive, improveDualFeasible, perturbNever, 1e-10, 2e-7},
	{scaleNone, dualThenPrimal, priceDevex | priceAdaptive, improveDualFeasible | improveThetaGap, perturbNever, 1e-10, 2e-7},
	{scaleGeometric | scaleEquilibrate, dualThenPrimal, priceDevex | priceAdaptive, improveSolution | improveDualFeasible | improveThetaGap, perturbNever, 1e-10, 2e-7},
	{scaleNone, dualThenPrimal, priceDantzig | priceAdaptive, improveSolution, perturbNever, 1e-9, 1e-9},
	{scaleGeometric, dualThenPrimal, priceDevex | priceAdaptive, improveSolution | improveThetaGap, perturbOnTrouble, 1e-8, 1e-9},
}

func (e *engine) Solve(cutoff float64, iterations int) lp.Status {
	e.ray = nil
	for j, lower := range e.lower {
		if lower > e.upper[j] {
			return lp.Infeasible
		}
	}
	if e.broken {
		e.ray = e.brokenRay
		return lp.Infeasible
	}
	e.dropIdleCuts()
	before := e.iterations
	e.doubted = false
	status := e.attempt(cutoff, int64(iterations))
	if status == lp.Failed && e.doubted {
		e.widening = true
		status = e.attempt(cutoff, int64(iterations))
		e.widening = false
		e.unload()
	}
	if iterations > 0 { // the library also counts bound flips, and may pass the limit by those
		e.iterations = min(e.iterations, before+int64(iterations))
	}
	return status
}

// attempt tries one way after another, until a verdict passes its check.
func (e *engine) attempt(cutoff float64, pivots int64) lp.Status {
	unbounded := 0
	for try := range attempts {
		if e.ctx.Err() != nil {
			return lp.Stopped
		}
		if try > 0 {
			e.unload()
			e.forgetBasis()
		}
		switch e.run(try, pivots) {
		case resultLimited:
			e.computeDuals()
			e.proveBound()
			return lp.IterationLimit
		case resultOptimal:
			status := e.judge(cutoff)
			if status == lp.Failed { // the library rounds its duals, which may be all that is wrong
				e.computeDuals()
				status = e.judge(cutoff)
			}
			if status != lp.Failed {
				return status
			}
		case resultUnbounded:
			if unbounded++; unbounded == 2 && e.mayBeUnbounded() {
				return lp.Unbounded
			}
		case resultInfeasible:
			if e.provesInfeasible() {
				return lp.Infeasible
			}
			e.doubted = true
		}
	}
	e.unload()
	e.forgetBasis()
	if e.ctx.Err() != nil {
		return lp.Stopped
	}
	if e.provesInfeasible() {
		return lp.Infeasible
	}
	return lp.Failed
}

// Results of run that the library does not have.
const failed, resultLimited = -1, -100

// run solves once. After resultOptimal, the point, the duals and the basis are ours.
func (e *engine) run(try int, pivots int64) int32 {
	if e.isCurrent = false; len(e.x) == 0 {
		e.duals = make([]float64, 1+len(e.cuts))
		return resultOptimal
	}
	if !e.update(try) {
		e.unload()
		return failed
	}
	p := e.problem
	size := len(e.rows) + len(e.cuts) + len(e.basis.columns)
	e.setLimits(pivots)
	result := e.lib.solve(p.h)
	used := e.lib.pivots(p.h)
	if e.iterations += used; pivots > 0 && used >= pivots && result != resultOptimal && result != resultInfeasible && result != resultUnbounded {
		if !e.readBasis() {
			e.forgetBasis()
		}
		e.unload()
		return resultLimited
	}
	if result != resultOptimal {
		if result != resultInfeasible {
			e.cycles = true
			e.unload() // an aborted solve may leave the library's data half changed
		}
		return result
	}
	e.values, e.duals = resize(e.values, len(e.basis.columns)), resize(e.duals, 1+size)
	if !e.lib.getVariables(p.h, &e.values[0]) {
		return failed
	}
	if slices.ContainsFunc(e.values, func(value float64) bool { return value >= infinity }) {
		return resultUnbounded
	}
	if !e.lib.getDuals(p.h, &e.duals[0]) || !e.readBasis() {
		return failed
	}
	copy(e.x, e.values)
	for _, j := range e.split {
		e.x[j] -= e.values[e.negative[j]]
	}
	return resultOptimal
}

func resize[T int32 | float64](values []T, length int) []T {
	return slices.Grow(values[:0], length)[:length]
}
