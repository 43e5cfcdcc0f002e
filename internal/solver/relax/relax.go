// Package relax is the tree's usual relaxation: the problem's LP, with constraints
// that are too many to list added as its points break them.
package relax

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree"
)

// Lazy is a set of constraints that hold columns above convex functions. A point is
// a solution only once it meets them all.
type Lazy interface {
	// Measure returns how much the scaled cost of x would rise if its columns with
	// a cost met their constraints, and the worst violation of any other. Unless
	// exact is set, both may be a little low.
	Measure(x []float64, exact bool) (underrated, broken float64)
	// Lift raises those columns of the point measured last to their true values.
	Lift(x []float64)
	// Cut hands add the rows that support the constraints at the point measured
	// last, if they cut off x. A nil x stands for that same point.
	Cut(x []float64, add func(lp.Row))
	// Work returns the operations that the last call of Measure took.
	Work() int64
	// Reset drops whatever would let earlier calls affect later ones.
	Reset()
}

// Shortcut solves a relaxation with all its lazy constraints by a way of its own,
// for when adding them one at a time does not converge.
type Shortcut interface {
	// Patience returns after how many rounds of lazy cuts to take it, or 0 for never.
	Patience() int
	// Solve returns the optimum within the bounds, or nil, and hands add the rows
	// that raise the LP's bound to its cost.
	Solve(ctx context.Context, lower, upper []float64, add func(lp.Row)) []float64
}

// Constraints is rows of the problem that are too many to list, and that hold only
// integer columns. A point is a solution only once it meets them all.
type Constraints interface {
	// Enforce hands add rows as a separator does, and at least one if x is whole and
	// breaks any. It returns false if it finds that no point can meet them.
	Enforce(x []float64, add func(lp.Row)) bool
}

// Options is what an LP holds besides the problem's rows. Each part may be nil.
type Options struct {
	Lazy        Lazy
	Shortcut    Shortcut
	Constraints Constraints
	// Hedges reports whether the lazy constraints, more than the rows, make a point
	// fractional. Branching is then cheaper than exact cuts.
	Hedges func(x []float64) bool
}

// LP is a tree.LinearRelaxation.
type LP struct {
	lp.Engine
	Options
	problem    *tree.Problem
	pivotWork  int64
	continuous bool // some column that no lazy constraint sets is not integer

	addCut     func(lp.Row)
	added      int // counts the calls of addCut
	stabilizer stabilizer
	status     lp.Status // of the last solve
	refutation lp.Row
	sum        *lp.Sum
	// hedges is what Hedges said of the root's point, once hedgesKnown is set.
	hedges, hedgesKnown bool
}

// New returns the LP of a problem, over an engine from the factory.
func New(ctx context.Context, p *tree.Problem, factory lp.Factory, o Options) (*LP, error) {
	engine, err := factory(ctx, &p.Problem)
	if err != nil {
		return nil, err
	}
	r := &LP{Engine: engine, Options: o, problem: p, pivotWork: p.PivotWork()}
	for j, integer := range p.Integer {
		isFree := math.IsInf(p.Lower[j], -1) && math.IsInf(p.Upper[j], 1)
		r.continuous = r.continuous || !integer && p.Lower[j] < p.Upper[j] && !isFree
	}
	r.addCut = func(cut lp.Row) {
		engine.AddCut(cut)
		r.added++
	}
	return r, nil
}

// Technique returns the LP as the tree takes it.
func (r *LP) Technique() tree.Technique[tree.Relaxation] {
	return tree.Technique[tree.Relaxation]{Name: "LP relaxation", Plugin: r, Use: tree.Always}
}

// SetBounds also outdates the last solve's proof.
func (r *LP) SetBounds(col int, lower, upper float64) {
	r.status = lp.Stopped
	r.Engine.SetBounds(col, lower, upper)
}

func (r *LP) Restore(slot int) {
	r.status = lp.Stopped
	r.Engine.Restore(slot)
}

func (r *LP) Load(state tree.State) {
	r.status = lp.Stopped
	r.Engine.Reset(state.Basis)
	if r.Lazy != nil {
		r.Lazy.Reset()
	}
}

func (r *LP) Export(slot int) tree.State { return tree.State{Basis: r.Engine.Export(slot)} }

func (r *LP) ReducedCosts() tree.Proof {
	bound, reduced := r.Bound()
	return tree.Proof{Bound: r.problem.TrueCost(bound), Unit: r.problem.Unit, Reduced: reduced}
}

func (r *LP) Estimate(n tree.Node, iterations int) tree.Verdict {
	verdict, _ := r.pivot(n, iterations)
	return verdict
}

// solveLP solves the LP as it stands. A large one at the root goes in stretches,
// between which the tree sees its progress. None goes past the tree's limit on work.
func (r *LP) solveLP(n tree.Node) tree.Verdict {
	const (
		firstStretch  = 2000 // pivots
		pivotsPerSize = 50   // more can only be cycling, which an engine cannot see across stretches
	)
	size := int64(100 + len(r.problem.Rows) + len(r.problem.Cost))
	most := pivotsPerSize * size
	stretch := most
	if n.AtRoot() && size > firstStretch {
		stretch = firstStretch
	}
	for ; ; stretch += stretch / 2 {
		iterations := min(stretch, 1+max(0, n.WorkLeft())/r.pivotWork)
		if iterations >= most {
			verdict, _ := r.pivot(n, 0)
			return verdict
		}
		verdict, finished := r.pivot(n, int(iterations))
		if finished {
			return verdict
		}
		n.Report()
		if n.MustStop() {
			return tree.Stopped
		}
	}
}

// pivot takes at most so many pivots, or any number for 0, and raises the node's bound.
func (r *LP) pivot(n tree.Node, iterations int) (verdict tree.Verdict, finished bool) {
	const pivotsPerSolve = 2 // what a solve costs besides its pivots
	p, before := r.problem, r.Iterations()
	status := r.Engine.Solve((n.Cutoff()-p.Offset)/p.Unit, iterations)
	r.status = status
	n.Charge((pivotsPerSolve + r.Iterations() - before) * r.pivotWork)
	switch status {
	case lp.Optimal, lp.IterationLimit, lp.CutOff:
		bound, _ := r.Bound()
		if n.RaiseBound(p.TrueCost(bound)) || status == lp.CutOff {
			return tree.Closed, true
		}
		return tree.Solved, status == lp.Optimal
	case lp.Infeasible:
		n.RaiseBound(math.Inf(1))
		return tree.Closed, true
	case lp.Stopped:
		return tree.Stopped, true
	case lp.Unbounded:
		if n.AtRoot() && math.IsInf(n.Bound(), -1) {
			return tree.Unbounded, true
		}
	}
	return tree.Failed, true
}

func (r *LP) measure(n tree.Node, x []float64, exact bool) (underrated, broken float64) {
	underrated, broken = r.Lazy.Measure(x, exact)
	n.Charge(r.Lazy.Work() / tree.OperationsPerWork)
	return underrated, broken
}
