package lpsolve

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/lp"
)

// engine keeps the true state of the problem on the Go side, and brings the
// library up to date just before a solve.
type engine struct {
	ctx    context.Context
	lib    *library
	data   *lp.Problem
	rows   []int32 // those of data that the library has; its cuts follow them
	broken bool    // some row is impossible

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
	elastic          *engine // proves infeasibility
	isElastic        bool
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
		if impossible(row) {
			e.broken = true
		} else if binds(row) {
			e.rows = append(e.rows, int32(i))
		}
	}
	e.Reset(nil)
	return e
}

func (e *engine) Reset(start *lp.Start) {
	e.Close()
	e.lower, e.upper = append(e.lower[:0], e.data.Lower...), append(e.upper[:0], e.data.Upper...)
	e.cost, e.iterations = append(e.cost[:0], e.data.Cost...), 0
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

func (e *engine) TableauRow(int) []lp.Multiplier { return nil }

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

func (e *engine) Solve(cutoff float64, _ int) lp.Status {
	e.ray = nil
	for j, lower := range e.lower {
		if lower > e.upper[j] {
			return lp.Infeasible
		}
	}
	if e.broken {
		return lp.Infeasible
	}
	e.dropIdleCuts()
	unbounded := 0
	for try := range attempts {
		if e.ctx.Err() != nil {
			return lp.Stopped
		}
		if try > 0 {
			e.unload()
			e.forgetBasis()
		}
		switch e.run(try) {
		case resultOptimal:
			if status := e.judge(cutoff); status != lp.Failed {
				return status
			}
		case resultUnbounded:
			if unbounded++; unbounded == 2 && e.mayRunAway() {
				return lp.Unbounded
			}
		case resultInfeasible:
			if e.provesInfeasible() {
				return lp.Infeasible
			}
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

// run solves once. After resultOptimal, the point, the duals and the basis are ours.
func (e *engine) run(try int) int32 {
	const failed = -1
	if len(e.x) == 0 {
		e.duals = make([]float64, 1+len(e.cuts))
		return resultOptimal
	}
	if !e.update(try) {
		e.unload()
		return failed
	}
	p := e.problem
	size := len(e.rows) + len(e.cuts) + len(e.basis.columns)
	p.watch.steps, p.watch.maxSteps, p.watch.gaveUp = 0, int64(2000+100*size), false // more means cycling
	if result := e.lib.solve(p.h); result != resultOptimal {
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
