package dense

import (
	"slices"

	"github.com/owac/owac/internal/solver/lp"
)

func (e *engine) Bound() (float64, []float64) { return e.bound, e.checked[:e.n] }

func (e *engine) Duals() []lp.Multiplier { return e.duals }

func (e *engine) DualRay() []lp.Multiplier { return e.ray }

func (e *engine) proveBound() {
	e.duals = e.duals[:0]
	for t, id := range e.binding {
		e.scratch[t] = 0
		if m := e.multiplier(id, e.dual[t]); m.Proves() {
			e.duals, e.scratch[t] = append(e.duals, m), -m.Value
		}
	}
	copy(e.checked, e.cost)
	e.addRows(e.checked, e.binding, e.scratch)
	e.bound = e.prover.Bound(e.duals, e.checked)
}

// provesInfeasible checks the pivot row as a Farkas proof. If it is none, it
// returns the violation that rounding would explain.
func (e *engine) provesInfeasible(leaving violation) (proved bool, rounding float64) {
	e.ray = e.ray[:0]
	for t, id := range e.binding {
		e.ray = append(e.ray, e.multiplier(id, -leaving.sign*e.rho[t]))
	}
	if leaving.at == absent {
		e.ray = append(e.ray, e.multiplier(leaving.row, leaving.sign))
	}
	e.ray, rounding = e.prover.Infeasible(slices.DeleteFunc(e.ray, func(m lp.Multiplier) bool { return !m.Proves() }))
	return e.ray != nil, rounding
}
