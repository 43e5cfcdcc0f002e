package sparse

import (
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/lu"
)

type prover struct {
	proofs     lp.Prover
	bound      float64
	checked    []float64 // the reduced costs that prove bound
	duals, ray []lp.Multiplier
}

func (e *engine) Bound() (float64, []float64) { return e.bound, e.checked[:e.n] }

func (e *engine) Duals() []lp.Multiplier { return e.duals }

func (e *engine) DualRay() []lp.Multiplier { return e.ray }

func (e *engine) multiplier(row int32, value float64) lp.Multiplier {
	if int(row) < e.static {
		return lp.Multiplier{Row: &e.problem.Rows[row], Index: row, Value: value}
	}
	return lp.Multiplier{Row: &e.rows[row].Row, Index: -1, Value: value}
}

// proveBound proves what it can from the present basis, at the true costs.
func (e *engine) proveBound() {
	if e.costsMoved || e.dualStale {
		e.solveDuals(e.trueCost)
	}
	duals := &e.spare
	duals.Clear()
	e.duals = e.duals[:0]
	values := e.reduced[e.firstSlack:]
	if e.costsMoved || e.dualStale {
		values = e.rho.Values
	}
	for row, position := range e.position[e.firstSlack:e.variables()] {
		if position != none || math.Abs(values[row]) <= lu.Trace {
			continue
		}
		if m := e.multiplier(int32(row), values[row]); m.Proves() {
			e.duals = append(e.duals, m)
			duals.Add(int32(row), m.Value)
		}
	}
	copy(e.checked, e.trueCost)
	e.subtractRows(e.checked, duals)
	e.bound = e.proofs.Bound(e.duals, e.checked)
}

// provesInfeasible checks rho as a Farkas proof. If it is none, it returns the
// violation that rounding would explain.
func (e *engine) provesInfeasible(violation float64) (proved bool, rounding float64) {
	e.ray = e.ray[:0]
	for _, row := range e.rho.Index {
		if m := e.multiplier(row, -math.Copysign(1, violation)*e.rho.Values[row]); m.Proves() {
			e.ray = append(e.ray, m)
		}
	}
	proof, rounding := e.proofs.Infeasible(e.ray)
	if proof == nil {
		return false, rounding
	}
	e.ray = proof
	return true, 0
}
