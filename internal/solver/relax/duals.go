package relax

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree"
)

// Duals is the proof of a relaxation's bound.
type Duals struct {
	Bound float64   // a true cost
	Rows  []float64 // a multiplier for each row of the problem
}

// SolveDuals solves the relaxation of p with all its lazy constraints, to the given
// gap. It returns the multipliers that prove the optimum, or nil if it finds none.
func SolveDuals(ctx context.Context, p *tree.Problem, factory lp.Factory, o Options, gap float64) *Duals {
	var recorder dualRecorder
	newTechniques := func(p *tree.Problem) (techniques tree.Techniques, err error) {
		recorder.LP, err = New(ctx, p, factory, o)
		techniques.Relaxation.Plugin = &recorder
		return techniques, err
	}
	options := tree.Options{Gap: gap, NewTechniques: newTechniques, NodeLimit: 1}
	options.Incumbent, options.Floor = tree.NoSolution(), math.Inf(-1)
	if _, err := tree.Solve(ctx, p.Relaxed(), options); err != nil {
		return nil
	}
	return recorder.duals
}

// dualRecorder keeps the duals of its LP, which the tree closes when it ends.
type dualRecorder struct {
	*LP
	duals *Duals
}

func (r *dualRecorder) Solve(n tree.Node) tree.Verdict {
	verdict := r.LP.Solve(n)
	if verdict != tree.Solved {
		return verdict
	}
	r.duals = &Duals{r.ReducedCosts().Bound, make([]float64, len(r.problem.Rows))}
	for _, m := range r.Engine.Duals() {
		if m.Index >= 0 {
			r.duals.Rows[m.Index] = m.Value
		}
	}
	return verdict
}
