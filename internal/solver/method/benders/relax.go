package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/relax"
)

// relaxation minimises the cost over the master's LP by the in-out method: it
// cuts between the LP's point and a center, which is the best point so far.
type relaxation struct {
	*solver
	engine       lp.Engine
	lower, upper []float64
	// final is set if no integer column is open, so that the optimum is a solution.
	final bool

	bound      float64
	center     []float64
	centerCost float64 // an estimate, or +Inf if there is no center
	step       float64 // the share of the way from the center to the LP's point
	radius     float64 // of the box that holds a master without a least cost
	boxRounds  int
	supported  []bool // which parts have had a cut
	// early holds the cuts from before there was a bound. No basis holds on to
	// them, so the engine may forget them.
	early     []lp.Row
	pivotWork int64
	idle      int // rounds since blocks were solved
}

const (
	// rootGap is how closely a relaxation is solved that a tree then takes up.
	rootGap = 1e-3
	// leastStep keeps the points from crowding at the center.
	leastStep = 0.125
	// promise is the share of the gain that the LP expects from a step, which the
	// blocks' cuts must leave for the blocks to be solved there.
	promise = 0.2
	// maxIdle caps the rounds in a row that only bring the LP nearer to the blocks' cuts so far.
	maxIdle = 8
)

// newRelaxation returns one within the given bounds on the master's columns,
// with the point in hand as its center.
func (s *solver) newRelaxation(lower, upper []float64) (*relaxation, error) {
	engine, err := s.safe(s.newEngine, s.master)(s.ctx, &s.master.Problem.Problem)
	r := &relaxation{
		solver: s, engine: engine, lower: slices.Clone(s.master.Lower), upper: slices.Clone(s.master.Upper),
		final: true, bound: math.Inf(-1), center: slices.Clone(s.x), centerCost: math.Inf(1),
		step: 0.5, radius: 64, supported: make([]bool, len(s.parts)), pivotWork: s.master.PivotWork(),
	}
	for j, integer := range s.master.Integer {
		if integer {
			r.lower[j], r.upper[j] = lower[j], upper[j]
			r.final = r.final && lower[j] == upper[j]
		}
	}
	return r, err
}

// solve returns Optimal once the bound has met the cost, or Infeasible, Stopped or Failed.
// It tells progress of each new bound.
func (r *relaxation) solve(progress func(bound float64)) lp.Status {
	r.resetEngine()
	lastExact, lastRound := r.solves, 0
	for round := range relax.MaxRounds(&r.master.Problem.Problem) {
		out, bounded, status := r.solveMaster()
		if r.ctx.Err() != nil {
			return lp.Stopped
		} else if status != lp.Optimal {
			return status
		}
		progress(r.bound)
		// A few more rounds than the gap asks for often reach the exact vertex.
		if r.bound < r.cutoff() {
			lastRound = round + round/4 + 2*maxIdle
		} else if !r.final || round >= lastRound || r.best.Cost-r.bound <= tol.Gap(r.best.Cost, tol.Settled) {
			return lp.Optimal
		}
		switch {
		case !bounded:
			if !r.explore(out) {
				return lp.Failed
			}
		case !r.final && r.centerCost-r.bound <= rootGap*math.Abs(r.bound-r.master.Offset):
			return lp.Optimal
		case r.final && r.centerCost < r.best.Cost && r.solves-lastExact >= 2*len(r.blocks):
			// Now and then the center is made a solution, for a run that is stopped.
			r.visit(r.center, out, math.Inf(1), exactly)
			r.centerCost, lastExact = r.estimate, r.solves
		case !r.approach(out):
			return lp.Optimal
		}
	}
	return lp.Failed
}

// resetEngine drops the engine's cuts, and holds at 0 the parts that have had none.
func (r *relaxation) resetEngine() {
	r.engine.Reset(nil)
	for j := range r.first {
		r.engine.SetBounds(j, r.lower[j], r.upper[j])
	}
	for i := range r.parts {
		if !r.supported[i] {
			r.engine.SetBounds(int(r.parts[i].column), 0, 0)
		}
	}
}

// solveMaster returns the LP's point, and raises the bound if the cuts so far give the LP a least cost.
func (r *relaxation) solveMaster() (out []float64, bounded bool, status lp.Status) {
	if r.boxRounds > 0 && math.IsInf(r.bound, -1) {
		r.resetEngine() // or else copies of the early cuts pile up in it
	}
	status = r.solveLP()
	switch status {
	case lp.Optimal:
		if bound, _ := r.engine.Bound(); !slices.Contains(r.supported, false) {
			r.bound, bounded = max(r.bound, r.master.TrueCost(bound)), true
		}
		return slices.Clone(r.engine.Point()), bounded, status
	case lp.Infeasible:
		r.bound = math.Inf(1)
	case lp.Unbounded:
		out, status = r.solveInBox()
	}
	return out, false, status
}

