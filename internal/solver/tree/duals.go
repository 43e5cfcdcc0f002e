package tree

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
)

// Duals is the proof of a relaxation's bound.
type Duals struct {
	Status lp.Status
	Bound  float64   // a true cost
	Rows   []float64 // a multiplier for each row of the problem
}

// SolveDuals solves the relaxation of p with all its lazy constraints, and
// returns the multipliers that prove its optimum. They are set only if it is Optimal.
func SolveDuals(ctx context.Context, p *Problem, o Options) (Duals, error) {
	relaxed := *p
	relaxed.Integer, relaxed.Lattice = make([]bool, len(p.Cost)), lattice.Lattice{}
	t := &tree{ctx: ctx, options: o, findings: newFindings(Solution{Cost: math.Inf(1)}), fixing: newRootFixing(&relaxed)}
	defer t.closeWorkers()
	t.adopt(&relaxed)
	if err := t.startWorkers(1); err != nil {
		return Duals{}, err
	}
	w := t.workers[0]
	w.begin(&task{root: &subtree{bound: math.Inf(-1)}})
	w.atRoot = true
	switch result := w.relax(); {
	case t.unbounded:
		return Duals{Status: lp.Unbounded}, nil
	case result == stopped:
		return Duals{Status: lp.Stopped}, nil
	case result != split:
		return Duals{Status: lp.Failed}, nil
	}
	bound, _ := w.engine.Bound()
	duals := Duals{lp.Optimal, p.TrueCost(bound), make([]float64, len(p.Rows))}
	for _, m := range w.engine.Duals() {
		if m.Index >= 0 {
			duals.Rows[m.Index] = m.Value
		}
	}
	return duals, nil
}