func (r *relaxation) solveLP() lp.Status {
	if math.IsInf(r.bound, -1) {
		for _, cut := range r.early {
			r.engine.AddCut(cut)
		}
	}
	before := r.engine.Iterations()
	const pivotsPerSize = 50 // more can only be cycling
	status := r.engine.Solve(math.Inf(1), pivotsPerSize*(100+len(r.master.Rows)+len(r.x)))
	if status == lp.IterationLimit {
		status = lp.Failed
	}
	r.treeWork += (2 + r.engine.Iterations() - before) * r.pivotWork
	r.work += r.masterWork()
	return status
}

// solveInBox solves the LP near the center. Nothing that it says is a proof.
func (r *relaxation) solveInBox() (out []float64, status lp.Status) {
	// Cuts may never converge within a box, so it must grow until there is a bound or no hope of one.
	r.boxRounds++
	if r.boxRounds%(16+2*len(r.first)) == 0 {
		r.radius *= 4
	}
	for status = lp.Infeasible; status == lp.Infeasible && r.radius < tol.HugeBound; {
		for j := range r.first {
			r.engine.SetBounds(j, max(r.lower[j], r.center[j]-r.radius), min(r.upper[j], r.center[j]+r.radius))
		}
		status = r.solveLP()
		if status == lp.Infeasible {
			r.radius *= 4
		}
	}
	out = slices.Clone(r.engine.Point())
	for j := range r.first {
		r.engine.SetBounds(j, r.lower[j], r.upper[j])
	}
	if r.radius >= tol.HugeBound {
		r.giveUp(unboundedMaster)
	}
	if status != lp.Optimal {
		return nil, lp.Failed
	}
	return out, status
}

// explore cuts at a point of a master that gives no bound yet, and reports whether there is hope of one.
func (r *relaxation) explore(out []float64) bool {
	wasSupported := !slices.Contains(r.supported, false)
	cuts := r.visit(out, out, math.Inf(1), byAll) // a block without a weight may be the one that stops a ray
	if wasSupported && (cuts == 0 || r.estimate < r.centerCost) {
		r.radius *= 4
	}
	if r.estimate < r.centerCost {
		r.center, r.centerCost = slices.Clone(r.x), r.estimate
	}
	return cuts > 0 || wasSupported
}

// approach cuts on the way from the center to the LP's point, and reports whether there is more to gain.
func (r *relaxation) approach(out []float64) bool {
	gain := r.centerCost - r.bound
	r.idle++
	if r.idle <= maxIdle && gain < math.Inf(1) && r.visit(out, out, 0, byCuts) > 0 && r.estimate > r.centerCost {
		return true
	}
	atOut := r.step == 1 || !(gain < math.Inf(1)) || gain <= tol.Gap(r.centerCost, r.options.Gap)/2
	at, enough := out, r.centerCost
	if !atOut {
		at = slices.Clone(out)
		for j := range r.first {
			at[j] += (1 - r.step) * (r.center[j] - at[j])
		}
	}
	if gain < math.Inf(1) {
		enough -= promise * r.step * gain
	}
	cuts := r.visit(at, out, enough, byWeighted)
	if r.estimate < enough {
		if r.centerCost-r.estimate > 0.5*r.step*gain {
			r.step = min(1, 2*r.step)
		}
		r.center, r.centerCost = slices.Clone(r.x), r.estimate
	} else {
		r.step = max(leastStep, 0.7*r.step)
	}
	switch {
	case cuts > 0:
		return true
	case !atOut:
		r.step = 1
		return true
	case !r.final:
		return false
	}
	cuts = r.visit(out, out, math.Inf(1), exactly)
	r.center, r.centerCost = slices.Clone(r.x), r.estimate
	return cuts > 0
}

// visit evaluates a point, adds those of its cuts that the LP's point violates, and counts them.
func (r *relaxation) visit(at, out []float64, enough float64, deepest depth) int {
	before := r.solves
	r.evaluate(at, enough, deepest)
	if r.solves > before {
		r.idle = 0
	}
	for i := range r.parts {
		if p := &r.parts[i]; !r.supported[i] && !math.IsInf(p.value, -1) {
			r.supported[i] = true
			out[p.column] = p.value/r.unit - 1 - math.Abs(p.value/r.unit) // so that its first cut is violated
			r.engine.SetBounds(int(p.column), math.Inf(-1), math.Inf(1))
		}
	}
	return r.cut(out, func(cut lp.Row) {
		if math.IsInf(r.bound, -1) {
			r.early = append(r.early, cut)
		} else {
			r.engine.AddCut(cut)
		}
	})
}

// bindingCuts returns the cuts that hold the LP at its bound.
func (r *relaxation) bindingCuts() (cuts []lp.Row) {
	r.engine.Save(0)
	for _, cut := range r.engine.Export(0).Cuts {
		cuts = append(cuts, cut.WithoutZeros())
	}
	return cuts
}

// startAt makes a point the center, and a solution if it is one.
func (r *relaxation) startAt(x []float64) {
	r.evaluate(x, math.Inf(1), byAll)
	r.center, r.centerCost = slices.Clone(r.x), r.estimate
}
